//! The settings that the environment gives.

/// The number in an environment variable, if it is set and not blank. The error is its name.
pub(super) fn variable<T: std::str::FromStr>(
    name: &'static str,
) -> Result<Option<T>, &'static str> {
    let text = std::env::var_os(name).unwrap_or_default();
    match text.to_str().ok_or(name)?.trim() {
        "" => Ok(None),
        text => text.replace('_', "").parse().map(Some).map_err(|_| name),
    }
}

/// What to tell the user about a variable that holds no number.
pub(super) fn complaint(name: &str) -> String {
    let text = std::env::var_os(name).unwrap_or_default();
    format!(
        "no law was tested, since {name}={} is not a whole number such as 10_000",
        text.display()
    )
}
