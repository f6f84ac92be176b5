//! Typed reading of a scene's values. Every refusal names the file, the line and the key.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::failure::{Failure, Result};
use crate::geometry::Vector;

/// Cheap to clone. The items of a list have the list's key.
#[derive(Clone)]
pub struct Value {
    pub(super) file: Rc<Path>,
    /// `None` for what no text gave.
    pub(super) line: Option<usize>,
    pub(super) key: Rc<str>,
    pub(super) data: Data,
}

#[derive(Clone)]
pub enum Data {
    Text(Rc<str>),
    Number(f64),
    Flag(bool),
    Date,
    List(Rc<[Value]>),
    Table(Rc<[Value]>),
}

impl Value {
    /// `file:line: message`.
    pub fn fail(&self, message: impl Display) -> Failure {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        Failure::Input(format!("{}{line}: {message}", self.file.display()))
    }

    /// `file:line: key = value problem`.
    pub fn refuse(&self, problem: impl Display) -> Failure {
        self.fail(format_args!("{} = {} {problem}", self.key, self.data))
    }

    /// Places the library's refusal at the key that it names within this value, or else at this value.
    pub fn blame(&self, error: sinew::Error) -> Failure {
        match self.place_of(&error) {
            Some(value) => value.fail(error),
            None => self.fail(format_args!("{}: {error}", self.key)),
        }
    }

    /// The value within this one that the library's refusal names.
    pub fn place_of(&self, error: &sinew::Error) -> Option<&Value> {
        error.parameter()?.split('.').try_fold(self, Value::find)
    }

    /// The value of `key`, if this is a table that has it.
    pub fn own(&self, key: &str) -> Option<&Value> {
        let Data::Table(entries) = &self.data else { return None };
        entries.iter().find(|entry| *entry.key == *key)
    }

    /// The value of `key` in this table, or else in a table within it.
    pub fn find(&self, key: &str) -> Option<&Value> {
        let Data::Table(entries) = &self.data else { return None };
        self.own(key).or_else(|| entries.iter().find_map(|entry| entry.find(key)))
    }

    pub fn number(&self) -> Result<f64> {
        match self.data {
            Data::Number(number) if number.is_finite() => Ok(number),
            _ => Err(self.refuse("must be a finite number")),
        }
    }

    pub fn number_in(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let (low, high) = (Data::Number(*range.start()), Data::Number(*range.end()));
        let number = Some(self.number()?).filter(|number| range.contains(number));
        number.ok_or_else(|| self.refuse(format_args!("is outside {low}..={high}")))
    }

    pub fn positive(&self) -> Result<f64> {
        Some(self.number()?).filter(|&number| number > 0.0).ok_or_else(|| self.refuse("must be above zero"))
    }

    /// A moment of the run, in seconds from its start.
    pub fn time(&self) -> Result<f64> {
        Some(self.number()?)
            .filter(|&time| time >= 0.0)
            .ok_or_else(|| self.refuse("is before the start, 0 s"))
    }

    pub fn count(&self, range: RangeInclusive<u32>) -> Result<u32> {
        let (low, high) = range.into_inner();
        match self.data {
            Data::Number(number) if number.fract() == 0.0 && (low.into()..=high.into()).contains(&number) => {
                Ok(number as u32)
            }
            _ => Err(self.refuse(format_args!("must be a whole number from {low} to {high}"))),
        }
    }

    pub fn flag(&self) -> Result<bool> {
        match self.data {
            Data::Flag(flag) => Ok(flag),
            _ => Err(self.refuse("must be true or false")),
        }
    }

    pub fn text(&self) -> Result<&str> {
        match &self.data {
            Data::Text(text) => Ok(text),
            _ => Err(self.refuse("must be text in quotes")),
        }
    }

    /// Relative to the scene's folder.
    pub fn path(&self) -> Result<PathBuf> {
        // A scene written on Windows runs everywhere.
        let path = self.text()?.replace('\\', std::path::MAIN_SEPARATOR_STR);
        Ok(self.file.parent().unwrap_or(Path::new("")).join(path))
    }

    /// What this text stands for among `choices`.
    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T> {
        let text = self.text()?;
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        let found = choices.iter().find(|choice| choice.0 == text).map(|choice| choice.1);
        found.ok_or_else(|| self.refuse(format_args!("is unknown; {}", advice(text, &names))))
    }

    pub fn list(&self) -> Result<&[Value]> {
        match &self.data {
            Data::List(items) => Ok(items),
            Data::Table(_) => Err(self.fail(format_args!(
                "{0} must be a list of tables: write `{0} = [{{ … }}]`, or double the brackets of its heading",
                self.key
            ))),
            _ => Err(self.refuse("must be a list in square brackets")),
        }
    }

    /// A list, with each of its items read.
    pub fn each<T>(&self, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
        self.list()?.iter().map(read).collect()
    }

    /// A list of two items, which are `what`.
    pub fn pair<T>(&self, what: &str, read: impl Fn(&Value) -> Result<T>) -> Result<[T; 2]> {
        match self.list() {
            Ok([first, second]) => Ok([read(first)?, read(second)?]),
            _ => Err(self.refuse(format_args!("must be a list of two, {what}"))),
        }
    }

    /// A list of one item for each axis.
    pub fn triple<T>(&self, read: impl Fn(&Value) -> Result<T>) -> Result<[T; 3]> {
        match self.list() {
            Ok([x, y, z]) => Ok([read(x)?, read(y)?, read(z)?]),
            _ => Err(self.refuse("must be three numbers, [x, y, z]")),
        }
    }

    pub fn vector(&self) -> Result<Vector> {
        self.triple(Value::number).map(Vector::from)
    }

    pub fn vector_within(&self, limit: f64) -> Result<Vector> {
        self.triple(|component| component.number_in(-limit..=limit)).map(Vector::from)
    }

    /// A place that a world can hold.
    pub fn point(&self) -> Result<Vector> {
        self.vector_within(sinew::limits::MAX_COORDINATE)
    }

    /// A vector that has a direction.
    pub fn nonzero_vector(&self) -> Result<Vector> {
        let vector = Some(self.vector()?).filter(|vector| vector.norm().is_normal());
        vector.ok_or_else(|| self.refuse("must have a direction, and a finite length"))
    }

    /// A table that holds no key but `keys`. They are checked first, so that a misspelt key is
    /// reported as that and not as a missing one.
    pub fn table(&self, keys: &[&str]) -> Result<Table<'_>> {
        let Data::Table(entries) = &self.data else {
            return Err(
                self.refuse(format_args!("must be a table, {{ … }}, with keys among {}", quoted(keys)))
            );
        };
        match entries.iter().find(|entry| !keys.contains(&&*entry.key)) {
            None => Ok(Table { source: self, entries }),
            Some(unknown) => Err(unknown.fail(format_args!(
                "unknown key `{}` in {}; {}",
                unknown.key,
                self.key,
                advice(&unknown.key, keys)
            ))),
        }
    }
}

/// A table whose keys are all known.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub source: &'a Value,
    entries: &'a [Value],
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<&'a Value> {
        self.entries.iter().find(|entry| *entry.key == *key)
    }

    pub fn required(&self, key: &str) -> Result<&'a Value> {
        self.get(key).ok_or_else(|| self.source.fail(format_args!("{} needs `{key}`", self.source.key)))
    }

    pub fn optional<T>(&self, key: &str, read: impl FnOnce(&'a Value) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// Overwrites `field`, which holds the default, if the table has `key`.
    pub fn set<T: Into<F>, F>(
        &self,
        key: &str,
        field: &mut F,
        read: impl FnOnce(&'a Value) -> Result<T>,
    ) -> Result<()> {
        if let Some(value) = self.optional(key, read)? {
            *field = value.into();
        }
        Ok(())
    }

    /// Refuses `key`, if the table has it, for `reason`.
    pub fn forbid(&self, key: &str, reason: &str) -> Result<()> {
        self.get(key).map_or(Ok(()), |value| Err(value.refuse(reason)))
    }

    /// The items of the list at `key`. None if it is left out.
    pub fn items(&self, key: &str) -> Result<&'a [Value]> {
        Ok(self.optional(key, Value::list)?.unwrap_or_default())
    }

    /// The one key of `kinds` that the table has: its value, and what it stands for.
    pub fn one_of<T: Copy>(&self, kinds: &[(&str, T)]) -> Result<(&'a Value, T)> {
        let mut given = kinds.iter().filter_map(|&(key, kind)| Some((self.get(key)?, kind)));
        let (owner, names) = (&self.source.key, quoted(&keys_of(kinds).collect::<Vec<_>>()));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (_, Some((second, _))) => Err(second.fail(format_args!("{owner} takes only one of {names}"))),
            (None, None) => Err(self.source.fail(format_args!("{owner} needs one of {names}"))),
        }
    }
}

/// The keys of a list that registers one reader for each.
pub fn keys_of<'a, T>(kinds: &[(&'a str, T)]) -> impl Iterator<Item = &'a str> {
    kinds.iter().map(|kind| kind.0)
}

/// The name that `given` is a slip for, or else all the names.
fn advice(given: &str, names: &[&str]) -> String {
    let given: String = given.to_lowercase().chars().take(64).collect();
    let likeness = |name: &str| strsim::jaro_winkler(&given, &name.to_lowercase());
    match names.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(name) if likeness(name) > 0.82 => format!("did you mean `{name}`?"),
        _ => format!("expected one of {}", quoted(names)),
    }
}

fn quoted(names: &[&str]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

impl Display for Data {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => write!(formatter, "{text:?}"),
            Self::Number(number) if *number == 0.0 || (1e-4..1e10).contains(&number.abs()) => {
                write!(formatter, "{number}")
            }
            Self::Number(number) => write!(formatter, "{number:e}"),
            Self::Flag(flag) => write!(formatter, "{flag}"),
            Self::Date => write!(formatter, "a date"),
            Self::List(items) if items.len() <= 6 => {
                let items: Vec<_> = items.iter().map(|item| item.data.to_string()).collect();
                write!(formatter, "[{}]", items.join(", "))
            }
            Self::List(_) => write!(formatter, "[…]"),
            Self::Table(_) => write!(formatter, "{{ … }}"),
        }
    }
}
