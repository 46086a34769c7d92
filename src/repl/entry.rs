//! What a piece of typed text is, and whether more of it is to come.

use bumpalo::Bump;
use nvm_compiler::base::{FileId, SourceFile};
use nvm_compiler::syntax;

use super::scope::Definition;
use crate::Error;
use crate::lexemes::{is_name_part, literal_length};
use crate::program::with_deep_stack;

const DECLARATION_KEYWORDS: [&str; 10] =
    ["import", "data", "newtype", "type", "class", "instance", "default", "infix", "infixl", "infixr"];

/// No entry ends in one of these.
const OPEN_ENDS: [&str; 12] = ["where", "do", "of", "let", "in", "if", "then", "else", "=", "->", "|", "<-"];

#[derive(Debug, PartialEq)]
pub enum Entry<'a> {
    Blank,
    Command { name: &'a str, argument: &'a str },
    Goal(String),
    Definition(Definition),
}

impl Entry<'_> {
    pub fn of(text: &str) -> Result<Entry<'_>, Error> {
        let text = text.trim();
        if let Some(command) = text.strip_prefix(':') {
            let end = command.find(|next: char| !next.is_alphabetic()).unwrap_or(command.len());
            let (name, argument) = command.split_at(if command.starts_with(['!', '?']) { 1 } else { end });
            return Ok(Entry::Command { name, argument: argument.trim() });
        }
        let tokens = tokens(text);
        let Some(first) = tokens.first() else { return Ok(Entry::Blank) };
        if DECLARATION_KEYWORDS.contains(first) {
            return Ok(Entry::Definition(Definition::Declarations(text.to_owned())));
        }
        if is_goal(text)? {
            return Ok(Entry::Goal(text.into()));
        }
        let binding =
            if *first == "let" { text.into() } else { format!("let {}", text.replace('\n', "\n    ")) };
        if is_goal(&format!("{binding}\n in ()"))? {
            return Ok(Entry::Definition(Definition::Let(binding)));
        }
        // It is wrong either way, and the message is to be about what was meant.
        let telling = tokens.iter().find(|token| ["=", "let", "where", "{"].contains(token));
        Ok(Entry::Goal(if telling == Some(&"=") { binding } else { text.into() }))
    }
}

fn is_goal(text: &str) -> Result<bool, Error> {
    let source = SourceFile::new("", text.to_owned());
    with_deep_stack(|| syntax::parse_goal(&Bump::new(), FileId(0), &source).is_ok())
}

pub fn has_open_bracket(text: &str) -> bool {
    let tokens = tokens(text);
    let count = |brackets: [&str; 3]| tokens.iter().filter(|token| brackets.contains(token)).count();
    count(["(", "[", "{"]) > count([")", "]", "}"])
}

/// Whether the text ends where a block or a right-hand side starts.
pub fn has_open_end(text: &str) -> bool {
    tokens(text).last().is_some_and(|last| OPEN_ENDS.contains(last))
}

/// The names, operators, literals and punctuation of a text that need not be well-formed.
pub fn tokens(mut text: &str) -> Vec<&str> {
    let is_symbol = |character: char| "!#$%&*+./<=>?@\\^|-~:".contains(character);
    let mut tokens = vec![];
    while let Some(first) = text.chars().next() {
        let run = |fits: &dyn Fn(char) -> bool| text.find(|next| !fits(next)).unwrap_or(text.len());
        let symbols = run(&is_symbol);
        let (length, is_token) = if symbols >= 2 && text[..symbols].bytes().all(|byte| byte == b'-') {
            (run(&|next| next != '\n'), false)
        } else if text.starts_with("{-") {
            (text.find("-}").map_or(text.len(), |end| end + 2), false)
        } else {
            let length = literal_length(text).unwrap_or_else(|| symbols.max(run(&is_name_part)));
            (length.max(first.len_utf8()), !first.is_whitespace())
        };
        tokens.extend(is_token.then_some(&text[..length]));
        text = &text[length..];
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_told_apart() {
        let of = |text| Entry::of(text).unwrap();
        let binding = |text: &str| Entry::Definition(Definition::Let(text.into()));
        assert_eq!(of(" -- a remark"), Entry::Blank);
        assert_eq!(of(":t(+)"), Entry::Command { name: "t", argument: "(+)" });
        assert_eq!(of("let x = 1 in x"), Entry::Goal("let x = 1 in x".into()));
        assert_eq!(of("let x = let y = 1 in y"), binding("let x = let y = 1 in y"));
        assert_eq!(of("f 0 = 1\nf n = n"), binding("let f 0 = 1\n    f n = n"));
        assert_eq!(of("1 +"), Entry::Goal("1 +".into()));
        assert_eq!(of("x = 1 +"), Entry::Goal("let x = 1 +".into()));
    }

    #[test]
    fn literals_and_comments_open_nothing() {
        assert!(has_open_bracket("f [1, (2)") && has_open_end("f x = do -- more"));
        assert!(!has_open_bracket("f '(' \"[\" x' -- (") && !has_open_end("x <= \"do\""));
    }
}
