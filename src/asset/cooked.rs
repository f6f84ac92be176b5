//! The `.sinew` file: its header and checksum, and its way to and from the disk.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use super::bytes::{Reader, Writer};
use super::{Asset, contents};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::{read_file, show_path};
use crate::limits::MAX_FILE_BYTES;
use crate::material::Material;

/// The line ends and the high bit show a transfer that took the file for text.
const MAGIC: [u8; 8] = *b"\x89SINEW\r\n";
const VERSION: u32 = 3;
/// The magic, the version, the CRC-32 of all that follows the header, and the file's length.
const HEADER_BYTES: usize = 24;
/// How many temporary names are tried, since others may be saving to the same path.
const ATTEMPTS: u32 = 100;

impl Asset {
    /// The asset as the bytes of a `.sinew` file, with the factors that it has now: see [`Self::prepare`].
    ///
    /// The skin's skeleton is kept as far as the body needs it, without its names and animations.
    pub fn cook(&self) -> Vec<u8> {
        let (mut file, mut header) = (Writer(vec![0; HEADER_BYTES]), Writer::default());
        contents::write(&self.0, &mut file);
        header.value(MAGIC);
        header.value([VERSION, crc32fast::hash(&file.0[HEADER_BYTES..])]);
        header.count(file.0.len());
        file.0[..HEADER_BYTES].copy_from_slice(&header.0);
        file.0
    }

    /// Loads what [`Self::cook`] gave, in this release or an earlier one.
    ///
    /// `materials` is as in [`AssetDesc`](super::AssetDesc), and empty keeps those that were cooked. With others, or
    /// with another step, only the factors' numbers are computed again.
    pub fn from_cooked(bytes: &[u8], materials: &[Material]) -> Result<Self> {
        let version = check_header(bytes)?;
        contents::read(&mut Reader::new(bytes, HEADER_BYTES, version), materials)
            .map(|data| Self(Arc::new(data)))
    }

    /// Writes [`Self::cook`] to a file. If that fails, whatever was at `path` is still there.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, bytes) = (path.as_ref(), self.cook());
        let saved = if bytes.len() > MAX_FILE_BYTES {
            Err(Error::new(
                ErrorKind::LimitExceeded,
                format!("{} bytes would be past the limit of {MAX_FILE_BYTES}", bytes.len()),
            ))
        } else {
            replace(path, &bytes)
                .map_err(|cause| Error::new(ErrorKind::Io, format!("cannot be written: {cause}")))
        };
        saved.map_err(|error| error.at(show_path(path)))
    }

    /// As [`Self::from_cooked`], from a file.
    pub fn load(path: impl AsRef<Path>, materials: &[Material]) -> Result<Self> {
        Self::from_cooked(&read_file(path.as_ref())?, materials)
            .map_err(|error| error.at(show_path(path.as_ref())))
    }
}

/// Returns the version.
fn check_header(bytes: &[u8]) -> Result<u32> {
    let refuse = |problem: String| Err(Error::new(ErrorKind::Format, problem));
    if !bytes.starts_with(&MAGIC) {
        return refuse("byte 0: this is not a cooked Sinew asset".into());
    }
    let mut header = Reader::new(bytes, MAGIC.len(), VERSION);
    let ([version, checksum], length): ([u32; 2], u64) = (header.value()?, header.value()?);
    if !(1..=VERSION).contains(&version) {
        refuse(format!(
            "byte 8: version {version} is unknown to this release, which reads up to {VERSION}: a newer one cooked it"
        ))
    } else if length != bytes.len() as u64 {
        refuse(format!(
            "byte 16: the header gives {length} bytes, but there are {}: the data is cut or damaged",
            bytes.len()
        ))
    } else if checksum != crc32fast::hash(&bytes[HEADER_BYTES..]) {
        refuse("byte 12: the checksum does not match: the data is damaged".into())
    } else {
        Ok(version)
    }
}

/// Writes beside `path` and then renames, so that no reader ever sees half a file.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A link is followed, and a device or a folder is left alone.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    for attempt in 0..ATTEMPTS {
        let partial = path.with_file_name(format!("sinew-{}-{attempt}.partial", std::process::id()));
        let mut file = match File::create_new(&partial) {
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => continue,
            opened => opened?,
        };
        let written = file.write_all(bytes).and_then(|()| file.sync_all());
        drop(file);
        // If the removal fails too, the first cause is the one to report.
        return written
            .and_then(|()| fs::rename(&partial, path))
            .inspect_err(|_| drop(fs::remove_file(&partial)));
    }
    Err(io::ErrorKind::AlreadyExists.into())
}
