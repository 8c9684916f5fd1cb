//! Hypergraphs, matchings and colimits.
//!
//! So far a graph was a *morphism*. To rewrite, we need a second category, in which graphs are the
//! *objects*.
//!
//! # Hypergraphs
//!
//! Halfway through a step, a graph has holes: nodes that nothing produces. So the objects are
//! directed hypergraphs, [`Dhg`]s, which may have holes, cycles, and nodes with two producers. The
//! simplest is [`⊥(i,j)`](Dhg::bottom), a bare interface. This is `⊥(2,1)`:
//!
#![doc = pictures!("bottom")]
//!
//! # Matchings
//!
//! A [`Matching`] sends nodes to nodes and edges to edges, and keeps labels and connections. It
//! ignores inputs and outputs, so it finds one graph *inside* another. The image is drawn heavy.
//!
#![doc = pictures!("matching")]
//!
//! A [`Homomorphism`](termgraph::Homomorphism) is a matching that also keeps the inputs and the
//! outputs.
//!
//! ```
//! use tgdpo::dpo::matchings;
//! use tgdpo::prelude::*;
//! use tgdpo::termgraph::Homomorphism;
//!
//! let f = TermGraph::generator(Symbol::new("f", (1, 1)));
//! let found: Vec<Matching> = matchings(&f, &(f.clone() >> f.clone())).collect();
//! assert_eq!(found.len(), 2);
//! assert!(Homomorphism::new(found[0].clone()).is_err());
//! ```
//!
//! # Colimits glue
//!
//! The category [`Matchings`] has all finite colimits. A coproduct puts graphs side by side, and a
//! pushout glues two along a common part. So `⊗` and `;` are colimits:
//!
//! ```text
//! id_1 ──input──▶ g
//!  │output        │
//!  ▼              ▼
//!  f ──────────▶ f ; g
//! ```
//!
//! A colimit is a [`Cocone`](category::Cocone): a graph, with a leg into it from each piece.
//! Matchings ignore inputs and outputs, so you choose those along the legs.
//!
//! ```
//! use tgdpo::prelude::*;
//!
//! let [f, g] = ["f", "g"].map(|name| TermGraph::generator(Symbol::new(name, (1, 1))));
//! let c = Matchings::new();
//! let (output, input) = (Matching::picking(&f, f.outputs())?, Matching::picking(&g, g.inputs())?);
//! let pushout = c.pushout(&output, &input)?;
//!
//! let [from_f, from_g] = pushout.legs() else { unreachable!() };
//! let glued = pushout.apex().with_interface(from_f.inputs(), from_g.outputs())?;
//! assert_eq!(TermGraph::from_dhg(&glued)?.0, f.clone() >> g.clone());
//!
//! // Gluing the two outputs gives a hypergraph that is no term graph.
//! let clash = c.pushout(&output, &Matching::picking(&g, g.outputs())?)?;
//! assert_eq!(TermGraph::from_dhg(clash.apex()).unwrap_err().to_string(), "n1 is a result of both e0 and e1");
//!
//! // A pushout complement undoes a pushout: it takes f out again, and leaves g.
//! let (_, rest) = c.pushout_complement(&output, from_f)?;
//! assert_eq!(rest.source().edge_count(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Next: [rules and the double pushout](super::_6_double_pushouts).

#[cfg(doc)]
use crate::prelude::*;
