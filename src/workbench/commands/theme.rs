//! Choosing a theme. The screen has the look of the marked one, and the chosen one is remembered.

use crate::source::Failure;
use crate::workbench::config;
use crate::workbench::model::Model;
use crate::workbench::popups::{Choice, Picker};
use crate::workbench::theme::Theme;

pub fn pick(model: &mut Model) {
    let folder = model.config.folder.clone();
    let load_all = move || {
        let folder = folder.as_deref();
        let load = |name: String| (Theme::load(&name, folder), name);
        Theme::names(folder).into_iter().map(load).collect()
    };
    model.on_disk(load_all, show);
}

fn show(model: &mut Model, themes: Vec<(Result<Theme, Failure>, String)>) {
    // On a slow disk, something else may have been opened meanwhile.
    if model.popup.is_some() {
        return;
    }
    let present = &model.config.theme_name;
    let at = themes.iter().position(|(_, name)| name == present);
    let choices = themes.into_iter().map(|(loaded, name)| {
        let tick = if name == *present { '✓' } else { ' ' };
        let label = format!("{tick} {name}");
        match loaded {
            Ok(theme) => {
                let preview = theme.clone();
                Choice::new(label, "", |model| adopt(model, name, theme)).previewing(preview)
            }
            Err(failure) => Choice::new(label, "has an error", move |model| {
                model.complain(failure.summary());
            }),
        }
    });
    let picker = Picker::new("Theme", choices).starting_at(at.unwrap_or_default());
    model.show(picker);
}

fn adopt(model: &mut Model, name: String, theme: Theme) {
    model.config.theme = theme;
    model.config.theme_name.clone_from(&name);
    let Some(folder) = model.config.folder.clone() else {
        return model.say("The theme holds until you quit, as there is no config folder.");
    };
    let remember = move || config::remember_theme(&folder, &name);
    model.on_disk(remember, |model, outcome| match outcome {
        Ok(path) => model.say(format!("The theme is remembered in {}.", path.display())),
        Err(error) => {
            let why = error.summary();
            model.complain(format!("The theme holds only until you quit: {why}."));
        }
    });
}
