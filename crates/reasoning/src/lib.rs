//! Equations between term graphs, and what follows from them.
