//! Generates `include/sinew.h`, one section for each topic, and checks the committed copy against that.

use std::collections::BTreeSet;

use cbindgen::{Builder, Config};

use crate::{in_repository, read};

const HEADER: &str = "include/sinew.h";
const TOPICS: &str = "src/capi/topics";
const WRITE: &str = "SINEW_WRITE_HEADER";

#[test]
fn header_is_current() {
    let generated = generate();
    if std::env::var_os(WRITE).is_some() {
        std::fs::write(in_repository(HEADER), &generated).unwrap();
    }
    assert!(
        read(HEADER).lines().eq(generated.lines()),
        "{HEADER} is stale: run `{WRITE}=1 cargo test --test c_api header_is_current`"
    );
}

#[test]
fn header_is_ascii_and_gives_every_function_a_thread_rule() {
    let header = read(HEADER);
    assert!(header.is_ascii(), "some compilers read a header in the system's code page");
    let rules = header.lines().filter(|line| line.starts_with("/// Threads: "));
    assert_eq!(rules.count(), functions().len());
}

#[test]
fn c_tests_call_every_function() {
    let files = std::fs::read_dir(in_repository("tests/c")).unwrap();
    let tests: String = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let missing: Vec<_> =
        functions().into_iter().filter(|name| !tests.contains(&format!("{name}("))).collect();
    assert!(missing.is_empty(), "tests/c never calls {missing:?}");
}

/// The names of the functions that the committed header declares.
pub fn functions() -> BTreeSet<String> {
    let header = read(HEADER);
    let code = header.lines().filter(|line| !line.trim_start().starts_with("//"));
    code.filter_map(|line| Some(first_word(&line[line.find("sinew_")?..]))).collect()
}

fn generate() -> String {
    let mut config = Config::from_file(in_repository("cbindgen.toml")).unwrap();
    let (opening, closing) = (config.header.take().unwrap(), config.trailer.take().unwrap());
    let topics = declared(&read(&format!("{TOPICS}/mod.rs")), &["mod ", "pub mod "]);
    let sections = topics.iter().map(|topic| section(&format!("{TOPICS}/{topic}.rs"), config.clone()));
    [opening].into_iter().chain(sections).chain([closing]).collect::<Vec<_>>().join("\n")
}

/// The file's own comment as a heading, then its declarations in the file's order.
fn section(path: &str, mut config: Config) -> String {
    let source = read(path);
    let rule = format!("// {}\n", "=".repeat(config.line_length - 3));
    let comment = source.lines().map_while(|line| line.strip_prefix("//!"));
    let heading: String =
        comment.filter(|line| !line.contains("```")).map(|line| format!("//{line}\n")).collect();

    config.export.include = declared(&source, &["pub struct ", "pub type "]);
    let mut output = Vec::new();
    Builder::new().with_config(config).with_src(in_repository(path)).generate().unwrap().write(&mut output);
    let output = String::from_utf8(output).unwrap();

    let order = declared(&source, &RUST_ITEMS);
    let mut items: Vec<_> = output.trim().split("\n\n").collect();
    items.sort_by_key(|item| order.iter().position(|name| *name == c_name(item)).expect(item));
    format!("{rule}{heading}{rule}\n{}\n", items.join("\n\n"))
}

const RUST_ITEMS: [&str; 5] =
    ["pub const ", "pub type ", "pub struct ", "pub extern \"C\" fn ", "pub unsafe extern \"C\" fn "];

/// The names that follow any of `keywords` at the start of a line.
fn declared(source: &str, keywords: &[&str]) -> Vec<String> {
    let name = |line: &str| keywords.iter().find_map(|keyword| line.strip_prefix(keyword)).map(first_word);
    source.lines().filter_map(name).collect()
}

/// The name that a macro, a typedef or a prototype declares.
fn c_name(item: &str) -> String {
    let code: String = item.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    match code.strip_prefix("#define ").or(code.split_once("(*").map(|(_, name)| name)) {
        Some(definition) => first_word(definition),
        None => words(code.split('(').next().unwrap()).next_back().unwrap().to_owned(),
    }
}

fn first_word(text: &str) -> String {
    words(text).next().unwrap().to_owned()
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty())
}
