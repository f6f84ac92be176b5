//! A list of vectors for every picture, kept in a scratch file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use crate::geometry::Vector;

const VECTOR_BYTES: usize = size_of::<[f64; 3]>();

pub struct Spool {
    file: File,
    /// How many vectors come before each list, and after the last.
    starts: Vec<usize>,
}

impl Spool {
    pub fn new(file: File) -> Self {
        Self { file, starts: vec![0] }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn push(&mut self, vectors: impl Iterator<Item = Vector>) -> io::Result<()> {
        let vectors: Vec<[f64; 3]> = vectors.map(Into::into).collect();
        self.seek(self.len())?;
        self.starts.push(self.starts[self.len()] + vectors.len());
        self.file.write_all(bytemuck::cast_slice(&vectors))
    }

    pub fn get(&mut self, index: usize) -> io::Result<Vec<Vector>> {
        let mut vectors = vec![[0.0; 3]; self.starts[index + 1] - self.starts[index]];
        self.seek(index)?;
        self.file.read_exact(bytemuck::cast_slice_mut(&mut vectors))?;
        Ok(vectors.into_iter().map(Vector::from).collect())
    }

    fn seek(&mut self, index: usize) -> io::Result<u64> {
        self.file.seek(SeekFrom::Start(self.starts[index] as u64 * VECTOR_BYTES as u64))
    }
}
