//! One `#[test]` for each law.

use std::collections::BTreeSet;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

use super::Report;

/// Makes a module with one `#[test]` for each law of a category or functor.
///
/// `law_tests!(module: suite(value))` takes any list of [`laws`](crate::laws) but `naturality` as
/// its suite. The value is an expression, which may use the names in scope. A
/// [`Kit`](crate::kit::Kit) may follow, to change the settings. [Warnings](Report::warnings) go to
/// standard error, even if the tests pass.
///
/// ```
/// use category::kit::Kit;
/// use category::{FiniteSets, law_tests};
///
/// law_tests!(sets: category(FiniteSets));
/// law_tests!(gluing: finite_colimits(FiniteSets), Kit::new().cases(500));
/// ```
#[macro_export]
macro_rules! law_tests {
    ($module:ident : $suite:ident ( $value:expr ) $(,)?) => {
        $crate::law_tests!($module: $suite($value), $crate::kit::Kit::new());
    };
    ($module:ident : $suite:ident ( $value:expr ), $kit:expr $(,)?) => {
        #[cfg(test)]
        mod $module {
            #[allow(unused_imports)]
            use super::*;

            // A module of their own keeps the tests' names from hiding the user's.
            fn check_the_law(name: &str) {
                let value = $value;
                let laws = $crate::laws::$suite(&value).into_iter();
                let report = $kit.check(laws.filter(|law| law.name() == name));
                $crate::kit::__conclude(module_path!(), &report);
            }

            mod laws {
                $crate::__law_names!($suite, [$crate::__law_test]);
            }
        }
    };
}

/// Not public API: the end of each test of [`law_tests!`].
///
/// # Panics
/// If the report does not pass.
#[track_caller]
pub fn __conclude(module: &str, report: &Report) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    assert!(report.passed(), "\n{report}");
    for warning in report.warnings() {
        let line = format!("warning: in {module}, {warning}\n");
        if SAID.lock().unwrap_or_else(PoisonError::into_inner).insert(line.clone()) {
            // The test harness would swallow what `eprintln!` writes in a test that passes.
            _ = std::io::stderr().write_all(line.as_bytes());
        }
    }
}

/// Not public API: a part of [`law_tests!`].
#[doc(hidden)]
#[macro_export]
macro_rules! __law_test {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            super::check_the_law(stringify!($name));
        }
    )*};
}

/// Not public API: calls the macro `$then` with the names of a suite's laws.
#[doc(hidden)]
#[macro_export]
macro_rules! __law_names {
    (category, [$($then:tt)::+] $($more:ident)*) => {
        $($then)::+! { left_identity right_identity associativity $($more)* }
    };
    (strict_monoidal, [$($then:tt)::+] $($more:ident)*) => {
        $crate::__law_names! { category, [$($then)::+] tensor_left_unit tensor_right_unit
            tensor_associativity tensor_identity interchange $($more)* }
    };
    (symmetric, [$($then:tt)::+] $($more:ident)*) => {
        $crate::__law_names! { strict_monoidal, [$($then)::+] exchange_naturality exchange_involution
            exchange_tensor exchange_unit $($more)* }
    };
    (gs_monoidal, [$($then:tt)::+]) => {
        $crate::__law_names! { symmetric, [$($then)::+] duplicator_associativity duplicator_commutativity
            duplicator_counit duplicator_tensor terminator_tensor terminator_unit duplicator_unit
            run_agrees }
    };
    (functor, [$($then:tt)::+] $($more:ident)*) => {
        $($then)::+! { keeps_ends keeps_identity keeps_composition $($more)* }
    };
    (gs_monoidal_functor, [$($then:tt)::+]) => {
        $crate::__law_names! { functor, [$($then)::+] keeps_unit keeps_tensor keeps_exchange
            keeps_duplicator keeps_terminator }
    };
    (order, [$($then:tt)::+] $($more:ident)*) => {
        $($then)::+! { order_reflexivity order_transitivity compose_monotone $($more)* }
    };
    (monoidal_order, [$($then:tt)::+]) => {
        $crate::__law_names! { order, [$($then)::+] tensor_monotone }
    };
    (initial_object, [$($then:tt)::+]) => { $($then)::+! { initial_universal } };
    (coproducts, [$($then:tt)::+]) => { $($then)::+! { coproduct_universal } };
    (coequalisers, [$($then:tt)::+]) => { $($then)::+! { coequaliser_commutes coequaliser_universal } };
    (pushouts, [$($then:tt)::+]) => { $($then)::+! { pushout_commutes pushout_universal } };
    (finite_colimits, [$($then:tt)::+]) => {
        $($then)::+! { initial_universal coproduct_universal coequaliser_commutes
            coequaliser_universal pushout_commutes pushout_universal colimit_commutes
            colimit_universal }
    };
    (pushout_complements, [$($then:tt)::+]) => {
        $($then)::+! { pushout_commutes pushout_universal complement_is_pushout gluing_condition
            complement_exists }
    };
}
