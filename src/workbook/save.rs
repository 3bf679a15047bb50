//! Writes a workbook over its earlier text, so that all which has not changed stays as typed.
//!
//! The workbook that the earlier text stands for is compared with the present one, key by key, and
//! only what differs is changed in that text. So if the start rule becomes `line`, then
//! `start = 'sum' # not the default` becomes `start = "line" # not the default`, and no other line
//! is touched. The result is read back, and is used only if it gives the present workbook.

use std::fmt::Display;

use toml::Value;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike};

use super::Workbook;
use super::comments::comments_in;
use super::origins::origins;
use crate::source::Diagnostic;

impl Workbook {
    /// `earlier` is the text that this workbook was read from, if any.
    pub fn to_toml(&self, earlier: Option<&str>) -> Result<String, Diagnostic> {
        let fresh = toml::to_string(self).map_err(unwritable)?;
        let Some(earlier) = earlier else {
            return Ok(fresh);
        };
        match (earlier.parse(), toml::from_str(earlier)) {
            (Ok(document), Ok(old)) => self.written_over(document, &old, &fresh),
            _ => Ok(fresh),
        }
    }

    /// Changes `document`, which stands for `old`. `fresh` is this workbook written from nothing.
    fn written_over(
        &self,
        mut document: DocumentMut,
        old: &Self,
        fresh: &str,
    ) -> Result<String, Diagnostic> {
        let mut old = Value::try_from(old).map_err(unwritable)?;
        let new = Value::try_from(self).map_err(unwritable)?;
        let typed: Value = toml::from_str(&document.to_string()).map_err(unwritable)?;
        if typed.get("version") != new.get("version") {
            take_versioned_keys(&mut old, &typed);
        }
        let spelled: DocumentMut = fresh.parse().map_err(unwritable)?;
        let comments = comments_in(&document);
        merge(document.as_item_mut(), &old, &new, spelled.as_item());

        // A comment whose key is gone moves to the end.
        let kept = comments_in(&document);
        let orphans = as_lines(&without(comments, &kept));
        let merged = format!("{document}{orphans}");
        if toml::from_str::<Self>(&merged).is_ok_and(|read| read.means_same_as(self)) {
            return Ok(merged);
        }
        // The earlier layout cannot hold the new workbook, but its comments need not be lost.
        Ok(as_lines(&kept) + &orphans + fresh)
    }
}

/// Some keys are written otherwise in each version. Where that changes, they are compared as they
/// were typed, and not by what they meant.
fn take_versioned_keys(old: &mut Value, typed: &Value) {
    take_key(old, typed, "version");
    if let (Some(old), Some(typed)) = (old.get_mut("grammar"), typed.get("grammar")) {
        take_key(old, typed, "readers");
        take_key(old, typed, "skip_whitespace");
    }
}

fn take_key(table: &mut Value, from: &Value, key: &str) {
    let Some(table) = table.as_table_mut() else {
        return;
    };
    match from.get(key) {
        Some(value) => table.insert(key.to_owned(), value.clone()),
        None => table.remove(key),
    };
}

fn unwritable(error: impl Display) -> Diagnostic {
    Diagnostic::error(format!("the workbook cannot be written: {error}"))
}

/// What is left of `comments` when one is taken out for each of `kept`.
fn without(mut comments: Vec<String>, kept: &[String]) -> Vec<String> {
    for kept in kept {
        if let Some(at) = comments.iter().position(|comment| comment == kept) {
            comments.remove(at);
        }
    }
    comments
}

fn as_lines(comments: &[String]) -> String {
    comments
        .iter()
        .map(|comment| format!("{comment}\n"))
        .collect()
}

/// Changes `item` from `old` to `new`. `spelled` is `new` as a fresh document has it.
fn merge(item: &mut Item, old: &Value, new: &Value, spelled: &Item) {
    if old == new {
        return;
    }
    if let (Value::Table(old), Value::Table(new)) = (old, new)
        && let Some(table) = item.as_table_like_mut()
    {
        merge_tables(table, old, new, spelled);
    } else if let (Value::Array(old), Value::Array(new)) = (old, new)
        && let Some(spelled) = spelled.as_array_of_tables()
        && !old.is_empty()
    {
        merge_arrays_of_tables(item, old, new, spelled);
    } else {
        replace(item, spelled);
    }
}

fn merge_tables(table: &mut dyn TableLike, old: &toml::Table, new: &toml::Table, spelled: &Item) {
    for key in old.keys() {
        if !new.contains_key(key) {
            table.remove(key);
        }
    }
    let Some(spelled) = spelled.as_table_like() else {
        return;
    };
    for (key, spelled) in spelled.iter() {
        if let Some(item) = table.get_mut(key)
            && let Some(new) = new.get(key)
        {
            // A key that was typed with nothing in it is left out of `old`.
            let empty = empty_like(spelled);
            merge(item, old.get(key).unwrap_or(&empty), new, spelled);
        } else {
            table.insert(key, unplaced_item(spelled));
        }
    }
}

fn empty_like(item: &Item) -> Value {
    if item.is_table_like() {
        Value::Table(toml::Table::new())
    } else {
        Value::Array(Vec::new())
    }
}

/// For lists such as `[[tests]]`. An entry that was there keeps its text, wherever it is now, and
/// one that was edited keeps all but what has changed.
fn merge_arrays_of_tables(item: &mut Item, old: &[Value], new: &[Value], spelled: &ArrayOfTables) {
    let typed = std::mem::take(item)
        .into_array_of_tables()
        .unwrap_or_default();
    let mut merged = ArrayOfTables::new();
    for ((value, spelled), origin) in new.iter().zip(spelled).zip(origins(old, new)) {
        let Some((old, as_typed)) = origin.and_then(|at| old.get(at).zip(typed.get(at))) else {
            merged.push(unplaced_table(spelled));
            continue;
        };
        let mut table = as_typed.clone();
        if old != value
            && let (Value::Table(old), Value::Table(new)) = (old, value)
        {
            merge_tables(&mut table, old, new, &Item::Table(spelled.clone()));
        }
        merged.push(table);
    }
    place_in_order(&mut merged);
    *item = Item::ArrayOfTables(merged);
}

/// A table is written at its position in the document, whatever its place in a list. So the
/// entries' positions are handed out again, in order. A new entry shares that of its neighbour.
fn place_in_order(tables: &mut ArrayOfTables) {
    let mut positions: Vec<isize> = tables.iter().filter_map(Table::position).collect();
    positions.sort_unstable();
    let mut position = positions.first().copied();
    let mut positions = positions.into_iter();
    for table in tables.iter_mut() {
        if table.position().is_some() {
            position = positions.next();
        }
        place(table, position);
    }
}

/// Tables that share a position are written in their order, so sub-tables follow their own entry.
fn place(table: &mut Table, position: Option<isize>) {
    table.set_position(position);
    for inner in table.iter_mut().filter_map(|(_, item)| item.as_table_mut()) {
        place(inner, position);
    }
}

/// The spaces and the comment around a value stay.
fn replace(item: &mut Item, spelled: &Item) {
    let mut replacement = unplaced_item(spelled);
    if let (Some(old), Some(new)) = (item.as_value(), replacement.as_value_mut()) {
        *new.decor_mut() = old.decor().clone();
    }
    *item = replacement;
}

/// A copy that is written where it is put, not where it stood in its own document.
fn unplaced_item(item: &Item) -> Item {
    match item {
        Item::Table(table) => Item::Table(unplaced_table(table)),
        Item::ArrayOfTables(tables) => {
            Item::ArrayOfTables(tables.iter().map(unplaced_table).collect())
        }
        _ => item.clone(),
    }
}

fn unplaced_table(table: &Table) -> Table {
    table
        .iter()
        .map(|(key, item)| (key, unplaced_item(item)))
        .collect()
}
