//! The observer of a run, which hands each observation to those that have been asked for.

use std::cell::RefCell;
use std::rc::Rc;

use nvm_vm::{Observation, Observer, Scene, TraceKinds, Watch};
use serde_json::Value;

use super::failures::Failures;
use super::profile::Profile;
use super::trace::Trace;
use super::tree::Tree;
use super::wording::Wording;
use crate::{Error, Query};

/// What is to be gathered for when the run has ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reports {
    pub profile: bool,
    pub failures: bool,
    pub tree: bool,
}

impl Reports {
    pub fn kinds(self) -> TraceKinds {
        let mut kinds = TraceKinds::empty();
        kinds.set(TraceKinds::STEPS | TraceKinds::REEVAL, self.profile || self.tree);
        kinds.set(TraceKinds::CHOICES, self.failures || self.tree);
        kinds
    }
}

pub struct Recorder {
    pub(super) wording: Wording,
    pub(super) profile: Profile,
    pub(super) tree: Tree,
    failures: Failures,
    trace: Trace,
    reports: Reports,
}

impl Recorder {
    /// `None` if the query's options ask for nothing.
    pub fn of(query: &Query) -> Result<Option<Rc<RefCell<Recorder>>>, Error> {
        if !query.options.is_studied() {
            return Ok(None);
        }
        let (wording, trace) = (Wording::new(query), query.options.trace.clone());
        let functions = &wording.program().functions;
        let is_unknown = |name: &&String| functions.iter().all(|function| function.source_name != **name);
        if let Some(name) = trace.only.iter().find(is_unknown) {
            return Err(Error::refused(format!("--trace-only: the goal reaches no function `{name}`")));
        }
        let (profile, tree, failures, reports) =
            (Profile::default(), Tree::default(), Failures::default(), query.options.reports);
        Ok(Some(Rc::new(RefCell::new(Recorder { wording, profile, tree, failures, trace, reports }))))
    }

    pub fn watch(recorder: &Rc<RefCell<Recorder>>) -> Watch {
        let Recorder { wording, trace, reports, .. } = &*recorder.borrow();
        let kinds = trace.kinds | reports.kinds();
        Watch { observer: recorder.clone(), kinds, users_files: wording.users_files() }
    }

    pub fn profile_text(&self) -> String {
        self.profile.text(&self.wording)
    }

    pub fn profile_json(&self) -> Value {
        self.profile.json(&self.wording)
    }

    pub fn failures_text(&self) -> String {
        self.failures.text(&self.wording)
    }

    pub fn tree_dot(&self) -> String {
        super::dot::render(&self.tree)
    }
}

impl Observer for Recorder {
    fn observe(&mut self, observation: Observation<'_>, scene: &Scene<'_>) {
        self.trace.observe(observation, scene, &self.wording);
        if self.reports.profile {
            self.profile.observe(observation);
        }
        if self.reports.failures {
            self.failures.observe(observation, scene, &self.wording);
        }
        if self.reports.tree {
            self.tree.observe(observation, scene, &self.wording);
        }
    }
}
