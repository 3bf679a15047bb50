//! x
pub fn run(_: crate::files::Project, _: Option<&str>) -> Result<(), crate::source::Failure> {
    Ok(())
}
