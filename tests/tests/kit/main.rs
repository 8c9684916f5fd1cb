//! The tests of the kit and of the short ways. Each category compiles the laws anew, so they have a
//! binary of their own, and `suite` builds without them.

mod cocomplete;
mod effects;
mod rare;
mod reports;
#[allow(dead_code, reason = "`suite` uses the rest")]
#[path = "../suite/support.rs"]
mod support;
