//! Little-endian numbers and counted arrays, to and from bytes.

use bytemuck::Pod;

use crate::error::{Error, ErrorKind, Result};
use crate::math::Pack;

/// Plain data that is made of numbers of one size.
pub trait Stored: Pod {
    const WORD: usize = size_of::<Self>();
}

impl Stored for u8 {}
impl Stored for u16 {}
impl Stored for u32 {}
impl Stored for u64 {}
impl Stored for f32 {}
impl Stored for f64 {}

impl Stored for Pack {
    const WORD: usize = 4;
}

impl<T: Stored, const N: usize> Stored for [T; N]
where
    Self: Pod,
{
    const WORD: usize = T::WORD;
}

fn swap_unless_little_endian<T: Stored>(bytes: &mut [u8]) {
    if cfg!(target_endian = "big") {
        bytes.chunks_mut(T::WORD).for_each(<[u8]>::reverse);
    }
}

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn value<T: Stored>(&mut self, value: T) {
        self.raw(&[value]);
    }

    pub fn count(&mut self, count: usize) {
        self.value(count as u64);
    }

    pub fn array<T: Stored>(&mut self, items: &[T]) {
        self.count(items.len());
        self.raw(items);
    }

    /// One field of each item, as an array.
    pub fn column<I, T: Stored>(&mut self, items: &[I], field: impl Fn(&I) -> T) {
        self.count(items.len());
        items.iter().for_each(|item| self.value(field(item)));
    }

    fn raw<T: Stored>(&mut self, items: &[T]) {
        let start = self.0.len();
        self.0.extend_from_slice(bytemuck::cast_slice(items));
        swap_unless_little_endian::<T>(&mut self.0[start..]);
    }
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    offset: usize,
    /// Of the file's format.
    pub version: u32,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], offset: usize, version: u32) -> Self {
        Self { bytes, offset, version }
    }

    pub fn value<T: Stored>(&mut self) -> Result<T> {
        let mut value = T::zeroed();
        self.fill(std::slice::from_mut(&mut value))?;
        Ok(value)
    }

    /// A count of things of at least `size` bytes each, all of which must fit in what is left.
    pub fn count(&mut self, size: usize) -> Result<usize> {
        let (count, left) = (self.value::<u64>()?, self.bytes.len() - self.offset);
        if count > (left / size) as u64 {
            return Err(self
                .fault(format_args!("a count of {count} is more than the {left} bytes after it can hold")));
        }
        Ok(count as usize)
    }

    pub fn array<T: Stored>(&mut self) -> Result<Vec<T>> {
        let mut items = vec![T::zeroed(); self.count(size_of::<T>())?];
        self.fill(&mut items).map(|()| items)
    }

    /// An array that must have `count` items.
    pub fn column<T: Stored>(&mut self, count: usize) -> Result<Vec<T>> {
        let items = self.array()?;
        self.require(items.len() == count, "two arrays that belong together differ in length").map(|()| items)
    }

    pub fn require(&self, holds: bool, problem: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(self.fault(problem)) }
    }

    pub fn is_at_end(&self) -> bool {
        self.offset == self.bytes.len()
    }

    pub fn fault(&self, problem: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::Format, format!("before byte {}: {problem}", self.offset))
    }

    fn fill<T: Stored>(&mut self, items: &mut [T]) -> Result<()> {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(items);
        bytes.copy_from_slice(
            self.bytes[self.offset..].get(..bytes.len()).ok_or_else(|| self.fault("the data ends early"))?,
        );
        swap_unless_little_endian::<T>(bytes);
        self.offset += bytes.len();
        Ok(())
    }
}
