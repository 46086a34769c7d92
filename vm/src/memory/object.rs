//! Building and reading objects.
//!
//! **Invariant.** An [`Object`] points to a header, or to what has overwritten one, and the words that
//! the header counts follow it. An [`Allocator`] has the room that its user has asked the machine for.
#![allow(unsafe_code)]

use nvm_bytecode::ConId;

use super::{Address, Header, Kind, Word};

/// An object in the heap or among the constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Object(pub(super) Address);

impl Object {
    #[inline(always)]
    pub fn address(self) -> Address {
        self.0
    }

    /// The words of the object, from its header on.
    #[inline(always)]
    pub fn get(self, index: usize) -> Word {
        // SAFETY: the invariant.
        unsafe { self.0.get(index) }
    }

    #[inline(always)]
    pub fn set(self, index: usize, word: Word) {
        // SAFETY: the invariant.
        unsafe { self.0.set(index, word) }
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        Header(self.get(0))
    }

    /// The header or, in a cell that has been updated, the value.
    #[inline(always)]
    pub fn content(self) -> Word {
        self.get(0)
    }

    #[inline(always)]
    pub fn overwrite(self, content: Word) {
        self.set(0, content);
    }

    /// The words after the header, from 0.
    #[inline(always)]
    pub fn field(self, index: usize) -> Word {
        self.get(index + 1)
    }

    #[inline(always)]
    pub fn set_field(self, index: usize, word: Word) {
        self.set(index + 1, word);
    }

    pub fn fields(self) -> impl DoubleEndedIterator<Item = Word> + ExactSizeIterator {
        (0..self.header().size()).map(move |index| self.field(index))
    }

    /// The size of the object here, with its header.
    #[inline(always)]
    pub fn object_words(self, header: Header) -> usize {
        if header.is_raw() && !header.is(Kind::Float) {
            2 + self.field(0).as_count()
        } else {
            1 + header.size()
        }
    }

    /// Copies all but the header into another object of that many words.
    #[inline(always)]
    pub fn copy_body_to(self, target: Object, words: usize) {
        (1..words).for_each(|index| target.set(index, self.get(index)));
    }

    #[inline(always)]
    pub fn float(self) -> f64 {
        f64::from_bits(self.field(0).0)
    }

    /// The length of a big integer or a text, in words.
    pub fn raw_len(self) -> usize {
        self.field(0).as_count()
    }

    /// The sign of a big integer.
    pub fn is_negative(self) -> bool {
        self.header().index() == 1
    }

    pub fn text_len(self) -> usize {
        self.raw_len() * 8 - self.header().index() as usize
    }

    pub fn text_bytes(self, start: usize, end: usize) -> Vec<u8> {
        let words: Vec<_> =
            (start / 8..end.div_ceil(8)).map(|index| self.field(1 + index).0.to_le_bytes()).collect();
        words.as_flattened()[start % 8..][..end - start].to_vec()
    }

    pub fn text_byte(self, offset: usize) -> u8 {
        self.field(1 + offset / 8).0.to_le_bytes()[offset % 8]
    }
}

impl Word {
    /// The end of a chain of updated cells. A marked cell ends it, as reading that would taint.
    #[inline(always)]
    pub fn settled(mut self) -> Word {
        while self.is_cell() && !self.as_cell().content().is_header() {
            self = self.as_cell().content();
        }
        self
    }

    /// Whether it points to a free variable that nothing waits for.
    #[inline(always)]
    pub fn is_plain_variable(self) -> bool {
        self.is_cell() && self.as_cell().header().is(Kind::Variable)
    }
}

/// The list cells for a sign and nineteen digits.
pub const DECIMAL_WORDS: usize = 3 * 20;

pub fn string_words(text: &str) -> usize {
    3 * text.chars().count()
}

pub fn text_words(text: &str) -> usize {
    2 + text.len().div_ceil(8)
}

/// The top of a bump-allocated space. Its user has made sure that there is room.
#[derive(Clone, Copy, Debug, Default)]
#[repr(transparent)]
pub struct Allocator(pub Address);

impl Allocator {
    /// An object of that many words, all of which the caller writes.
    #[inline(always)]
    pub fn take(&mut self, words: usize) -> Object {
        let address = self.0;
        self.0 = address.add(words);
        Object(address)
    }

    #[inline(always)]
    pub fn object(&mut self, header: Header, fields: &[Word]) -> Object {
        let object = self.take(1 + fields.len());
        object.set(0, header.0);
        for (index, &field) in fields.iter().enumerate() {
            object.set(1 + index, field);
        }
        object
    }

    #[inline(always)]
    pub fn con(&mut self, con: ConId, fields: &[Word]) -> Word {
        Word::con(self.object(Header::con(con, fields.len()), fields))
    }

    #[inline(always)]
    pub fn cell(&mut self, kind: Kind, index: u32, fields: &[Word]) -> Word {
        Word::cell(self.object(Header::new(kind, fields.len(), index), fields))
    }

    #[inline(always)]
    pub fn boxed(&mut self, kind: Kind, index: u32, fields: &[Word]) -> Word {
        Word::boxed(self.object(Header::new(kind, fields.len(), index), fields))
    }

    /// A variable without a name: one word.
    #[inline(always)]
    pub fn variable(&mut self) -> Word {
        self.cell(Kind::Variable, 0, &[])
    }

    /// The constructor applied to new variables: `1 + 2 * arity` words.
    #[inline]
    pub fn skeleton(&mut self, con: ConId, arity: usize) -> Word {
        if arity == 0 {
            return Word::nullary(con);
        }
        let object = self.take(1 + arity);
        object.set(0, Header::con(con, arity).0);
        (1..=arity).for_each(|index| object.set(index, self.variable()));
        Word::con(object)
    }

    #[inline(always)]
    pub fn float(&mut self, value: f64) -> Word {
        self.boxed(Kind::Float, 0, &[Word(value.to_bits())])
    }

    /// Three words for each element.
    #[inline(always)]
    pub fn list(&mut self, elements: impl DoubleEndedIterator<Item = Word>, mut tail: Word) -> Word {
        for element in elements.rev() {
            tail = self.con(ConId::CONS, &[element, tail]);
        }
        tail
    }

    pub fn string(&mut self, text: &str, tail: Word) -> Word {
        if text.is_ascii() {
            self.list(text.bytes().map(|byte| Word::char(byte.into())), tail)
        } else {
            self.list(text.chars().map(Word::char), tail)
        }
    }

    /// The digits of a small integer, in at most [`DECIMAL_WORDS`].
    pub fn decimal(&mut self, number: i64, tail: Word) -> Word {
        let rests =
            std::iter::successors(Some(number.unsigned_abs()), |&rest| (rest >= 10).then_some(rest / 10));
        let backwards = rests.map(|rest| b'0' + (rest % 10) as u8).chain((number < 0).then_some(b'-'));
        backwards.fold(tail, |tail, byte| self.con(ConId::CONS, &[Word::char(byte.into()), tail]))
    }

    pub fn text(&mut self, text: &str) -> Word {
        let (whole, rest) = text.as_bytes().as_chunks::<8>();
        let mut last = [0; 8];
        last[..rest.len()].copy_from_slice(rest);
        let padding = text.len().next_multiple_of(8) - text.len();
        let object = self.boxed(Kind::Text, padding as u32, &[Word::count(text.len().div_ceil(8))]);
        let words = whole.iter().chain((!rest.is_empty()).then_some(&last));
        words.for_each(|&bytes| self.take(1).set(0, Word(u64::from_le_bytes(bytes))));
        object
    }
}
