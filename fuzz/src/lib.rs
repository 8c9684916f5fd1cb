//! What the fuzz targets share.

use tgdpo::formats::{Source, Theory};

/// Reads one file. An error must print without a panic too.
pub fn read(name: &str, bytes: &[u8]) -> Option<Theory> {
    Theory::read([Source::new(name, bytes)]).inspect_err(|error| drop(error.to_string())).ok()
}
