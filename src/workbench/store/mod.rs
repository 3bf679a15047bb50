//! Takes documents to and from the disk.
//!
//! Each job here is a chain: it looks at the model, hands plain data to the thread for files with
//! `Model::on_disk`, and goes on when the result has come back. A save, for example, is
//!
//! ```text
//! look at the open files ─▶ ask, if another program has changed one ─▶ write ─▶ mark as saved
//!    (thread for files)                    (here)              (thread for files)   (here)
//! ```
//!
//! What is marked as saved is the text that was written, not the text as it stands by then.

mod exports;
mod grammar_file;
mod opening;
mod recovery;
mod reloading;
mod saving;
mod target;
mod watching;
mod workbook_file;

pub use exports::{ParserExport, TextFile};
pub use grammar_file::GrammarFile;
pub use opening::{ask_to_open, ask_to_open_text, open_builtin, open_new};
pub use recovery::offer;
pub use saving::{guard, save, save_text};
pub use target::{PathRequest, Target, ask_for_path, export};
pub use watching::{check_deadline, check_if_due, notice_change, watch};
pub use workbook_file::WorkbookFile;
