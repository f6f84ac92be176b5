//! Writes a safe method for each function, from the pattern of its parameters. An object is held for the call, a
//! pointer with a count is a span, and the first output is returned.

use std::collections::BTreeMap;

use super::header::{Function, Header, Variable};
use super::names::{blittable, camel, counts, method, summary, type_name, width};

/// These follow no pattern, and are wrapped in Runtime/Core.
pub const BY_HAND: [&str; 17] = [
    "sinew_version",
    "sinew_check_version",
    "sinew_instruction_set",
    "sinew_last_error",
    "sinew_material_init_named",
    "sinew_material_name",
    "sinew_mesh_destroy",
    "sinew_mesh_load_from_memory",
    "sinew_asset_retain",
    "sinew_asset_release",
    "sinew_asset_cook",
    "sinew_asset_create_reduced",
    "sinew_world_create",
    "sinew_world_destroy",
    "sinew_read_pins",
    "sinew_world_take_background_work",
    "sinew_work_run",
];

/// These throw what a hook threw. They make nothing that the exception would lose.
const RETHROWING: [&str; 3] = ["sinew_world_step", "sinew_world_advance", "sinew_world_interpolate"];

pub fn generate(header: &Header) -> BTreeMap<String, String> {
    let mut classes = BTreeMap::<String, String>::new();
    for function in &header.functions {
        if !function.is_init() && !BY_HAND.contains(&function.head.name.as_str()) {
            let (class, name) = method(header, &function.head.name);
            let text = Method::new(header, function, &class).write(header, function, &name);
            *classes.entry(class).or_default() += &text;
        }
    }
    let file =
        |(class, body)| (format!("{class}.Methods"), format!("unsafe partial class {class} {{\n{body}}}"));
    classes.into_iter().map(file).collect()
}

#[derive(Default)]
struct Method {
    has_this: bool,
    is_generic: bool,
    parameters: Vec<String>,
    /// The `fixed` statements around the body.
    pins: String,
    before: String,
    arguments: Vec<String>,
    after: String,
    /// The type that it returns, and the value.
    result: Option<(String, String)>,
}

impl Method {
    fn new(header: &Header, function: &Function, class: &str) -> Self {
        assert_eq!(function.head.base, "SinewStatus", "wrap {} by hand", function.head.name);
        let mut method = Self::default();
        let mut rest = &function.parameters[..];
        while let [first, others @ ..] = rest {
            let is_this = method.arguments.is_empty() && first.stars == 1 && type_name(&first.base) == class;
            let taken = if is_this {
                method.has_this = true;
                let access = if first.is_const { "call.Read(this, null)" } else { "call.Change(this)" };
                method.arguments.push(access.into());
                0
            } else if first.is_const && first.stars == 1 || first.stars == 0 {
                method.input(header, first, others)
            } else {
                method.output(header, first, others)
            };
            rest = &others[taken..];
        }
        method
    }

    /// Adds what the library reads, and gives how many of the `next` parameters went with it.
    fn input(&mut self, header: &Header, it: &Variable, next: &[Variable]) -> usize {
        let (name, base) = (camel(&it.name), type_name(&it.base));
        let label = format!("nameof({name})");
        let is_counted = next.first().is_some_and(|count| counts(count, it));
        let (kind, argument) = if base == "void" {
            self.pin("byte", &name, &name);
            ("ReadOnlySpan<byte>".into(), format!("{name}At, {name}.Length"))
        } else if is_counted && header.is_hidden(&it.base) {
            (format!("params {base}[]"), format!("call.Lend({name}), {name}?.Length ?? 0"))
        } else if is_counted {
            self.pin(base, &name, &name);
            let count = format!("Call.Count({name}.Length, {}, {label})", width(it));
            (format!("ReadOnlySpan<{base}>"), format!("{name}At, {count}"))
        } else if base == "Vectors" {
            (base.into(), format!("{name}.Lend(call, {}, {label})", width(it)))
        } else if base == "VectorBuffer" {
            self.pin("byte", &name, &format!("{name}.Bytes"));
            (base.into(), format!("{name}.Lend({name}At, {})", width(it)))
        } else if it.base == "char" {
            ("string".into(), format!("call.Lend({name}, {label})"))
        } else if header.is_object(&it.base) {
            (base.into(), format!("call.Read({name}, {label})"))
        } else if header.is_hidden(&it.base) {
            self.before += &format!("var {name}Lent = Call.Given({name}, {label}).Lend(call);\n");
            (base.into(), format!("&{name}Lent"))
        } else {
            assert_eq!(it.stars, 0, "no pattern fits the parameter `{}`", it.name);
            (base.into(), name.clone())
        };
        self.parameters.push(format!("{kind} {name}"));
        self.arguments.push(argument);
        usize::from(is_counted || base == "void")
    }

    /// Adds what the library writes, and gives how many of the `next` parameters went with it.
    fn output(&mut self, header: &Header, it: &Variable, next: &[Variable]) -> usize {
        let (name, base) = (camel(&it.name), type_name(&it.base));
        let next: Vec<_> = next.iter().map(|it| it.name.as_str()).collect();
        match next[..] {
            ["size", ..] if base == "void" => {
                self.is_generic = true;
                self.parameters.push(format!("Span<T> {name}"));
                self.pin("byte", &name, &format!("MemoryMarshal.AsBytes({name})"));
                self.arguments.push(format!("{name}At, MemoryMarshal.AsBytes({name}).Length"));
                1
            }
            ["capacity", ..] | ["size", "capacity", ..] => {
                let size = if next[0] == "size" { format!("sizeof({base}), ") } else { String::new() };
                let share = if width(it) > 1 { format!(" / {}", width(it)) } else { String::new() };
                self.parameters.push(format!("Span<{base}> {name}"));
                self.pin(base, &name, &name);
                self.arguments.push(format!("{name}At, {size}{name}.Length{share}"));
                1 + usize::from(next[0] == "size")
            }
            _ => {
                let is_sized = next.first() == Some(&"size");
                self.single_output(header, it, is_sized);
                usize::from(is_sized)
            }
        }
    }

    fn single_output(&mut self, header: &Header, it: &Variable, is_sized: bool) {
        let (name, base) = (camel(&it.name), type_name(&it.base));
        let local = format!("{name}Got");
        let scope = if header.is_hidden(&it.base) { "Native." } else { "" };
        let held = format!("{scope}{}", blittable(header, it).strip_suffix('*').unwrap());
        self.before += &format!("{held} {local};\n");
        self.arguments.push(if is_sized { format!("&{local}, sizeof({held})") } else { format!("&{local}") });
        let (kind, value) = match it.base.as_str() {
            "char" => ("string", format!("Call.Text({local})")),
            object if header.is_object(object) && it.is_const => (base, format!("Lend({local})")),
            other if header.is_object(other) || header.is_hidden(other) => {
                (base, format!("new {base}({local})"))
            }
            _ => (base, local),
        };
        if self.result.is_none() {
            self.result = Some((kind.into(), value));
        } else {
            self.parameters.push(format!("out {kind} {name}"));
            self.after += &format!("{name} = {value};\n");
        }
    }

    fn pin(&mut self, kind: &str, name: &str, span: &str) {
        self.pins += &format!("fixed ({kind}* {name}At = &MemoryMarshal.GetReference({span}))\n");
    }

    fn write(self, header: &Header, function: &Function, name: &str) -> String {
        let Self { pins, before, mut after, .. } = self;
        let symbol = function.head.name.as_str();
        if RETHROWING.contains(&symbol) {
            after += "hooks?.Rethrow();\n";
        }
        let (kind, ending) = self
            .result
            .map_or(("void".into(), String::new()), |(kind, value)| (kind, format!("return {value};\n")));
        let binding = if self.has_this { "" } else { "static " };
        let (generic, constraint) = if self.is_generic { ("<T>", " where T : struct") } else { ("", "") };
        let (parameters, arguments) = (self.parameters.join(", "), self.arguments.join(", "));
        format!(
            "{}public {binding}{kind} {name}{generic}({parameters}){constraint} {{\n\
             {pins}using (var call = Call.Begin()) {{\n\
             {before}call.Check(Native.{symbol}({arguments}));\n{after}{ending}}}\n}}\n\n",
            summary(header, &function.head.doc)
        )
    }
}
