//! The source folders of a Curry package, as the package manager `cypm` lays it out.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

const MANIFEST: &str = "package.json";

/// The sources of the package around an absolute `folder`, then those of its installed dependencies.
pub fn source_folders(folder: &Path) -> Vec<PathBuf> {
    let Some(package) = folder.ancestors().find(|ancestor| ancestor.join(MANIFEST).is_file()) else {
        return Vec::new();
    };
    let installed = fs::read_dir(package.join(".cpm").join("packages")).into_iter().flatten().flatten();
    // The embedded library stands in for `base`, whose external functions belong to other systems.
    let mut dependencies: Vec<PathBuf> = installed
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with("base-"))
        .map(|entry| entry.path())
        .collect();
    dependencies.sort();
    std::iter::once(package).chain(dependencies.iter().map(PathBuf::as_path)).flat_map(own_folders).collect()
}

fn own_folders(package: &Path) -> Vec<PathBuf> {
    let names = declared_folders(package).unwrap_or_else(|| vec!["src".to_owned()]);
    names.iter().map(|name| package.join(name)).collect()
}

/// A manifest that cannot be read may be another tool's, so it is no error.
fn declared_folders(package: &Path) -> Option<Vec<String>> {
    let text = super::decode::decode(&fs::read(package.join(MANIFEST)).ok()?).ok()?;
    let mut manifest: Value = serde_json::from_str(&text).ok()?;
    serde_json::from_value(manifest.get_mut("sourceDirs")?.take()).ok()
}
