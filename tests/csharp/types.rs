//! Writes the public types. A struct without pointers keeps C's layout. A descriptor becomes a class that starts
//! with the library's defaults, and holds arrays in place of pointers and counts.

use std::collections::BTreeMap;

use super::header::{Header, Struct, Variable};
use super::names::{blittable, camel, counts, implied_length, member, pascal, summary, type_name, width};

pub fn generate(header: &Header) -> [(String, String); 3] {
    let plain = header.structs.iter().filter(|item| !header.is_hidden(&item.name));
    let plain: String = plain.map(|item| plain_struct(header, item)).collect();
    let descriptors = header.structs.iter().filter(|item| header.init_of(&item.name).is_some());
    [
        ("Constants".into(), constants(header)),
        ("Structs".into(), plain + &inline_arrays(header)),
        ("Descriptors".into(), descriptors.map(|item| descriptor(header, item)).collect()),
    ]
}

fn constants(header: &Header) -> String {
    let mut text =
        "/// <summary>Versions, limits and marks.</summary>\npublic static class Constants {\n".to_owned();
    for constant in &header.constants {
        let (kind, value) = match constant.value.as_str() {
            "UINT32_MAX" | "4294967295" => ("int", "-1"),
            value => (if value.parse::<i32>().is_ok() { "int" } else { "double" }, value),
        };
        text += &summary(header, &constant.doc);
        text += &format!("public const {kind} {} = {value};\n", member("SINEW_", &constant.name));
    }
    for owner in &header.enums {
        text += &format!("}}\n\n{}public enum {} {{\n", summary(header, &owner.doc), type_name(&owner.name));
        for constant in &owner.members {
            text += &summary(header, &constant.doc);
            text += &format!("{} = {},\n", member(&owner.prefix, &constant.name), constant.value);
        }
    }
    text + "}"
}

fn plain_struct(header: &Header, item: &Struct) -> String {
    let name = type_name(&item.name);
    let is_id = name.ends_with("Id");
    let mut text = summary(header, &item.doc) + "[StructLayout(LayoutKind.Sequential)]\n";
    let interface = if is_id { format!(" : IEquatable<{name}>") } else { String::new() };
    text += &format!("public partial struct {name}{interface} {{\n");
    let (mut parameters, mut assignments) = (Vec::new(), String::new());
    for field in &item.fields {
        let (kind, public, private) = (blittable(header, field), pascal(&field.name), camel(&field.name));
        let doc = summary(header, &field.doc);
        if field.is_bookkeeping() {
            text += &format!("{kind} {private};\n");
        } else if field.is_flag() {
            text +=
                &format!("{kind} {private};\n{}public bool {public} => {private} != 0;\n", flag_doc(&doc));
        } else {
            text += &format!("{doc}public {kind} {public};\n");
            parameters.push(format!("{kind} {private}"));
            assignments += &format!("{public} = {private};\n");
        }
    }
    if is_id {
        text += &format!(
            "\npublic bool IsNull => Bits == 0;\npublic bool Equals({name} other) => Bits == other.Bits;\n\
             public override bool Equals(object other) => other is {name} && Equals(({name})other);\n\
             public override int GetHashCode() => Bits.GetHashCode();\n\
             public static bool operator ==({name} a, {name} b) => a.Bits == b.Bits;\n\
             public static bool operator !=({name} a, {name} b) => a.Bits != b.Bits;\n"
        );
    } else if item.fields[0].name != "struct_size" {
        text += &format!("\npublic {name}({}) : this() {{\n{assignments}}}\n", parameters.join(", "));
    }
    text + "}\n\n"
}

fn flag_doc(doc: &str) -> String {
    let doc = doc.replacen("1 if", "Whether", 1).replace(", else 0", "");
    doc.replace("Default: 1", "Default: true").replace("Default: 0", "Default: false")
}

/// C's arrays within structs. C#'s own fixed buffers would make each of their users unsafe.
fn inline_arrays(header: &Header) -> String {
    let mut arrays = BTreeMap::<_, bool>::new();
    for item in &header.structs {
        for (field, length) in item.fields.iter().filter_map(|it| Some((it, it.length?))) {
            let is_public =
                arrays.entry((length, blittable(header, field), type_name(&field.base))).or_default();
            *is_public |= !item.fields.iter().any(|count| counts(count, field));
        }
    }
    let mut text = String::new();
    for ((length, name, kind), is_public) in arrays {
        let each = |form: &str, separator: &str| {
            (0..length).map(|at| form.replace('#', &at.to_string())).collect::<Vec<_>>().join(separator)
        };
        let (fields, parameters) = (each("at#", ", "), each(&format!("{kind} at#"), ", "));
        if !is_public {
            text += &format!(
                "[StructLayout(LayoutKind.Sequential)]\ninternal unsafe struct {name} {{\n\
                 fixed {kind} numbers[{length}];\n}}\n\n"
            );
            continue;
        }
        let assignments = each("this.at# = at#;", "\n");
        let index = format!("Call.Index(index, {length})");
        text += &format!(
            "/// <summary>{length} numbers, held by value.</summary>\n[StructLayout(LayoutKind.Sequential)]\n\
             public struct {name} {{\n{kind} {fields};\n\npublic {name}({parameters}) {{\n{assignments}\n}}\n\n\
             public unsafe {kind} this[int index] {{\n\
             get {{ fixed ({kind}* first = &at0) return first[{index}]; }}\n\
             set {{ fixed ({kind}* first = &at0) first[{index}] = value; }}\n}}\n}}\n\n"
        );
    }
    text
}

fn descriptor(header: &Header, item: &Struct) -> String {
    let (name, init) = (type_name(&item.name), &header.init_of(&item.name).unwrap().head.name);
    let (mut fields, mut reads, mut writes, mut last_writes) = <(String, String, String, String)>::default();
    for field in item.fields.iter().filter(|field| is_shown(header, item, field)) {
        let (public, base) = (pascal(&field.name), type_name(&field.base));
        let label = format!("nameof({public})");
        let mut doc = summary(header, &field.doc);
        let count = item.fields.iter().find(|count| counts(count, field));
        if let (Some(count), Some(length)) = (count, field.length) {
            // A table within the struct, of which only the counted rows are shown.
            let (count, width) = (pascal(&count.name), width(field));
            let table = format!("({base}*)&native.{public}");
            fields += &format!("{doc}public {base}[,] {public};\n");
            reads += &format!("{public} = Call.Rows({table}, native.{count}, {width});\n");
            writes += &format!(
                "native.{count} = Call.Fill({table}, {}, {width}, {public}, {label});\n",
                length / width
            );
            continue;
        }
        let (kind, value) = if let Some(count) = count {
            let (count, width) = (pascal(&count.name), width(field));
            writes += &format!("native.{count} = Call.Count({public}?.Length ?? 0, {width}, {label});\n");
            let lent = if header.is_hidden(&field.base) {
                format!("call.Lend({public})")
            } else {
                format!("({base}*)call.Pin({public})")
            };
            (format!("{base}[]"), lent)
        } else if let Some(length) = implied_length(field) {
            last_writes += &format!("native.{public} = ({base}*)call.Pin({public}, {length}, {label});\n");
            fields += &format!("{doc}public {base}[] {public};\n");
            continue;
        } else if base == "Vectors" {
            (base.into(), format!("{public}.Lend(call, {}, {label})", width(field)))
        } else if header.is_object(&field.base) {
            (base.into(), format!("{public} == null ? IntPtr.Zero : call.Read({public}, {label})"))
        } else if field.stars > 0 {
            assert!(!field.name.ends_with('s'), "the array `{}` has no count or implied length", field.name);
            (
                format!("{base}?"),
                format!("{public} == null ? null : ({base}*)call.Pin(new[] {{ {public}.Value }})"),
            )
        } else if field.is_flag() {
            reads += &format!("{public} = native.{public} != 0;\n");
            doc = flag_doc(&doc);
            ("bool".into(), format!("{public} ? 1 : 0"))
        } else {
            reads += &format!("{public} = native.{public};\n");
            (blittable(header, field), public.clone())
        };
        fields += &format!("{doc}public {kind} {public};\n");
        writes += &format!("native.{public} = {value};\n");
    }
    format!(
        "{}public sealed unsafe partial class {name} {{\n{fields}\n\
         /// <summary>Starts with the defaults.</summary>\npublic {name}() : this(Defaults()) {{ }}\n\n\
         internal {name}(Native.{name} native) {{\n{reads}}}\n\n\
         internal Native.{name} Lend(Call call) {{\n\
         var native = new Native.{name} {{ StructSize = sizeof(Native.{name}) }};\n\
         {writes}{last_writes}return native;\n}}\n\n\
         static Native.{name} Defaults() {{\nNative.{name} native;\n\
         using (var call = Call.Begin()) call.Check(Native.{init}(&native, sizeof(Native.{name})));\n\
         return native;\n}}\n}}\n\n",
        summary(header, &item.doc)
    )
}

/// Counts come from their arrays, and Hooks.cs fills in callbacks and their contexts.
fn is_shown(header: &Header, item: &Struct, field: &Variable) -> bool {
    let is_hook = header.is_callback(&field.base) || field.base == "void";
    !field.is_bookkeeping() && !is_hook && !item.fields.iter().any(|array| counts(field, array))
}
