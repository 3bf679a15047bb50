//! What the fuzz targets share. They use the public library alone.

use gramlab::{Error, Grammar};

/// Reads `source` in this notation, whatever it looks like.
pub fn read(notation: &str, source: &str) -> Result<Grammar, Error> {
    let source = toml::Value::from(source);
    Grammar::from_workbook(&format!(
        "version = 2\n[grammar]\nnotation = \"{notation}\"\nsource = {source}\n"
    ))
}
