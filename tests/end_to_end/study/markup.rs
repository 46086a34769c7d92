//! The page and the Graphviz file.

use super::{FIGURE_1, Subject, json_lines};

/// Markup in a comment, in a string, in an operator and in the goal.
pub const MARKUP: &str = r#"-- </div><script>document.title = "run"</script>
(<&>) :: a -> b -> b
x <&> y = seq x y

tag :: String -> String
tag name = "<img src=x>\"&amp; \\N" ++ name
"#;
pub const MARKUP_GOAL: &str = r#"(1 ? 2) <&> tag "</code><u>""#;

#[test]
fn program_text_stays_text() {
    let folder = Subject::with(MARKUP);
    assert_eq!(folder.nvm("compare", MARKUP_GOAL, "--html page.html --runs 1").status, Some(0));
    assert_eq!(folder.run(MARKUP_GOAL, "--mode lazy --search-tree tree.dot").status, Some(0));
    for text in [folder.read("page.html"), folder.read("tree.dot")] {
        assert!(["<script", "<img", "<u>", "<&>"].iter().all(|markup| !text.contains(markup)), "{text}");
        assert!(
            text.contains("&lt;img src=x&gt;")
                && text.contains("&amp;amp;")
                && text.contains("&lt;&amp;&gt;"),
            "{text}"
        );
    }
    assert!(folder.read("tree.dot").contains(r"\\\\N"));
}

#[test]
fn the_page_marks_what_lazy_repeats_and_loads_nothing() {
    let folder = Subject::example();
    folder.nvm("compare", FIGURE_1, "--html page.html --runs 1");
    let page = folder.read("page.html");
    assert_eq!(page.matches(r#"<div class="step repeated">"#).count(), 1);
    assert!(
        page.contains(r#"<div class="step repeated">neg True</div>"#) && page.contains(">neg True</mark>")
    );
    assert!(page.contains("f : hnf * hnf &lt;= hnf"), "{page}");
    assert!(["src=", "href=", "url(", "@import"].iter().all(|reference| !page.contains(reference)));
}

#[test]
fn a_large_tree_is_folded_and_still_adds_up() {
    let folder = Subject::example();
    let finished = folder.run("allSublists 9", "--mode lazy --search-tree tree.dot --stats=json");
    let (stats, dot) = (json_lines(&finished.errors).remove(0), folder.read("tree.dot"));
    let folded = dot
        .split("folded: ")
        .skip(1)
        .map(|rest| rest.split_once(" answer").unwrap().0.rsplit(' ').next().unwrap());
    assert_eq!(stats["answers"], folded.map(|answers| answers.parse::<u64>().unwrap()).sum::<u64>());
    assert_eq!(dot.matches("->").count(), 254);
}
