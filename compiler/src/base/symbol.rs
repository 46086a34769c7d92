//! Interned text, and the names of top-level entities.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Map, Set};

/// Interned text: a word to copy, compare and hash. Symbols live as long as the process.
#[derive(Clone, Copy)]
pub struct Symbol(&'static &'static str);

static INTERNED: LazyLock<Mutex<Map<&'static str, Symbol>>> = LazyLock::new(Mutex::default);

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        let mut interned = INTERNED.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = interned.get(text) {
            return symbol;
        }
        let text: &'static str = Box::leak(text.into());
        let symbol = Symbol(Box::leak(Box::new(text)));
        interned.insert(text, symbol);
        symbol
    }

    pub fn as_str(self) -> &'static str {
        self.0
    }
}

/// The [`Symbol`] for a string literal, interned once.
#[macro_export]
macro_rules! sym {
    ($text:literal) => {{
        static SYMBOL: std::sync::LazyLock<$crate::base::Symbol> =
            std::sync::LazyLock::new(|| $crate::base::Symbol::new($text));
        *SYMBOL
    }};
}

/// The [`Name`] of an entity of the Prelude.
#[macro_export]
macro_rules! prelude {
    ($text:literal) => {
        $crate::base::Name { module: $crate::sym!("Prelude"), name: $crate::sym!($text) }
    };
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The low bits of an address are zero, and FxHash would keep them so.
        state.write_usize(std::ptr::from_ref(self.0).addr() >> 4);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A symbol in an encoding. Most come many times, and interning them is much of the time of a short run.
#[derive(Serialize, Deserialize)]
enum Encoded<'a> {
    First(&'a str),
    /// Its position among the first occurrences.
    Again(usize),
}

thread_local! {
    /// The symbols so far, of the encoding that is being written or read.
    static MET: RefCell<Set<Symbol>> = RefCell::default();
}

impl Symbol {
    /// Has to be called before anything with symbols is serialized or deserialized.
    pub(crate) fn start_encoding() {
        MET.with_borrow_mut(Set::clear);
    }
}

impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (position, is_new) = MET.with_borrow_mut(|met| met.insert_full(*self));
        if is_new { Encoded::First(self.as_str()) } else { Encoded::Again(position) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Symbol, D::Error> {
        let encoded = Encoded::deserialize(deserializer)?;
        MET.with_borrow_mut(|met| match encoded {
            Encoded::First(text) => {
                let symbol = Symbol::new(text);
                met.insert(symbol);
                Ok(symbol)
            }
            Encoded::Again(position) => {
                met.get_index(position).copied().ok_or_else(|| D::Error::custom("a symbol before its text"))
            }
        })
    }
}

/// A top-level entity, by the module that defines it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Name {
    pub module: Symbol,
    pub name: Symbol,
}

impl Name {
    pub fn new(module: Symbol, name: Symbol) -> Name {
        Name { module, name }
    }

    /// The type or constructor of tuples of that size; 0 gives `()`.
    pub fn tuple(size: usize) -> Name {
        let commas = ",".repeat(size.saturating_sub(1));
        Name::new(sym!("Prelude"), Symbol::new(&format!("({commas})")))
    }

    pub fn tuple_size(self) -> Option<usize> {
        let commas = self.name.as_str().strip_prefix('(')?.strip_suffix(')')?;
        commas.bytes().all(|byte| byte == b',').then(|| if commas.is_empty() { 0 } else { commas.len() + 1 })
    }

    /// The name of something derived from this entity, in the same module.
    pub fn with_suffix(self, suffix: impl fmt::Display) -> Name {
        Name::new(self.module, Symbol::new(&format!("{}{suffix}", self.name)))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.module, self.name)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
