//! A text file with the direction of each element's fibres: three numbers to a line, and `#` before a comment.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use crate::failure::{Failure, Result};

/// Room for three numbers in full, and a comment.
const BYTES_PER_ELEMENT: u64 = 256;
const HEADER_BYTES: u64 = 1 << 16;

/// One direction for each of `count` elements.
pub fn read(path: &Path, count: usize) -> Result<Vec<[f64; 3]>> {
    let unreadable = |error| Failure::in_file(path, format_args!("cannot read the fibres: {error}"));
    let limit = HEADER_BYTES + BYTES_PER_ELEMENT * count as u64;
    let mut reader = BufReader::new(File::open(path).map_err(unreadable)?).take(limit);
    let mut directions = Vec::new();
    for (line, number) in reader.by_ref().split(b'\n').zip(1..) {
        let line = line.map_err(unreadable)?;
        let line = String::from_utf8_lossy(&line);
        let text = line.split('#').next().unwrap_or_default().trim_start_matches('\u{feff}').trim();
        if !text.is_empty() {
            let refuse = |problem| Failure::Input(format!("{}:{number}: {problem}", path.display()));
            directions.push(parse_direction(text).map_err(refuse)?);
        }
    }
    if reader.limit() == 0 {
        return Err(Failure::in_file(path, format_args!("is too long for a mesh of {count} elements")));
    }
    if directions.len() != count {
        let problem = format_args!("has {} directions, but the mesh has {count} elements", directions.len());
        return Err(Failure::in_file(path, problem));
    }
    Ok(directions)
}

/// Three numbers, with spaces or commas between them.
pub fn parse_direction(text: &str) -> std::result::Result<[f64; 3], &'static str> {
    let words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
    let numbers: Option<Vec<f64>> =
        words.map(|word| word.parse().ok().filter(|number: &f64| number.is_finite())).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("expected three finite numbers: x, y and z")
}
