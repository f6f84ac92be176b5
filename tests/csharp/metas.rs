//! Checks that each file and folder that Unity sees has a `.meta` with a GUID of its own. Unity ignores a file of
//! an installed package that has none, and scenes refer to scripts by those GUIDs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::{is_writing, keep_current, read};

pub fn check(package: &Path) {
    let mut guids = BTreeSet::new();
    for path in entries(package) {
        if path.extension().is_some_and(|extension| extension == "meta") {
            assert!(path.with_extension("").exists(), "{} belongs to no file", path.display());
            continue;
        }
        let meta = PathBuf::from(format!("{}.meta", path.display()));
        // The GUID of one that exists stays, so a file keeps it when both are moved.
        let kept = meta.exists().then(|| read(&meta));
        let kept = kept.as_ref().and_then(|text| text.lines().find_map(|line| line.strip_prefix("guid: ")));
        let guid = kept.map_or_else(|| new_guid(path.strip_prefix(package).unwrap()), str::to_owned);
        assert!(guid.len() == 32 && u128::from_str_radix(&guid, 16).is_ok(), "{}: bad GUID", meta.display());
        if !meta.exists() || is_writing() {
            let folder = if path.is_dir() { "folderAsset: yes\n" } else { "" };
            let importer = importer(&path);
            let settings = "  externalObjects: {}\n  userData:\n  assetBundleName:\n  assetBundleVariant:\n";
            keep_current(
                &meta,
                &format!("fileFormatVersion: 2\nguid: {guid}\n{folder}{importer}:\n{settings}"),
            );
        }
        assert!(guids.insert(guid), "{} has the GUID of another", meta.display());
    }
}

/// All that Unity imports below a folder, with the samples that it imports on request.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        // Tools~/add-library writes the plugins with their own.
        let is_seen = !name.starts_with('.') && !name.ends_with('~') && !name.starts_with("Plugins");
        if entry.path().is_dir() && (is_seen || name == "Samples~") {
            found.extend(entries(&entry.path()));
        }
        found.extend(is_seen.then(|| entry.path()));
    }
    found
}

fn importer(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("cs") => "MonoImporter",
        Some("asmdef") => "AssemblyDefinitionImporter",
        Some("json") => "PackageManifestImporter",
        Some("md") => "TextScriptImporter",
        _ => "DefaultImporter",
    }
}

/// The 128-bit FNV-1a hash of the path within the package.
fn new_guid(path: &Path) -> String {
    let name = format!("sinew/{}", path.display()).replace('\\', "/");
    let mix = |hash: u128, byte| (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b);
    format!("{:032x}", name.bytes().fold(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d, mix))
}
