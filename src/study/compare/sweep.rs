//! `--sweep n=10..15`: the same goal with one number after another in the place of a name.

use std::str::FromStr;

const MOST_POINTS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sweep {
    pub name: String,
    values: Vec<i64>,
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || "_'".contains(character)
}

impl FromStr for Sweep {
    type Err = String;

    /// `n=1,2,4`, `n=10..15` or, as in Curry, `n=100,200..1000`.
    fn from_str(text: &str) -> Result<Sweep, String> {
        let expected =
            || "expected a name and numbers, as in n=10..15, n=100,200..1000 or n=1,2,4".to_owned();
        let (name, numbers) = text.split_once('=').ok_or_else(expected)?;
        let name = name.trim().to_owned();
        if !name.starts_with(char::is_alphabetic) || !name.chars().all(is_name_part) {
            return Err(expected());
        }
        let number = |text: &str| text.trim().parse::<i64>().map_err(|_| expected());
        let (listed, last) =
            numbers.split_once("..").map_or((numbers, None), |(listed, last)| (listed, Some(last)));
        let listed = listed.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
        let values: Vec<i64> = match (&listed[..], last.map(number).transpose()?) {
            (_, None) => listed,
            (&[first], Some(last)) => (first..=last).take(MOST_POINTS + 1).collect(),
            (&[first, second], Some(last)) if first < second => {
                (first..=last).step_by(second.abs_diff(first) as usize).take(MOST_POINTS + 1).collect()
            }
            _ => return Err(expected()),
        };
        match values.len() {
            0 => Err("the range is empty".into()),
            1..=MOST_POINTS => Ok(Sweep { name, values }),
            _ => Err(format!("a sweep has at most {MOST_POINTS} points")),
        }
    }
}

impl Sweep {
    /// The goal at each point, or `None` if it does not mention the name.
    pub fn goals(&self, goal: &str) -> Option<Vec<(String, Option<i64>)>> {
        let words = words(goal);
        let at = |value: i64| {
            let number = if value < 0 { format!("({value})") } else { value.to_string() };
            (words.iter().map(|&word| if word == self.name { &number } else { word }).collect(), Some(value))
        };
        words.contains(&self.name.as_str()).then(|| self.values.iter().copied().map(at).collect())
    }
}

/// Splits a goal into names, literals of text and single other characters.
fn words(mut rest: &str) -> Vec<&str> {
    let mut words = vec![];
    while let Some(first) = rest.chars().next() {
        let mut is_escaped = false;
        let end = match first {
            '"' | '\'' => rest[1..]
                .find(|next| {
                    let closes = next == first && !is_escaped;
                    is_escaped = next == '\\' && !is_escaped;
                    closes
                })
                .map(|at| at + 2),
            _ if is_name_part(first) => rest.find(|next| !is_name_part(next)),
            _ => Some(first.len_utf8()),
        };
        let word;
        (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
        words.push(word);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_and_lists_are_read() {
        let values = |text: &str| text.parse::<Sweep>().map(|sweep| sweep.values);
        assert_eq!(
            ["n=2..4", "n = 10,20..35", "size=8,-1"].map(values),
            [vec![2, 3, 4], vec![10, 20, 30], vec![8, -1]].map(Ok)
        );
        let wrong = ["n", "n=", "=1", "n=3..1", "n=1,1..5", "n=1..9999999999", "n m=1", "n=1,2,3..9"];
        assert!(wrong.map(values).iter().all(Result::is_err));
    }

    #[test]
    fn only_the_name_itself_is_replaced() {
        let sweep: Sweep = "n=-1".parse().unwrap();
        let goals = sweep.goals(r#"len n' "n\" n" 'n' [n..n+1]"#).unwrap();
        assert_eq!(goals, [(r#"len n' "n\" n" 'n' [(-1)..(-1)+1]"#.to_owned(), Some(-1))]);
        assert_eq!(sweep.goals("len nn"), None);
    }
}
