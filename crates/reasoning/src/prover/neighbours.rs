//! The graphs that are one step away.

use termgraph::{Label, TermGraph};

use super::Prover;
use super::choices::Choices;
use super::digest::Labels;
use super::sites::Host;

impl<L: Label> Prover<L> {
    /// Whether a step that puts in no more edges than it matches gives a graph that, once tidied,
    /// is `wanted`. It gives up after `tries` matches.
    pub(crate) fn steps_down_to(
        &self,
        graph: &TermGraph<L>,
        tries: usize,
        wanted: impl Fn(&TermGraph<L>) -> bool,
    ) -> bool {
        let (host, labels) = (&Host::new(graph), Labels::of(graph));
        let patterns = self.patterns.iter().filter(|pattern| {
            labels.may_include(pattern.labels)
                && pattern.equation.right().edge_count() <= pattern.side.edge_count()
        });
        let sites = patterns.flat_map(|pattern| {
            let mut choices = Choices::default();
            std::iter::from_fn(move || {
                (!choices.is_done()).then(|| (pattern, host.try_site(pattern, &mut choices)))
            })
        });
        sites
            .take(tries)
            .filter_map(|(pattern, site)| site?.replace(graph, pattern.equation.right()))
            .any(|next| wanted(&next.tidied()))
    }
}
