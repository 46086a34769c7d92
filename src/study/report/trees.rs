//! Search trees as nested lists. A narrow tree is drawn from the top down, as in the paper's
//! Figure 1, and any other as an outline whose deeper parts start folded.

use super::{Studied, prose};
use crate::study::Recorder;
use crate::study::markup::escape;
use crate::study::tree::{Ending, Node, Tree, total};

const MOST_LEAVES_ABREAST: usize = 3;
/// As many levels start unfolded as have at most this many nodes.
const NODES_SHOWN: usize = 8;

pub fn side_by_side(runs: [&Studied; 2]) -> String {
    let figures = runs.map(|studied| {
        let Recorder { wording, tree, .. } = &*studied.recorder.borrow();
        let leaves = (0..tree.nodes.len()).filter(|&position| tree.children(position).next().is_none()).count();
        let layout = if leaves <= MOST_LEAVES_ABREAST { "abreast" } else { "outline" };
        let fits = |depth: &usize| tree.nodes.iter().filter(|node| node.depth <= *depth).count() <= NODES_SHOWN;
        let shown = (1..NODES_SHOWN).take_while(fits).last().unwrap_or(1);
        let (mode, root) = (wording.mode.name(), branch(tree, 0, shown));
        let remark = studied.remark.as_ref().map(|remark| format!("; {}", escape(remark))).unwrap_or_default();
        format!(
            r#"<figure class="card"><figcaption><i class="key {mode}"></i>{mode} <span>{}{remark}</span></figcaption><div class="scroll"><ul class="tree {layout}">{root}</ul></div></figure>"#,
            total(&tree.nodes).text()
        )
    });
    let note = r#"Each box lists the rules that a branch applies. <mark class="heat2">Marked</mark> ones repeat work that backtracking has undone."#;
    format!(r#"<p class="note">{note}</p><div class="pair">{}</div>"#, figures.concat())
}

/// The node at a position with all below it, unfolded down to the depth `shown`.
fn branch(tree: &Tree, position: usize, shown: usize) -> String {
    let node = &tree.nodes[position];
    let label = if position == 0 {
        String::new()
    } else {
        format!(r#"<div class="label">{}</div>"#, escape(&node.label))
    };
    let children: String = tree.children(position).map(|child| branch(tree, child, shown)).collect();
    let below = match total(&tree.nodes[position + 1..tree.end_of(position)]) {
        _ if children.is_empty() => String::new(),
        _ if node.depth < shown => format!("<ul>{children}</ul>"),
        tally => {
            let class = if tally.repeated > 0 { "repeats" } else { "" };
            format!(
                r#"<details><summary class="{class}">{}</summary><ul>{children}</ul></details>"#,
                tally.text()
            )
        }
    };
    format!(r#"<li>{label}<div class="node">{}</div>{below}</li>"#, rows(node))
}

fn rows(node: &Node) -> String {
    let row = |class: &str, is_repeated: bool, html: String| {
        format!(r#"<div class="{class}{}">{html}</div>"#, if is_repeated { " repeated" } else { "" })
    };
    let mut html: String =
        node.lines.iter().map(|line| row("step", line.is_repeated, escape(&line.text))).collect();
    if node.unlisted.steps > 0 {
        html += &row("more", node.unlisted.repeated > 0, format!("and {}", node.unlisted.text()));
    }
    html += &match &node.ending {
        Some(Ending::Choice(choice)) => row("choice", false, format!("choice: {}", prose(choice))),
        Some(Ending::Answer(answer)) => row("answer", false, escape(answer)),
        Some(Ending::Failure(reason)) => row("failure", false, prose(reason)),
        None => row("more", false, "not finished".into()),
    };
    if node.folded.branches > 0 {
        html += &row("more", node.folded.repeated > 0, format!("below: {}", node.folded.text()));
    }
    html
}
