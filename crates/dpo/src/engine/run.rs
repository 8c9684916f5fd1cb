//! The loop to a normal form.

use std::ops::ControlFlow;

use termgraph::Label;

use super::catalogue::Anchor;
use super::clock::{Clock, STRETCH};
use super::conditions::Ruling;
use super::machine::{Examination, Machine};
use super::search::Progress;
use super::template::Template;
use super::terms::{Budget, Halt};
use super::{Engine, Limits, Stop};
use crate::StepError;

/// What one run keeps track of.
struct Run<'a, L: Label> {
    limits: Limits,
    clock: Clock,
    progress: &'a mut dyn FnMut(&Engine<L>) -> ControlFlow<()>,
    steps: u64,
}

/// Why the examination of an edge ends before all its matches are tried.
enum Exit {
    Stepped,
    Stopped(Stop),
    /// The next run goes on with the next match, so that short runs get as far as a long one.
    Paused(Stop),
    Failed(Box<StepError>),
}

impl Machine {
    /// Puts edges on the agenda, so that the first is examined first; or, if there are ranks, the
    /// highest in the graph. Parts then meet partners of their own rank, which are seldom in line.
    pub(super) fn schedule(&mut self, edges: impl DoubleEndedIterator<Item = u32>) {
        let Self { store, agenda, ranks, .. } = self;
        let Some(ranks) = ranks else {
            return edges.rev().for_each(|edge| agenda.push(store, edge));
        };
        let mut edges: Vec<u32> = edges.filter(|&edge| store.is_live(edge)).collect();
        edges.sort_by_key(|&edge| ranks.of(edge));
        edges.into_iter().rev().for_each(|edge| agenda.push(store, edge));
    }

    /// Puts an edge whose examination has not ended back on the agenda, since it has matches that
    /// were not tried. If a step removed it, this does nothing.
    #[inline]
    pub(super) fn abandon_examination(&mut self) {
        if let Some(examination) = self.examination.take() {
            self.agenda.push(&mut self.store, examination.edge);
        }
    }

    #[inline]
    fn next_edge(&mut self) -> Option<u32> {
        loop {
            if let Some(edge) = self.agenda.pop(&mut self.store) {
                return Some(edge);
            }
            let parked = self.agenda.unpark(&mut self.store)?;
            self.index.forget_paths();
            self.schedule(parked.into_iter());
        }
    }
}

impl<L: Label> Engine<L> {
    /// Rewrites until no rule applies, or a limit is reached. Another call goes on from there.
    ///
    /// If a rule's closure panics, the engine stays as it was before that step.
    ///
    /// # Errors
    /// If a rule computes a right side that does not fit. The graph is as before that step.
    pub fn run(&mut self, limits: Limits) -> Result<Stop, StepError> {
        self.run_with_progress(limits, |_| ControlFlow::Continue(()))
    }

    /// As [`run`](Self::run), and calls `progress` about every millisecond. It may end the run.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_with_progress(
        &mut self,
        limits: Limits,
        mut progress: impl FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Stop, StepError> {
        let clock = Clock::start(self.search_work());
        let run = &mut Run { limits, clock, progress: &mut progress, steps: 0 };
        match self.run_on_terms(run) {
            Some(stop) => Ok(stop),
            None => self.run_on_graph(run),
        }
    }

    /// Gives `None` if the general engine has to go on.
    fn run_on_terms(&mut self, run: &mut Run<'_, L>) -> Option<Stop> {
        loop {
            let budget = Budget { limits: &run.limits, steps: &mut run.steps, work: STRETCH };
            let log = self.recorder.as_mut().map(|recorder| &mut recorder.log);
            let (sieve, steps_by_rule) = (&mut self.catalogue.sieve, &mut self.steps_by_rule);
            match self.terms.as_mut()?.run(sieve, budget, steps_by_rule, log) {
                Halt::Stopped(stop) => return Some(stop),
                Halt::OutOfWork => run.clock.work += STRETCH,
                Halt::Bloated => self.leave_terms(),
            }
            if let Err(Exit::Paused(stop)) = self.tick(run) {
                return Some(stop);
            }
        }
    }

    fn run_on_graph(&mut self, run: &mut Run<'_, L>) -> Result<Stop, StepError> {
        let machine = &mut self.machine;
        if !machine.examination.is_some_and(|examination| examination.is_paused) {
            // A closure may have panicked.
            machine.abandon_examination();
        }
        loop {
            let machine = &mut self.machine;
            let mut examination = match machine.examination {
                Some(paused) => Examination { is_paused: false, ..paused },
                None => {
                    let Some(edge) = machine.next_edge() else { return Ok(Stop::NormalForm) };
                    if self.uses_index {
                        machine.index.forget(&machine.store, edge);
                    }
                    let Machine { store, candidates, .. } = machine;
                    self.catalogue.candidates(store, edge, candidates, &mut run.clock.work);
                    Examination { edge, tried: 0, is_searching: false, is_paused: false }
                }
            };
            machine.examination = Some(examination);
            match self.examine(&mut examination, run) {
                Ok(()) => self.machine.examination = None,
                Err(Exit::Stepped) => self.machine.abandon_examination(),
                Err(Exit::Stopped(stop)) => return Ok(stop),
                Err(Exit::Failed(error)) => return Err(*error),
                Err(Exit::Paused(stop)) => {
                    self.machine.examination = Some(Examination { is_paused: true, ..examination });
                    return Ok(stop);
                }
            }
        }
    }

    #[inline]
    fn search_work(&self) -> u64 {
        self.machine.ranks.as_ref().map_or(0, |ranks| ranks.work)
    }

    #[inline]
    fn tick(&self, run: &mut Run<'_, L>) -> Result<(), Exit> {
        run.clock.work += 1;
        let Some(now) = run.clock.look(self.search_work()) else { return Ok(()) };
        if run.limits.time.is_some_and(|time| now >= time) {
            return Err(Exit::Paused(Stop::TimeLimit));
        }
        match run.clock.report(now, || (run.progress)(self)) {
            Some(ControlFlow::Break(())) => Err(Exit::Paused(Stop::Interrupted)),
            _ => Ok(()),
        }
    }

    /// Tries each match that the edge anchors, until one applies.
    #[inline]
    fn examine(&mut self, at: &mut Examination, run: &mut Run<'_, L>) -> Result<(), Exit> {
        loop {
            self.tick(run)?;
            let Some(&position) = self.machine.candidates.get(at.tried) else { return Ok(()) };
            let anchor = self.catalogue.anchors[position as usize];
            if at.is_searching {
                at.is_searching = self.search_on(at.edge, anchor.rule as usize, run)?;
            } else {
                at.is_searching = self.try_anchor(at.edge, anchor, run)?;
            }
            at.tried += usize::from(!at.is_searching);
        }
    }

    /// Matches one part, and says whether a search for the others has started.
    #[inline]
    fn try_anchor(
        &mut self,
        edge: u32,
        anchor: Anchor,
        run: &mut Run<'_, L>,
    ) -> Result<bool, Exit> {
        let (pattern, machine) = (&self.patterns[anchor.rule as usize], &mut self.machine);
        let Machine { store, index, search, binding, agenda, ranks, .. } = machine;
        let part = &pattern.parts[anchor.part as usize];
        run.clock.work += part.moves.len() as u64;
        if !part.matches(store, edge, anchor.port, binding) {
            return Ok(false);
        }
        search.anchors[anchor.part as usize] = (edge, anchor.port);
        if pattern.parts.len() == 1 {
            match machine.judge(pattern, false) {
                Ruling::Applies => self.attempt(anchor.rule as usize, run)?,
                Ruling::Refused => {}
                _ => machine.agenda.park(&mut machine.store, edge),
            }
            return Ok(false);
        }
        run.clock.work += pattern.parts.len() as u64;
        index.insert(store, (&pattern.plans, anchor.part), (edge, anchor.port), binding);
        if !search.start((store, index), (pattern, anchor.part), binding, true) {
            return Ok(false);
        }
        let ranks = ranks.as_mut().filter(|_| pattern.checks_convexity);
        let has_room =
            ranks.is_none_or(|ranks| search.has_room((store, index), ranks, pattern, binding));
        if !has_room {
            agenda.park(store, edge);
        }
        Ok(has_room)
    }

    /// Takes the search for the other parts one move further, and says whether it has more.
    fn search_on(&mut self, edge: u32, rule: usize, run: &mut Run<'_, L>) -> Result<bool, Exit> {
        let (pattern, machine) = (&self.patterns[rule], &mut self.machine);
        let Machine { store, index, search, binding, .. } = machine;
        run.clock.work += pattern.edges.len() as u64;
        let ruling = match search.advance((store, index), pattern, binding) {
            Progress::Exhausted => return Ok(false),
            Progress::Searching => return Ok(true),
            Progress::Found => machine.judge(pattern, true),
            Progress::Extended => match machine.judge_early(pattern, None) {
                Ruling::Applies => return Ok(true),
                ruling => {
                    machine.search.retract();
                    ruling
                }
            },
        };
        let Machine { store, index, search, agenda, ranks, .. } = machine;
        match (ruling, ranks) {
            (Ruling::Applies, _) => self.attempt(rule, run)?,
            (Ruling::Refused, _) => {}
            (Ruling::ReachesEarlier, Some(ranks)) => {
                agenda.park(store, edge);
                search.skip_ancestors(store, index, ranks);
            }
            _ => agenda.park(store, edge),
        }
        Ok(true)
    }

    /// Takes the step at the match in the binding, unless the rule declines or a limit forbids it.
    #[inline]
    fn attempt(&mut self, rule: usize, run: &mut Run<'_, L>) -> Result<(), Exit> {
        if self.patterns[rule].template.is_some() {
            return self.step_within_limits(rule, None, run);
        }
        run.clock.work += STRETCH;
        match self.compute(rule).map_err(|error| Exit::Failed(error.into()))? {
            Some(computed) => self.step_within_limits(rule, Some(&computed), run),
            None => Ok(()),
        }
    }

    #[inline]
    fn step_within_limits(
        &mut self,
        rule: usize,
        computed: Option<&Template>,
        run: &mut Run<'_, L>,
    ) -> Result<(), Exit> {
        if run.steps == run.limits.steps {
            return Err(Exit::Stopped(Stop::StepLimit));
        }
        if self.exceeds(&run.limits) {
            return Err(Exit::Stopped(Stop::EdgeLimit));
        }
        run.steps += 1;
        self.step(rule, computed);
        run.clock.work += self.machine.added.len() as u64;
        Err(Exit::Stepped)
    }

    /// Whether the graph has too many edges, or as much wiring as wide edges can hide.
    #[inline]
    pub(super) fn exceeds(&self, limits: &Limits) -> bool {
        self.edge_count() > limits.edges || self.machine.store.live_wiring() > limits.max_wiring()
    }

    /// The labels of the edges in the binding.
    pub(super) fn matched_labels(&self, rule: usize) -> Vec<L> {
        let Machine { store, binding, .. } = &self.machine;
        let edges = &binding.edges[..self.patterns[rule].edges.len()];
        edges.iter().filter_map(|&edge| self.catalogue.label(store, edge)).cloned().collect()
    }

    /// The right side of a computed rule for the match in the binding, unless it declines.
    pub(super) fn compute(&mut self, rule: usize) -> Result<Option<Template>, StepError> {
        let (labels, rule) = (self.matched_labels(rule), &self.patterns[rule].rule);
        let right = rule.right_for(&labels);
        let right = right.map_err(|error| StepError::Computed(rule.name().to_owned(), error))?;
        let store = &mut self.machine.store;
        self.catalogue.tidy(store);
        let number = |label: &L| self.catalogue.kind(store, &self.patterns, label);
        Ok(right.map(|right| Template::new(rule.left(), &right, number)))
    }

    /// Takes the step at the match in the binding.
    #[inline]
    pub(super) fn step(&mut self, rule: usize, computed: Option<&Template>) {
        let pattern = &self.patterns[rule];
        let Some(template) = computed.or(pattern.template.as_ref()) else { return };
        self.machine.rewrite(pattern, template);
        self.steps_by_rule[rule] += 1;
        if let Some(recorder) = &mut self.recorder {
            recorder.note(rule, pattern, &self.machine);
        }
    }
}
