//! Writes the internal class `Native`: the P/Invoke declarations, and the structs that hold pointers.

use super::header::{Function, Header};
use super::names::{blittable, camel, pascal, type_name};

const OPENING: &str = r#"internal static unsafe class Native {
#if (UNITY_IOS || UNITY_TVOS || UNITY_VISIONOS) && !UNITY_EDITOR
internal const string Name = "__Internal";
#else
internal const string Name = "sinew";
#endif

"#;

pub fn generate(header: &Header) -> String {
    let mut text = OPENING.to_owned();
    for item in header.structs.iter().filter(|item| header.is_hidden(&item.name)) {
        text +=
            &format!("[StructLayout(LayoutKind.Sequential)]\ninternal struct {} {{\n", type_name(&item.name));
        for field in &item.fields {
            text += &format!("public {} {};\n", blittable(header, field), pascal(&field.name));
        }
        text += "}\n\n";
    }
    for callback in &header.callbacks {
        let signature = signature(header, callback, type_name(&callback.head.name));
        text += &format!(
            "[UnmanagedFunctionPointer(CallingConvention.Cdecl)]\ninternal delegate {signature};\n\n"
        );
    }
    for function in &header.functions {
        text += "[DllImport(Name, CallingConvention = CallingConvention.Cdecl, ExactSpelling = true)]\n";
        text += &format!("internal static extern {};\n\n", signature(header, function, &function.head.name));
    }
    text + "}"
}

fn signature(header: &Header, function: &Function, name: &str) -> String {
    let parameters = function.parameters.iter();
    let list: Vec<_> =
        parameters.map(|it| format!("{} {}", blittable(header, it), camel(&it.name))).collect();
    format!("{} {name}({})", blittable(header, &function.head), list.join(", "))
}
