//! Copies of a graph that belong to no heap. They carry the values out of an encapsulated search,
//! and the waiting branches of a breadth-first search. Sharing and cycles are kept.

use super::collector::scan;
use super::{Address, Allocator, Header, Kind, Object, Range, Word};

/// Marks a pointer as an offset into the image. Pointers to constants stay as they are.
const RELATIVE: u64 = 1 << 63;

/// `S` stands for the searches that the graph refers to.
pub struct Image<S> {
    root: Word,
    words: Box<[Word]>,
    searches: Box<[S]>,
}

/// What becomes of free variables in a copy.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variables {
    /// They are copied with the threads that wait for them.
    Keep,
    /// They become new variables, and the foreign ones return to their engine.
    GiveBack,
}

/// Makes one image. It leaves the heap as it found it.
pub struct Exporter<'a, S> {
    constants: Range,
    treatment: Variables,
    marked_value: &'a dyn Fn(Header) -> Word,
    search: &'a dyn Fn(usize) -> S,
    words: Vec<Word>,
    searches: Vec<S>,
    /// The headers that are overwritten with the place of the copy meanwhile.
    overwritten: Vec<(Object, Word)>,
}

impl<'a, S> Exporter<'a, S> {
    pub fn new(
        constants: Range,
        treatment: Variables,
        marked_value: &'a dyn Fn(Header) -> Word,
        search: &'a dyn Fn(usize) -> S,
    ) -> Self {
        let searches = vec![];
        let (words, overwritten) = (Vec::with_capacity(64), Vec::with_capacity(32));
        Exporter { constants, treatment, marked_value, search, words, searches, overwritten }
    }

    pub fn export(&mut self, root: Word) -> Image<S> {
        let root = self.copy(root);
        let mut next = 0;
        // Each copied object has an entry in `overwritten`, in the order of the copies.
        let mut object = 0;
        while next < self.words.len() {
            let header = Header(self.words[next]);
            if header.is_raw() {
                next += self.overwritten[object].0.object_words(header);
            } else {
                for index in next + 1..=next + header.size() {
                    self.words[index] = self.copy(self.words[index]);
                }
                next += 1 + header.size();
            }
            object += 1;
        }
        for (object, header) in self.overwritten.drain(..) {
            object.overwrite(header);
        }
        Image { root, words: self.words[..].into(), searches: std::mem::take(&mut self.searches).into() }
    }

    fn copy(&mut self, mut word: Word) -> Word {
        loop {
            if word.is_atom() || word.0 & RELATIVE != 0 || self.constants.contains(word.object().address()) {
                return word;
            }
            let object = word.object();
            let header = object.header();
            word = match header.0.is_header().then(|| header.kind()) {
                None => header.0,
                Some(Kind::Mark) => (self.marked_value)(header),
                Some(Kind::Claim) => object.field(0),
                Some(_) => return self.copy_object(word, header),
            };
        }
    }

    fn copy_object(&mut self, word: Word, header: Header) -> Word {
        let object = word.object();
        let copy = Word(word.moved_to(Address(0).add(self.words.len())).0 | RELATIVE);
        let new_header = match (header.kind(), self.treatment) {
            (Kind::Awaited, Variables::GiveBack) => Header::new(Kind::Variable, 0, header.index()),
            (Kind::Search, _) => {
                self.searches.push((self.search)(header.index() as usize));
                Header::new(Kind::Search, header.size(), self.searches.len() as u32 - 1)
            }
            _ => header,
        };
        self.words.push(new_header.0);
        self.words.extend((1..object.object_words(new_header)).map(|index| object.get(index)));
        self.overwritten.push((object, header.0));
        object.overwrite(copy);
        copy
    }
}

impl<S> Image<S> {
    pub fn words(&self) -> usize {
        self.words.len()
    }

    /// Builds the graph in [`Image::words`] words. `index_of` gives each search's place in the
    /// machine's table. With `foreign`, a record, the foreign variables become its fields.
    pub fn import(
        &self,
        heap: &mut Allocator,
        foreign: Option<Object>,
        index_of: impl Fn(&S) -> u32,
    ) -> Word {
        let start = heap.take(self.words.len());
        let relocate = |word: Word| match word.is_atom() || word.0 & RELATIVE == 0 {
            true => word,
            false => Word((word.0 ^ RELATIVE) + start.address().0 as u64),
        };
        self.words.iter().enumerate().for_each(|(index, &word)| start.set(index, word));
        let mut next = start.address();
        while next < heap.0 {
            let object = Object(next);
            let header = object.header();
            next = scan(next, |place| place.set(relocate(place.get())));
            let index = header.index() as usize;
            match (header.kind(), foreign) {
                (Kind::Foreign, Some(variables)) => object.overwrite(variables.field(index)),
                (Kind::Search, _) => object
                    .overwrite(Header::new(Kind::Search, header.size(), index_of(&self.searches[index])).0),
                _ => {}
            }
        }
        relocate(self.root)
    }
}
