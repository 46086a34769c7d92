//! One spelling for answers that mean the same: `{x=y} (-3)` and `{x=_a} -3` are one answer.

use crate::lexemes::{goal_variables, is_name_part, literal_length};

/// Numbers the unbound variables in order of appearance, and spells `""` as `[]` and `(-3)` as `-3`.
pub fn canonical(line: &str, goal: &str) -> String {
    let (line, declared) = (bare_negatives(line.trim_end()), goal_variables(goal));
    let (mut result, mut seen, mut rest) = (String::new(), Vec::new(), line.as_str());
    while let Some(first) = rest.chars().next() {
        let length = literal_length(rest).unwrap_or_else(|| word_length(rest).max(first.len_utf8()));
        let (token, after) = rest.split_at(length);
        let is_value = !result.ends_with('.') && !after.starts_with('=');
        if is_value && (token.starts_with('_') || declared.contains(&token)) {
            let number = seen.iter().position(|known| *known == token).unwrap_or(seen.len());
            if number == seen.len() {
                seen.push(token);
            }
            result += &format!("_{number}");
        } else {
            result += if token == "\"\"" { "[]" } else { token };
        }
        rest = after;
    }
    result
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_name_part(character)).unwrap_or(text.len())
}

/// Drops the parentheses of a negative number that is not an argument.
fn bare_negatives(line: &str) -> String {
    let (mut result, mut rest) = (String::new(), line);
    while let Some((before, after)) = rest.split_once("(-") {
        result += before;
        let stands_alone =
            result.is_empty() || result.ends_with("} ") || result.ends_with(['=', ',', '[', '(']);
        let tail = after.trim_start_matches(|character: char| character.is_ascii_digit() || character == '.');
        let digits = &after[..after.len() - tail.len()];
        match tail.strip_prefix(')').filter(|_| stands_alone && !digits.is_empty()) {
            Some(tail) => (result, rest) = (result + "-" + digits, tail),
            None => (result, rest) = (result + "(-", after),
        }
    }
    result + rest
}

#[cfg(test)]
mod tests {
    use super::canonical;

    const GOAL: &str = "f x y where x, y free";

    #[test]
    fn spellings_of_one_answer_agree() {
        for (one, other) in [
            ("{x=x, y=S _a} (x,_a)", "{x=_b, y=S _c} (_b,_c)"),
            ("{x=(-1)} [(-2.5),(-3)] ", "{x=-1} [-2.5,-3]"),
            ("('\"',\"\")", "('\"',[])"),
        ] {
            assert_eq!(canonical(one, GOAL), canonical(other, GOAL));
        }
    }

    #[test]
    fn different_answers_differ() {
        for (one, other) in [
            ("(_a,_a)", "(_a,_b)"),
            ("{x=1}", "{y=1}"),
            ("\"_a \\\" _b\"", "\"_a \\\" _c\""),
            ("Just (-1)", "Just -1"),
            ("S_a", "S_b"),
        ] {
            assert_ne!(canonical(one, GOAL), canonical(other, GOAL));
        }
    }
}
