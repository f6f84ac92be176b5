//! The C# for the header's names, types and comments, and what its arrays need that C's types do not say.

use super::header::{Header, Variable};

/// How many numbers make one entry of an array, by the array's name. A wrong figure would let the library pass
/// the array's end, so a new name has no default.
pub fn width(array: &Variable) -> usize {
    let holds_vectors = array.base.starts_with("SinewVector");
    if !holds_vectors && array.base.starts_with("Sinew") {
        return 1;
    }
    match (holds_vectors, array.name.as_str()) {
        (false, "activations" | "coordinates" | "frequencies" | "nodes" | "pins" | "regions" | "sources") => {
            1
        }
        (true, "distances" | "fills" | "heights" | "masses" | "paint") => 1,
        (false, "curve" | "segments") | (true, "uvs") => 2,
        (false, "triangles") => 3,
        (
            true,
            "fibres" | "forces" | "impulses" | "nodes" | "normals" | "points" | "poses" | "positions"
            | "shape" | "start" | "velocities",
        ) => 3,
        (false, "tets" | "texels") | (true, "tangents") => 4,
        (true, "strains" | "stresses") => 6,
        (false, "hexes") => 8,
        (true, "transforms") => 12,
        (_, name) => panic!("add the width of the array `{name}` to {}", file!()),
    }
}

/// The length that a descriptor's array must have, if it has no count of its own.
pub fn implied_length(array: &Variable) -> Option<&'static str> {
    match array.name.as_str() {
        "element_regions" => Some("native.TetCount + native.HexCount"),
        "bone_weights" => Some("native.Positions.Count"),
        _ => None,
    }
}

/// Whether `count` is the count of `array`, as `hex_count` is of `hexes` and `curve_count` of `curve`.
pub fn counts(count: &Variable, array: &Variable) -> bool {
    let plural = count.name.strip_suffix("_count").and_then(|one| array.name.strip_prefix(one));
    array.stars == 1 && matches!(plural, Some("s" | "es")) || array.length.is_some() && plural == Some("")
}

pub fn pascal(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..].to_lowercase()).collect()
}

pub fn camel(name: &str) -> String {
    name[..1].to_owned() + &pascal(name)[1..]
}

/// Unsigned counts and indices become signed, as C# and Unity have them. The bits are the same.
pub fn type_name(base: &str) -> &str {
    match base {
        "uint32_t" | "int32_t" => "int",
        "uint64_t" => "long",
        "uint16_t" => "ushort",
        "char" => "byte",
        "float" | "double" | "void" => base,
        _ => base.strip_prefix("Sinew").unwrap_or_else(|| panic!("unknown type: {base}")),
    }
}

/// The type that has a variable's layout in C.
pub fn blittable(header: &Header, variable: &Variable) -> String {
    let name = type_name(&variable.base);
    match variable.length {
        Some(length) => format!("{}Array{length}", pascal(name)),
        None if header.is_callback(&variable.base) => "IntPtr".into(),
        None if header.is_object(&variable.base) => format!("IntPtr{}", "*".repeat(variable.stars - 1)),
        None => format!("{name}{}", "*".repeat(variable.stars)),
    }
}

/// The class and the method for a function. Those of the things that a world owns are the world's.
pub fn method(header: &Header, function: &str) -> (String, String) {
    let words = function.strip_prefix("sinew_").unwrap();
    let (noun, verb) = words.split_once('_').unwrap_or((words, words));
    let (noun, verb) = (pascal(noun), pascal(verb));
    if header.is_object(&format!("Sinew{noun}")) || header.init_of(&format!("Sinew{noun}")).is_some() {
        (noun, verb)
    } else if header.structs.iter().any(|item| item.name == format!("Sinew{noun}Id")) {
        ("World".into(), if verb == "Add" { verb + &noun } else { verb })
    } else {
        ("Library".into(), pascal(words))
    }
}

/// Sentences about what the C# layer does itself.
const C_ONLY: [&str; 4] = ["sizeof", "`capacity` counts", "_init", "The string is the"];

/// A documentation comment with C# names, or nothing if there is nothing to say.
pub fn summary(header: &Header, doc: &str) -> String {
    let text = doc.replace('\n', " ");
    let sentences = text.split_inclusive(". ").filter(|text| !C_ONLY.iter().any(|mark| text.contains(mark)));
    let mut lines = Vec::<String>::new();
    for word in sentences.flat_map(str::split_whitespace).map(|word| translate(header, word)) {
        match lines.last_mut().filter(|line| line.len() + word.len() < 100) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word),
        }
    }
    match &lines[..] {
        [] => String::new(),
        [line] if line.len() < 85 => format!("/// <summary>{line}</summary>\n"),
        _ => format!("/// <summary>\n/// {}\n/// </summary>\n", lines.join("\n/// ")),
    }
}

fn translate(header: &Header, word: &str) -> String {
    let is_name = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '*';
    let mut text = String::new();
    for piece in word.split_inclusive(|letter| !is_name(letter)) {
        let name = piece.trim_end_matches(|letter| !is_name(letter));
        text += &rename(header, name);
        text += &piece[name.len()..].replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    }
    text
}

fn rename(header: &Header, name: &str) -> String {
    if name.starts_with("sinew_") {
        let (class, method) = method(header, name);
        return format!("{class}.{method}");
    }
    for owner in &header.enums {
        if name.strip_suffix('*') == Some(&owner.prefix) {
            return type_name(&owner.name).into();
        } else if owner.members.iter().any(|member| member.name == name) {
            return format!("{}.{}", type_name(&owner.name), member(&owner.prefix, name));
        }
    }
    match name.strip_prefix("Sinew").filter(|rest| !rest.is_empty()) {
        Some(rest) => rest.into(),
        None if name.starts_with("SINEW_") => format!("Constants.{}", member("SINEW_", name)),
        None => name.into(),
    }
}

/// The name of a macro within its enum or class.
pub fn member(prefix: &str, name: &str) -> String {
    pascal(name.strip_prefix(prefix).or(name.strip_prefix("SINEW_")).unwrap())
}
