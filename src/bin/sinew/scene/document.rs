//! A scene file's bytes as a tree of values that each know their key and line.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::rc::Rc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::value::{Data, Value};
use crate::failure::{Failure, Result};

const MAX_SCENE_BYTES: u64 = 16_000_000;

/// The file's top-level table.
pub fn read(path: &Path) -> Result<Value> {
    let refuse = |problem: String| Failure::in_file(path, problem);
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SCENE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| refuse(format!("cannot read the scene: {error}")))?;
    if bytes.len() as u64 > MAX_SCENE_BYTES {
        return Err(refuse(format!("the scene is past the limit of {MAX_SCENE_BYTES} bytes")));
    }
    parse(path, &bytes)
}

pub fn parse(path: &Path, bytes: &[u8]) -> Result<Value> {
    let (text, _, damaged) = encoding_of(bytes).decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let document =
        Document { file: path.into(), line_ends: text.match_indices('\n').map(|(at, _)| at).collect() };
    let refuse =
        |at, problem: &str| Failure::Input(format!("{}:{}: {problem}", path.display(), document.line_at(at)));
    if damaged {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(refuse(at, "the text is neither UTF-8 nor UTF-16; save the scene as UTF-8"));
    }
    let root = DeTable::parse(&text).map_err(|error| {
        let at = error.span().map_or(0, |span| span.start);
        let line = text.lines().nth(document.line_at(at) - 1).unwrap_or_default().trim_ascii();
        let excerpt: String = line.chars().take(100).map(visible).collect();
        refuse(at, &format!("{}, in `{excerpt}`", error.message()))
    })?;
    Ok(Value {
        file: document.file.clone(),
        line: Some(1),
        key: "the scene".into(),
        data: document.table(root.get_ref()),
    })
}

/// Spells out a character that would not show, such as the no-break space of text copied from a web page.
fn visible(letter: char) -> String {
    match letter {
        ' ' | '\t' => " ".into(),
        _ if letter.is_whitespace() || letter.is_control() => format!("<U+{:04X}>", u32::from(letter)),
        _ => letter.into(),
    }
}

/// For text with no byte-order mark. TOML begins with an ASCII character, half of which is zero in UTF-16.
fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=127, ..] => UTF_16BE,
        [1..=127, 0, ..] => UTF_16LE,
        _ => UTF_8,
    }
}

struct Document {
    file: Rc<Path>,
    line_ends: Vec<usize>,
}

impl Document {
    fn line_at(&self, offset: usize) -> usize {
        1 + self.line_ends.partition_point(|&end| end < offset)
    }

    fn table(&self, table: &DeTable) -> Data {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let values = entries.into_iter().map(|(key, value)| self.value(key.get_ref().as_ref().into(), value));
        Data::Table(values.collect())
    }

    fn value(&self, key: Rc<str>, value: &Spanned<DeValue>) -> Value {
        let data = match value.get_ref() {
            DeValue::String(text) => Data::Text(text.as_ref().into()),
            DeValue::Integer(integer) => {
                let integer = i128::from_str_radix(integer.as_str(), integer.radix());
                Data::Number(integer.map_or(f64::INFINITY, |integer| integer as f64))
            }
            DeValue::Float(float) => Data::Number(float.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Data::Flag(*flag),
            DeValue::Datetime(_) => Data::Date,
            DeValue::Array(items) => {
                Data::List(items.iter().map(|item| self.value(key.clone(), item)).collect())
            }
            DeValue::Table(table) => self.table(table),
        };
        Value { file: self.file.clone(), line: Some(self.line_at(value.span().start)), key, data }
    }
}
