//! Reads the declarations of `sinew.h`. It knows only the forms that cbindgen writes, and panics at any other.

#[derive(Default)]
pub struct Header {
    /// The macros that belong to no enum.
    pub constants: Vec<Constant>,
    pub enums: Vec<Enum>,
    /// The opaque types.
    pub objects: Vec<String>,
    pub structs: Vec<Struct>,
    /// The types of function pointers.
    pub callbacks: Vec<Function>,
    pub functions: Vec<Function>,
}

pub struct Constant {
    pub doc: String,
    pub name: String,
    pub value: String,
}

pub struct Enum {
    pub doc: String,
    pub name: String,
    /// What the names of its members begin with.
    pub prefix: String,
    pub members: Vec<Constant>,
}

pub struct Struct {
    pub doc: String,
    pub name: String,
    pub fields: Vec<Variable>,
}

pub struct Function {
    /// Its name, its comment and the type that it returns.
    pub head: Variable,
    pub parameters: Vec<Variable>,
}

/// A field or a parameter.
pub struct Variable {
    pub doc: String,
    pub name: String,
    /// The type without `const`, stars or brackets.
    pub base: String,
    pub is_const: bool,
    pub stars: usize,
    /// Of an array in a struct, over all its dimensions.
    pub length: Option<usize>,
}

impl Header {
    pub fn parse(text: &str) -> Self {
        let mut header = Self::default();
        let mut lines = text.lines().map(str::trim);
        while let Some((doc, code)) = next_statement(&mut lines) {
            if let Some(definition) = code.strip_prefix("#define ") {
                if let Some((name, value)) = definition.split_once(' ') {
                    header.add_constant(Constant { doc, name: name.into(), value: value.into() });
                }
            } else if code == "typedef struct {" {
                header.structs.push(Struct::parse(doc, &mut lines));
            } else if let Some(rest) = code.strip_prefix("typedef struct ") {
                header.objects.push(rest.split(' ').next().unwrap().into());
            } else if let Some(name) = code.strip_prefix("typedef int32_t ") {
                let starred = doc.split_whitespace().find_map(|word| word.strip_suffix('*'));
                let prefix =
                    starred.unwrap_or_else(|| panic!("{name} names no SINEW_..._* constants")).into();
                header.enums.push(Enum { doc, name: name.into(), prefix, members: Vec::new() });
            } else if let Some(rest) = code.strip_prefix("typedef ") {
                header
                    .callbacks
                    .push(Function::parse(doc, &rest.replacen("(*", "", 1).replacen(")(", "(", 1)));
            } else if code.ends_with(')') {
                header.functions.push(Function::parse(doc, &code));
            } else {
                assert!(code.starts_with(['#', '}']) || code.starts_with("extern "), "unknown form: {code}");
            }
        }
        header
    }

    fn add_constant(&mut self, constant: Constant) {
        let owns = |owner: &&mut Enum| {
            constant.name.starts_with(&owner.prefix) || owner.doc.contains(&format!("{} or", constant.name))
        };
        match self.enums.last_mut().filter(owns) {
            Some(owner) => owner.members.push(constant),
            None => self.constants.push(constant),
        }
    }

    /// The function that fills a struct with its defaults. Those that have one are the descriptors.
    pub fn init_of(&self, name: &str) -> Option<&Function> {
        self.functions.iter().find(|function| function.is_init() && function.parameters[0].base == name)
    }

    pub fn is_object(&self, name: &str) -> bool {
        self.objects.iter().any(|object| object == name)
    }

    pub fn is_callback(&self, name: &str) -> bool {
        self.callbacks.iter().any(|callback| callback.head.name == name)
    }

    /// Whether a struct is unfit for safe code as it is, so that only `Native` has it in C's layout.
    pub fn is_hidden(&self, name: &str) -> bool {
        let points = |item: &Struct| item.name == name && item.fields.iter().any(|field| field.stars > 0);
        self.init_of(name).is_some() || self.structs.iter().any(points)
    }
}

/// The next comment and the code that it is about, on one line and without its semicolon.
fn next_statement<'a>(lines: &mut impl Iterator<Item = &'a str>) -> Option<(String, String)> {
    let (mut doc, mut code) = (Vec::new(), Vec::new());
    for line in lines {
        if let Some(text) = line.strip_prefix("///") {
            doc.push(text.trim());
        } else if !line.is_empty() && !line.starts_with("//") {
            code.push(line.trim_end_matches(';'));
            if !line.ends_with([',', '(']) {
                return Some((doc.join("\n"), code.join(" ")));
            }
        }
    }
    None
}

impl Struct {
    fn parse<'a>(doc: String, lines: &mut impl Iterator<Item = &'a str>) -> Self {
        let mut fields = Vec::new();
        loop {
            let (field_doc, code) = next_statement(lines).unwrap();
            match code.strip_prefix("} ") {
                Some(name) => return Self { doc, name: name.into(), fields },
                None => fields.push(Variable::parse(field_doc, &code)),
            }
        }
    }
}

impl Function {
    fn parse(doc: String, code: &str) -> Self {
        let (head, list) = code.trim_end_matches(')').split_once('(').unwrap();
        let parameters = list.split(',').filter(|text| *text != "void");
        let parameters = parameters.map(|text| Variable::parse(String::new(), text)).collect();
        Self { head: Variable::parse(doc, head), parameters }
    }

    pub fn is_init(&self) -> bool {
        self.head.name.ends_with("_init")
    }
}

impl Variable {
    fn parse(doc: String, code: &str) -> Self {
        let mut parts = code.split('[');
        let words: Vec<_> = parts.next().unwrap().split([' ', '*']).filter(|word| !word.is_empty()).collect();
        let length =
            parts.map(|part| part.trim_end_matches(']').parse::<usize>().unwrap()).reduce(|a, b| a * b);
        let (is_const, base, name) = match words[..] {
            ["const", base, name] => (true, base, name),
            [base, name] => (false, base, name),
            _ => panic!("unknown form: {code}"),
        };
        Self { doc, name: name.into(), base: base.into(), is_const, stars: code.matches('*').count(), length }
    }

    /// Whether it is a field for the ABI's sake, which means nothing to a host.
    pub fn is_bookkeeping(&self) -> bool {
        self.name == "struct_size" || self.name.starts_with("reserved")
    }

    pub fn is_flag(&self) -> bool {
        self.base == "uint32_t" && (self.doc.starts_with("1 if") || self.name.starts_with("has_"))
    }
}
