//! Words, the objects made of them, and the heap that holds those.

mod address;
mod collector;
mod heap;
mod image;
mod integer;
mod object;
mod pacing;
mod word;
mod worklist;

pub use address::{Address, Block, OutOfMemory, Range};
pub use collector::{Collector, ReachedSearch, Stamps, Statics};
pub use heap::Heap;
pub use image::{Exporter, Image, Variables};
pub use integer::{Integer, big_int_words};
pub use object::{Allocator, DECIMAL_WORDS, Object, string_words, text_words};
pub use word::{Header, Kind, Word};
