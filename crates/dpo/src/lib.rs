//! Semantics-preserving double-pushout rewriting of term graphs.
