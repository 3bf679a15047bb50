//! The file system, for the front ends: reading text, saving it safely, and opening what a user
//! names.

mod folder;
mod home;
mod links;
mod project;
mod reading;
mod stored;
mod system;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod writing;

pub use folder::Folder;
pub use home::Home;
pub use links::{has_hard_links, is_same, located, resolved, route};
pub use project::{Project, UNTITLED};
pub use reading::{read, read_stream};
pub use stored::Stored;
pub use system::{config_folder, random_seed, reason, state_folder};
pub use writing::{
    NewFile, is_regular, key_beside, unwritable, write, write_error, write_together,
};
