//! Diagrams over any category, their rigid homomorphisms, and the COLIMIT functor.
