//! Writes a workbook over its earlier text, so that all which has not changed stays as it was typed.

use toml::Value;
use toml_edit::visit::{self, Visit};
use toml_edit::{Decor, DocumentMut, Item, RawString, TableLike};

use super::Workbook;
use crate::source::Diagnostic;

impl Workbook {
    /// `earlier` is the text that this workbook was read from, if any.
    pub fn to_toml(&self, earlier: Option<&str>) -> Result<String, Diagnostic> {
        let unwritable = |error: &dyn std::fmt::Display| {
            Diagnostic::error(format!("the workbook cannot be written: {error}"))
        };
        let fresh = toml::to_string(self).map_err(|error| unwritable(&error))?;
        let old = earlier.and_then(|text| {
            Some((
                text.parse::<DocumentMut>().ok()?,
                toml::from_str::<Self>(text).ok()?,
            ))
        });
        let Some((mut document, old)) = old else {
            return Ok(fresh);
        };
        let values =
            |workbook: &Self| Value::try_from(workbook).map_err(|error| unwritable(&error));
        let mut comments = Comments::of(&document);
        let written = fresh
            .parse::<DocumentMut>()
            .map_err(|error| unwritable(&error))?;
        merge(
            document.as_item_mut(),
            &values(&old)?,
            &values(self)?,
            written.as_item(),
        );
        // A comment whose key is gone moves to the end.
        for kept in Comments::of(&document) {
            comments
                .iter()
                .position(|comment| *comment == kept)
                .map(|at| comments.remove(at));
        }
        let merged = comments.iter().fold(document.to_string(), |text, comment| {
            format!("{text}{comment}\n")
        });
        let is_same = toml::from_str::<Self>(&merged).is_ok_and(|read| read == *self);
        Ok(if is_same {
            merged
        } else {
            Comments::of(&document)
                .iter()
                .chain(&comments)
                .fold(String::new(), |all, comment| all + comment + "\n")
                + &fresh
        })
    }
}

/// Changes `place` from `old` to `new`, whose plain spelling is `written`.
fn merge(place: &mut Item, old: &Value, new: &Value, written: &Item) {
    match (old, new) {
        _ if old == new => {}
        (Value::Table(old), Value::Table(new)) if place.is_table_like() => {
            if let Some(table) = place.as_table_like_mut() {
                merge_tables(table, old, new, written);
            }
        }
        (Value::Array(old), Value::Array(new))
            if written.is_array_of_tables() && !old.is_empty() =>
        {
            let earlier = std::mem::take(place)
                .into_array_of_tables()
                .unwrap_or_default();
            let mut unused: Vec<_> = old.iter().zip(earlier).collect();
            let fresh = written.as_array_of_tables().into_iter().flatten();
            let entry = |(value, fresh): (&Value, &toml_edit::Table)| match unused
                .iter()
                .position(|(old, _)| *old == value)
            {
                Some(at) => unused.remove(at).1,
                None => unplaced(fresh),
            };
            *place = Item::ArrayOfTables(new.iter().zip(fresh).map(entry).collect());
        }
        _ => {
            let decor = place.as_value().map(|value| value.decor().clone());
            *place = unplaced_item(written);
            if let Some((value, decor)) = place.as_value_mut().zip(decor) {
                *value.decor_mut() = decor;
            }
        }
    }
}

fn merge_tables(table: &mut dyn TableLike, old: &toml::Table, new: &toml::Table, written: &Item) {
    old.keys()
        .filter(|key| !new.contains_key(*key))
        .for_each(|key| drop(table.remove(key)));
    for (key, written) in written
        .as_table_like()
        .into_iter()
        .flat_map(TableLike::iter)
    {
        let empty = if written.is_table_like() {
            Value::Table(toml::Table::new())
        } else {
            Value::Array(Vec::new())
        };
        match (table.get_mut(key), new.get(key)) {
            (Some(place), Some(new)) => merge(place, old.get(key).unwrap_or(&empty), new, written),
            _ => drop(table.insert(key, unplaced_item(written))),
        }
    }
}

/// A copy that is written where it is put, not where it stood in its own document.
fn unplaced(table: &toml_edit::Table) -> toml_edit::Table {
    table
        .iter()
        .map(|(key, item)| (key, unplaced_item(item)))
        .collect()
}

fn unplaced_item(item: &Item) -> Item {
    match item {
        Item::Table(table) => Item::Table(unplaced(table)),
        Item::ArrayOfTables(tables) => Item::ArrayOfTables(tables.iter().map(unplaced).collect()),
        _ => item.clone(),
    }
}

#[derive(Default)]
struct Comments(Vec<String>);

impl Comments {
    fn of(document: &DocumentMut) -> Vec<String> {
        let mut comments = Self::default();
        comments.visit_document(document);
        comments.add(Some(document.trailing()));
        comments.0
    }

    fn add(&mut self, space: Option<&RawString>) {
        let lines = space
            .and_then(RawString::as_str)
            .into_iter()
            .flat_map(str::lines)
            .map(str::trim);
        self.0.extend(
            lines
                .filter(|line| line.starts_with('#'))
                .map(str::to_owned),
        );
    }

    fn add_both(&mut self, decor: &Decor) {
        self.add(decor.prefix());
        self.add(decor.suffix());
    }
}

impl<'d> Visit<'d> for Comments {
    fn visit_table(&mut self, table: &'d toml_edit::Table) {
        self.add_both(table.decor());
        visit::visit_table(self, table);
    }

    fn visit_table_like(&mut self, table: &'d dyn TableLike) {
        table
            .iter()
            .filter_map(|(key, _)| table.key(key))
            .for_each(|key| self.add_both(key.leaf_decor()));
        visit::visit_table_like(self, table);
    }

    fn visit_value(&mut self, value: &'d toml_edit::Value) {
        self.add_both(value.decor());
        self.add(value.as_array().map(toml_edit::Array::trailing));
        visit::visit_value(self, value);
    }
}
