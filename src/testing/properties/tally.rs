//! Counting the tests of one property, and putting its verdict in words.

use std::collections::BTreeMap;

use crate::testing::Verdict;

/// So many tests may fail their precondition for each that is asked for.
const DISCARDS_PER_TEST: usize = 100;
const SHOWN_LABELS: usize = 10;

pub struct Tally {
    wanted: usize,
    passed: usize,
    discarded: usize,
    labels: BTreeMap<String, usize>,
    /// Such as ` at type Ordering`.
    at_type: String,
}

impl Tally {
    pub fn new(wanted: usize, default_type: Option<&str>) -> Tally {
        let at_type = default_type.map_or(String::new(), |name| format!(" at type {name}"));
        Tally { wanted, passed: 0, discarded: 0, labels: BTreeMap::new(), at_type }
    }

    pub fn is_full(&self) -> bool {
        self.passed >= self.wanted || self.discarded >= self.wanted.saturating_mul(DISCARDS_PER_TEST)
    }

    /// Counts the tests in a printed `Test.Prop.Runner.Report`, and gives the verdict if one fails.
    pub fn add(&mut self, report: &str, mut arguments: Vec<String>) -> Option<Verdict> {
        let Ok(entries) = serde_json::from_str::<Vec<[Vec<Vec<u32>>; 4]>>(report) else {
            return Some(self.failure(&arguments, "its result contains a free variable"));
        };
        let text = |codes: Vec<u32>| codes.into_iter().filter_map(char::from_u32).collect();
        for entry in entries {
            let [result, chosen, labels, shown]: [Vec<String>; 4] =
                entry.map(|texts| texts.into_iter().map(text).collect());
            let complaint = match (result.concat().as_str(), &shown[..]) {
                _ if self.is_full() => break,
                ("ok", _) => {
                    self.passed += 1;
                    labels.into_iter().for_each(|label| *self.labels.entry(label).or_default() += 1);
                    continue;
                }
                ("undecided", _) => {
                    self.discarded += 1;
                    continue;
                }
                ("no value", _) => "the property has no value: it fails or suspends".to_owned(),
                ("complaint", _) => shown.concat(),
                ("ambiguous", _) => {
                    format!("the condition is both True and False for {}", shown.join(" and "))
                }
                (_, [left, right]) => format!("left:  {left}\nright: {right}"),
                _ => format!("values: {}", shown.join(" and ")),
            };
            arguments.extend(chosen);
            return Some(self.failure(&arguments, &complaint));
        }
        None
    }

    pub fn failure(&self, arguments: &[String], complaint: &str) -> Verdict {
        let mut lines = vec![];
        if !arguments.is_empty() {
            lines.push(format!("falsified by test {}{}", self.passed + 1, self.at_type));
        }
        lines.extend(arguments.iter().map(|argument| format!("argument: {argument}")));
        lines.push(complaint.to_owned());
        Verdict::Failed(lines.join("\n"))
    }

    pub fn verdict(&self) -> Verdict {
        let Tally { passed, discarded, at_type, .. } = self;
        let mut remark = match (*passed, self.is_full()) {
            (0, true) => return Verdict::Failed(format!("none of {discarded} tests meets the precondition")),
            (0, false) => return Verdict::Skipped("no test applies".into()),
            (1, _) => format!("1 test{at_type}"),
            (_, true) => format!("{passed} tests{at_type}"),
            (_, false) => format!("all {passed} tests{at_type}"),
        };
        if *discarded > 0 {
            remark += &format!(", {discarded} discarded");
        }
        let mut labels: Vec<_> = self.labels.iter().collect();
        labels.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        for (label, count) in labels.into_iter().take(SHOWN_LABELS) {
            remark += &format!("\n{:3}% {label}", 100 * count / passed);
        }
        Verdict::Passed(remark)
    }
}
