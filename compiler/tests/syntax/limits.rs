//! Long input parses, deep input is refused, and no input panics.

use bumpalo::Bump;
use nvm_compiler::base::{FileId, SourceFile};
use nvm_compiler::syntax::{MAX_NESTING, parse_goal, parse_module};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{corpus, errors_of, source};

const LONG: usize = 50_000;

/// It runs on the small stack of a test, which recursion over the length would overflow.
#[test]
fn length_is_not_nesting() {
    for (start, repeated, end) in [
        ("x = [", "1, ", "1]"),
        ("x = ", "a + ", "a"),
        ("x = f", " a", ""),
        ("f (", "a : ", "[]) = 1"),
        ("x = do\n", "  (a, b) <- f\n", "  g"),
        ("x = case y of\n", "  1 -> 2\n", ""),
        ("f x\n", "  | a = b\n", ""),
        ("data T = A", " | A", ""),
        ("", "f x = x\n", ""),
    ] {
        assert_eq!(errors_of(&source(&[start, &repeated.repeat(LONG), end].concat())), [], "{repeated}");
    }
}

#[test]
fn nesting_has_a_limit() {
    let check = || {
        for (start, open, middle, close, end) in [
            ("x = ", "(", "1", ")", ""),
            ("x = ", "[a | ", "a", "]", ""),
            ("x = ", "do (", "a", ")", ""),
            ("x = ", "\\a -> ", "a", "", ""),
            ("x = ", "if a then b else ", "c", "", ""),
            ("x = ", "let a = ", "1", " in a", ""),
            ("x = r", "", "", " { a = 1 }", ""),
            ("x = 1", " where x = 1", "", "", ""),
            ("x ", "| let y ", "", "= 1 ", "= 1"),
            ("f ", "(J ", "x", ")", " = 1"),
            ("f ", "~ ", "x", "", " = 1"),
            ("", "(", "f", " x)", " y = 1"),
            ("x :: ", "a -> ", "a", "", ""),
            ("x :: ", "[", "a", "]", ""),
        ] {
            let errors = |depth| {
                errors_of(&source(&[start, &open.repeat(depth), middle, &close.repeat(depth), end].concat()))
            };
            assert_eq!(errors(MAX_NESTING / 2 - 2), [], "{open}{close}");
            let messages: Vec<_> = errors(2 * MAX_NESTING).into_iter().map(|error| error.message).collect();
            assert_eq!(messages, ["this is nested more than 2000 levels deep"], "{open}{close}");
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn errors_are_capped() {
    for line in ["f = )\n", "f = “\n"] {
        assert_eq!(errors_of(&source(&line.repeat(LONG))).len(), 20);
    }
}

const FRAGMENTS: &str = "( ) [ ] { } , ; ` ' \" \\ \n \t \r {- -} {-# #-} -- \n#if \n#else \n#endif \n#define = | :: -> <- => \
    .. . @ ~ ! - _ let in where do case of if then else data class instance deriving import module forall free \
    external infixl M. 0x 1e λ \u{a0} “ \u{301} \n> {-#\tLANGUAGE\tCPP,KernelRules#-}";

/// Real programs with stretches replaced by fragments of syntax.
fn damaged_programs() -> impl Strategy<Value = SourceFile> {
    let files = corpus::files();
    let edit = (any::<Index>(), 0..12_usize, select(FRAGMENTS.split(' ').collect::<Vec<_>>()));
    (0..files.len(), prop::collection::vec(edit, 1..40), any::<Index>()).prop_map(
        move |(file, edits, end)| {
            let mut text: Vec<char> = files[file].text.chars().collect();
            text.truncate(end.index(2 * text.len() + 1));
            for (at, length, fragment) in edits {
                let at = at.index(text.len() + 1);
                text.splice(at..text.len().min(at + length), fragment.chars());
            }
            SourceFile::new(files[file].path.clone(), String::from_iter(text))
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_programs_parse_or_get_errors_with_places(file in damaged_programs()) {
        let arena = Bump::new();
        let id = FileId(0);
        let outcomes = [
            parse_module(&arena, id, &file).err(),
            parse_goal(&arena, id, &file).err(),
        ];
        for errors in outcomes.into_iter().flatten() {
            prop_assert!(!errors.is_empty());
            for error in errors {
                for span in error.labels.iter().map(|label| label.span).chain([error.span]) {
                    prop_assert!(file.text.get(span.start as usize..span.end as usize).is_some(), "{error:?}");
                }
            }
        }
    }
}
