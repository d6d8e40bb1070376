//! Reading an external subset by itself, with its entity sets on a second core.

use std::cell::RefCell;
use std::sync::{Arc, mpsc};

use markup::sgml::Naming;
use markup::sync::{finish, spawn_helper};
use markup::{Location, Source};
use schema::dtd::{DtdParser, ExternalId, Resolver, Subset, Unresolved, Wanted};

use project::Loader;

struct Deferring<'a, 'l> {
    loader: &'a mut Loader<'l>,
    hand_over: &'a dyn Fn(&ExternalId, &str) -> bool,
}

impl Resolver for Deferring<'_, '_> {
    fn resolve(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        self.loader.resolve(id, wanted)
    }

    fn defer(&mut self, id: &ExternalId, name: &str) -> bool {
        (self.hand_over)(id, name)
    }
}

/// `None` if it has faults.
pub(super) fn read(
    loader: &mut Loader<'_>,
    naming: Naming,
    id: &ExternalId,
    root: &str,
) -> Option<Subset> {
    let Loader { project, setup, syntax, .. } = *loader;
    let read_sets = move |deferred: mpsc::Receiver<(ExternalId, String)>| {
        let mut own = Loader::new(project, setup, syntax);
        let mut parser = DtdParser::new(syntax, &mut own).with_naming(naming);
        deferred.iter().for_each(|(id, name)| parser.entity_set(&id, &name));
        (parser.into_subset(), own.consulted, own.opened)
    };
    std::thread::scope(|scope| {
        let helper = RefCell::new(None);
        let hand_over = |id: &ExternalId, name: &str| {
            let start = || {
                let (sender, deferred) = mpsc::channel();
                Some((sender, spawn_helper(scope, move || read_sets(deferred))?))
            };
            let running = helper.take().or_else(start);
            let taken = running
                .as_ref()
                .is_some_and(|(sender, _)| sender.send((id.clone(), name.to_owned())).is_ok());
            helper.replace(running);
            taken
        };
        let mut resolver = Deferring { loader, hand_over: &hand_over };
        let mut parser = DtdParser::new(syntax, &mut resolver).with_naming(naming);
        parser.external_subset(id, root, Location::default());
        // Dropping the sender ends the helper's list.
        let Some(thread) = helper.take().map(|(_, thread)| thread) else {
            return parser.into_subset();
        };
        let (sets, consulted, opened) = finish(thread);
        let subset =
            sets.is_some_and(|sets| parser.absorb(sets)).then(|| parser.into_subset()).flatten();
        loader.consulted.extend(consulted);
        loader.opened.extend(opened);
        subset.or_else(|| read_in_order(loader, naming, id, root))
    })
}

fn read_in_order(
    loader: &mut Loader<'_>,
    naming: Naming,
    id: &ExternalId,
    root: &str,
) -> Option<Subset> {
    let mut parser = DtdParser::new(loader.syntax, loader).with_naming(naming);
    parser.external_subset(id, root, Location::default());
    parser.into_subset()
}
