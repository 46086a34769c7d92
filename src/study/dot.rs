//! A search tree for Graphviz.

use super::markup::escape;
use super::tree::{Ending, Node, Tree};

const REPEATED: &str = "#ffd9b3";
const ANSWER: &str = "#d7f0dd";

pub fn render(tree: &Tree) -> String {
    let mut text = String::from("digraph search {\n  node [shape=plain, fontname=monospace, fontsize=10];\n");
    text += "  edge [fontname=monospace, fontsize=9];\n";
    for (position, node) in tree.nodes.iter().enumerate() {
        let table = r#"<table border="1" cellborder="0" cellspacing="0" cellpadding="3">"#;
        text += &format!("  n{position} [label=<{table}{}</table>>];\n", rows(node));
        for child in tree.children(position) {
            text +=
                &format!("  n{position} -> n{child} [label=< {} >];\n", literal(&tree.nodes[child].label));
        }
    }
    text + "}\n"
}

fn rows(node: &Node) -> String {
    let mut rows: Vec<(String, Option<&str>)> = vec![];
    rows.extend(node.lines.iter().map(|line| (line.text.clone(), line.is_repeated.then_some(REPEATED))));
    if node.unlisted.steps > 0 {
        rows.push((
            format!("and {}", node.unlisted.text()),
            (node.unlisted.repeated > 0).then_some(REPEATED),
        ));
    }
    rows.push(match &node.ending {
        Some(Ending::Choice(choice)) => (format!("choice: {choice}"), None),
        Some(Ending::Answer(answer)) => (format!("answer: {answer}"), Some(ANSWER)),
        Some(Ending::Failure(reason)) => (format!("no value: {reason}"), None),
        None => ("not finished".into(), None),
    });
    if node.folded.branches > 0 {
        rows.push((
            format!("folded: {}", node.folded.text()),
            (node.folded.repeated > 0).then_some(REPEATED),
        ));
    }
    let row = |(text, colour): (String, Option<&str>)| {
        format!(
            r#"<tr><td align="left" bgcolor="{}">{}</td></tr>"#,
            colour.unwrap_or("white"),
            literal(&text)
        )
    };
    rows.into_iter().map(row).collect()
}

/// Graphviz expands `\N` and the like even in a label of markup.
fn literal(text: &str) -> String {
    escape(text).replace('\\', "\\\\")
}
