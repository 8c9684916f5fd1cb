//! Reachability, through ranks that never fall along a path.
//!
//! A path from one edge to another stays between their ranks, so a search is confined to that
//! band. It runs from both ends under a doubling budget, and costs about the smaller side. Repairs
//! leave ties, which widen the bands, so the ranks are made afresh once the searches have cost as
//! much as that does.

use super::store::{NONE, Store};

#[derive(Clone, Debug, Default)]
pub(super) struct Ranks {
    ranks: Vec<u32>,
    /// The number of the last search that met each edge.
    met: Vec<u32>,
    search: u32,
    found: Vec<u32>,
    /// Ports looked at in all, and when the ranks were last made.
    pub(super) work: u64,
    work_when_fresh: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

impl Ranks {
    pub(super) fn new(store: &Store) -> Self {
        let mut ranks = Self::default();
        ranks.refresh(store);
        ranks
    }

    pub(super) fn of(&self, edge: u32) -> u32 {
        self.ranks[edge as usize]
    }

    /// Ranks each edge by the longest path that ends in it.
    fn refresh(&mut self, store: &Store) {
        store.dependency_order(0).into_iter().for_each(|edge| self.place(store, edge));
        self.work_when_fresh = self.work;
    }

    /// Ranks an edge just below the producers of its arguments.
    pub(super) fn place(&mut self, store: &Store, edge: u32) {
        self.ranks.resize(store.edges.len(), 0);
        self.met.resize(store.edges.len(), 0);
        let above = store.arguments(edge).map(|node| self.of(store.producer(node)));
        self.ranks[edge as usize] = above.max().map_or(0, |rank| rank.saturating_add(1));
    }

    /// Gives `edge` the rank of its twin, if that is less, so that it can take the twin's users.
    pub(super) fn merge(&mut self, edge: u32, twin: u32) {
        self.ranks[edge as usize] = self.of(edge).min(self.of(twin));
    }

    /// Whether a path leads from `upper` down to `lower`, or they are one edge.
    #[inline]
    pub(super) fn reaches(&mut self, store: &Store, upper: u32, lower: u32) -> bool {
        upper == lower || self.of(upper) <= self.of(lower) && self.meet(store, &[upper], &[lower])
    }

    /// The same for any of `uppers` and any of `lowers`, both sorted, in one search.
    pub(super) fn any_reaches(&mut self, store: &Store, uppers: &[u32], lowers: &[u32]) -> bool {
        uppers.iter().any(|upper| lowers.binary_search(upper).is_ok())
            || self.meet(store, uppers, lowers)
    }

    /// Whether a path of at least one step joins the two sorted lists.
    fn meet(&mut self, store: &Store, uppers: &[u32], lowers: &[u32]) -> bool {
        if self.work - self.work_when_fresh > 8 * (store.edges.len() + store.live_ports) as u64 {
            self.refresh(store);
        }
        let least = uppers.iter().map(|&edge| self.of(edge)).min().unwrap_or(u32::MAX);
        let most = lowers.iter().map(|&edge| self.of(edge)).max().unwrap_or(0);
        least <= most && self.smaller_side(store, [lowers, uppers], [least, most], true).1
    }

    /// Restores the order after `edge` has taken over users whose ranks may be as low as `least`:
    /// it lifts what lies above the edge, or sinks what lies below.
    pub(super) fn repair(&mut self, store: &Store, edge: u32, least: u32) {
        let most = self.of(edge);
        if most > least {
            let rank = match self.smaller_side(store, [&[edge]; 2], [least + 1, most - 1], false).0
            {
                Direction::Up => least,
                Direction::Down => most,
            };
            self.found.iter().for_each(|&edge| self.ranks[edge as usize] = rank);
        }
    }

    /// Leaves in `found` what lies above `lowers` with a rank from `least`, or what lies below
    /// `uppers` with a rank up to `most`. If `stops`, a search ends when it meets the other starts.
    /// Gives the side, and whether they met.
    fn smaller_side(
        &mut self,
        store: &Store,
        [lowers, uppers]: [&[u32]; 2],
        [least, most]: [u32; 2],
        stops: bool,
    ) -> (Direction, bool) {
        let [up, down] = if stops { [uppers, lowers] } else { [&[][..]; 2] };
        let mut budget: u64 = 16;
        loop {
            if let Some(met) = self.explore(store, Direction::Up, [lowers, up], least, budget) {
                return (Direction::Up, met);
            }
            if let Some(met) = self.explore(store, Direction::Down, [uppers, down], most, budget) {
                return (Direction::Down, met);
            }
            budget *= 4;
        }
    }

    /// A breadth-first search within `bound`. It says whether it met a goal, or gives `None` if it
    /// runs out of budget.
    fn explore(
        &mut self,
        store: &Store,
        direction: Direction,
        [starts, goals]: [&[u32]; 2],
        bound: u32,
        budget: u64,
    ) -> Option<bool> {
        self.search = self.search.checked_add(1).unwrap_or_else(|| {
            self.met.fill(0);
            1
        });
        let limit = self.work + budget;
        self.found.clear();
        self.found.extend(starts);
        // Says whether the search is over: `Some(true)` at the goal, `None` out of budget.
        let visit = |this: &mut Self, edge: u32| {
            this.work += 1;
            let rank = this.of(edge);
            let is_within = if direction == Direction::Up { rank >= bound } else { rank <= bound };
            if is_within
                && std::mem::replace(&mut this.met[edge as usize], this.search) != this.search
            {
                this.found.push(edge);
            }
            (this.work <= limit).then(|| is_within && goals.binary_search(&edge).is_ok())
        };
        let mut next: usize = 0;
        while let Some(&edge) = self.found.get(next) {
            next += 1;
            if direction == Direction::Up {
                for node in store.arguments(edge) {
                    if visit(self, store.producer(node))? {
                        return Some(true);
                    }
                }
                continue;
            }
            for mut port in store.results(edge).map(|node| store.first_use(node)) {
                while port != NONE {
                    let user;
                    (user, port) = store.user(port);
                    if visit(self, user)? {
                        return Some(true);
                    }
                }
            }
        }
        Some(false)
    }
}
