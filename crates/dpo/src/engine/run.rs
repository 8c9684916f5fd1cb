//! The loop to a normal form.

use std::ops::ControlFlow;
use std::time::Instant;

use termgraph::Label;

use super::catalogue::Anchor;
use super::conditions::Ruling;
use super::limits::DEFAULT_EDGES;
use super::machine::Machine;
use super::search::Progress;
use super::template::Template;
use super::{Engine, Limits, Stop};
use crate::StepError;

/// The work between two looks at the clock: about a millisecond.
const TICKS: u64 = 1 << 14;

/// What one run keeps track of.
struct Run<'a, L: Label> {
    limits: Limits,
    started: Instant,
    progress: &'a mut dyn FnMut(&Engine<L>) -> ControlFlow<()>,
    steps: u64,
    ticks: u64,
    next_look: u64,
}

/// Why the examination of an edge ends before all its matches are tried.
enum Exit {
    Stepped,
    Stopped(Stop),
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
        let (started, progress) = (Instant::now(), &mut progress);
        let next_look = self.search_work() + TICKS;
        self.run_until(&mut Run { limits, started, progress, steps: 0, ticks: 0, next_look })
    }

    fn run_until(&mut self, run: &mut Run<'_, L>) -> Result<Stop, StepError> {
        let uses_index = self.patterns.iter().any(|pattern| pattern.parts.len() > 1);
        while let Some(edge) = self.machine.next_edge() {
            if uses_index {
                self.machine.index.forget(&self.machine.store, edge);
            }
            let Err(exit) = self.examine(edge, run) else { continue };
            // It has matches that were not tried. If the step removed it, this does nothing.
            self.machine.agenda.push(&mut self.machine.store, edge);
            match exit {
                Exit::Stepped => {}
                Exit::Stopped(stop) => return Ok(stop),
                Exit::Failed(error) => return Err(*error),
            }
        }
        Ok(Stop::NormalForm)
    }

    #[inline]
    fn search_work(&self) -> u64 {
        self.machine.ranks.as_ref().map_or(0, |ranks| ranks.work)
    }

    #[inline]
    fn tick(&self, run: &mut Run<'_, L>) -> Result<(), Exit> {
        run.ticks += 1;
        let work = run.ticks + self.search_work();
        if work < run.next_look {
            return Ok(());
        }
        run.next_look = work + TICKS;
        if run.limits.time.is_some_and(|time| run.started.elapsed() >= time) {
            return Err(Exit::Stopped(Stop::TimeLimit));
        }
        (run.progress)(self).continue_value().ok_or(Exit::Stopped(Stop::Interrupted))
    }

    /// Tries each match that `edge` anchors, until one applies.
    #[inline]
    fn examine(&mut self, edge: u32, run: &mut Run<'_, L>) -> Result<(), Exit> {
        self.tick(run)?;
        let (start, end) = self.machine.store.kind(edge).anchors;
        for position in start..end {
            let anchor = self.catalogue.anchors[position as usize];
            let (pattern, machine) = (&self.patterns[anchor.rule as usize], &mut self.machine);
            let part = &pattern.parts[anchor.part as usize];
            if !part.matches(&machine.store, edge, anchor.port, &mut machine.binding) {
                continue;
            }
            machine.search.anchors[anchor.part as usize] = (edge, anchor.port);
            if pattern.parts.len() > 1 {
                self.find_other_parts(edge, anchor, run)?;
            } else if machine.judge(pattern) == Ruling::Applies {
                self.attempt(anchor.rule as usize, run)?;
            }
        }
        Ok(())
    }

    fn find_other_parts(
        &mut self,
        edge: u32,
        anchor: Anchor,
        run: &mut Run<'_, L>,
    ) -> Result<(), Exit> {
        let (rule, part) = (anchor.rule as usize, anchor.part as usize);
        let Machine { store, index, search, binding, .. } = &mut self.machine;
        index.insert(store, &self.patterns[rule].tables[part], (edge, anchor.port), binding);
        search.start(store, index, (&self.patterns[rule], anchor.part), binding);
        loop {
            self.tick(run)?;
            let (pattern, machine) = (&self.patterns[rule], &mut self.machine);
            let plan = &pattern.plans[part];
            let Machine { store, index, search, binding, .. } = machine;
            let (stage, ruling) =
                match search.advance(store, index, (pattern, anchor.part), binding) {
                    Progress::Exhausted => return Ok(()),
                    Progress::Searching => continue,
                    Progress::Found => (plan.len() - 1, machine.judge(pattern)),
                    Progress::Extended(stage) => {
                        match machine.judge_early(pattern, anchor.part, stage) {
                            Ruling::Applies => continue,
                            ruling => {
                                machine.search.retract();
                                (stage, ruling)
                            }
                        }
                    }
                };
            match ruling {
                Ruling::Applies => self.attempt(rule, run)?,
                Ruling::Refused => {}
                Ruling::NotConvex(culprit) => {
                    let Machine { store, index, search, agenda, ranks, .. } = machine;
                    agenda.park(store, edge);
                    if let Some(ranks) = ranks.as_mut().filter(|_| plan[stage].part == culprit) {
                        search.skip_ancestors(store, index, ranks);
                    }
                }
            }
        }
    }

    /// Takes the step at the match in the binding, unless the rule declines or a limit forbids it.
    #[inline]
    fn attempt(&mut self, rule: usize, run: &mut Run<'_, L>) -> Result<(), Exit> {
        if self.patterns[rule].template.is_some() {
            return self.step_within_limits(rule, None, run);
        }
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
        if self.exceeds(run.limits.edges) {
            return Err(Exit::Stopped(Stop::EdgeLimit));
        }
        run.steps += 1;
        self.step(rule, computed);
        Err(Exit::Stepped)
    }

    /// Whether the graph has more than `edges` edges, or as much wiring as wide edges can hide.
    #[inline]
    pub(super) fn exceeds(&self, edges: usize) -> bool {
        self.edge_count() > edges || self.machine.store.live_wiring() / 4 > edges.max(DEFAULT_EDGES)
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
        Ok(right.map(|right| Template::new(rule.left(), &right, &mut self.catalogue, store)))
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
