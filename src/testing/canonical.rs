//! One spelling for answers that mean the same: `{x=y} (-3)` and `{x=_a} -3` are one answer.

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

/// The names between a last `where` and `free`.
fn goal_variables(goal: &str) -> Vec<&str> {
    let declaration = goal.trim_end().strip_suffix(" free").and_then(|start| start.rsplit_once("where "));
    declaration.map_or(vec![], |(_, names)| names.split(',').map(str::trim).collect())
}

fn word_length(text: &str) -> usize {
    text.find(|character: char| !character.is_alphanumeric() && !"_'".contains(character))
        .unwrap_or(text.len())
}

/// The length of the string or character literal that the text starts with.
fn literal_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next().filter(|(_, first)| "\"'".contains(*first))?;
    if quote == '\'' && !text.starts_with("'\\") {
        return characters.nth(1).filter(|(_, last)| *last == quote).map(|(at, _)| at + 1);
    }
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (at, last) if last == quote => return Some(at + 1),
            _ => {}
        }
    }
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
