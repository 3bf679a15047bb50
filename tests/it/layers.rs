//! The code map in `docs/architecture.md` is true.

use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => [path.with_extension("rs")]
            .into_iter()
            .filter(|file| file.is_file() && !file.ends_with("tests.rs"))
            .collect(),
    }
}

#[test]
fn each_module_uses_only_those_above_it() {
    let rows = include_str!("../../docs/architecture.md").lines();
    let modules: Vec<&str> = rows
        .filter_map(|row| Some(row.strip_prefix("| `")?.split_once('`')?.0))
        .collect();
    assert_eq!(modules.len(), 18);
    for (at, module) in modules.iter().enumerate() {
        let files = sources(
            &Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("src")
                .join(module),
        );
        assert!(!files.is_empty(), "{module}");
        for file in files {
            let code = std::fs::read_to_string(&file).unwrap();
            let below = modules[at + 1..]
                .iter()
                .find(|below| code.contains(&format!("crate::{below}::")));
            assert_eq!(below, None, "{}", file.display());
        }
    }
}
