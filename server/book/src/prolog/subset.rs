//! Reading an external subset by itself, with its entity sets on a second core.

use std::sync::{Arc, Mutex, mpsc};

use markup::sync::{both, lock};
use markup::{Location, Source};
use schema::dtd::{DtdParser, ExternalId, Resolver, Subset, Unresolved, Wanted};

use crate::loader::Loader;

struct Deferring<'a, 'l> {
    loader: &'a mut Loader<'l>,
    /// `None` ends the list.
    sets: mpsc::Sender<Option<(ExternalId, String)>>,
}

impl Resolver for Deferring<'_, '_> {
    fn resolve(&mut self, id: &ExternalId, wanted: Wanted<'_>) -> Result<Arc<Source>, Unresolved> {
        self.loader.resolve(id, wanted)
    }

    fn defer(&mut self, id: &ExternalId, name: &str) -> bool {
        self.sets.send(Some((id.clone(), name.to_owned()))).is_ok()
    }
}

/// `None` if it has faults.
pub(super) fn read(loader: &mut Loader<'_>, id: &ExternalId, root: &str) -> Option<Subset> {
    let mut parser = DtdParser::new(loader.syntax, loader);
    parser.external_subset(id, root, Location::default());
    parser.into_subset()
}

/// As `read`, but also `None` if the sets and the rest prove to depend on each other.
pub(super) fn read_on_two_cores(loader: &mut Loader<'_>, id: &ExternalId, root: &str) -> Option<Subset> {
    let Loader { library, setup, syntax, .. } = *loader;
    let (sender, deferred) = mpsc::channel();
    let (mut resolver, deferred) = (Deferring { loader, sets: sender.clone() }, Mutex::new(deferred));
    let mut parser = DtdParser::new(syntax, &mut resolver);
    let read_sets = || {
        let mut own = Loader::new(library, setup, syntax);
        let mut parser = DtdParser::new(syntax, &mut own);
        lock(&deferred).iter().map_while(|set| set).for_each(|(id, name)| parser.entity_set(&id, &name));
        (parser.into_subset(), own.consulted)
    };
    let read_rest = || {
        let _end = End(sender);
        parser.external_subset(id, root, Location::default());
    };
    let ((), (sets, consulted)) = both(read_rest, read_sets);
    let subset = sets.is_some_and(|sets| parser.absorb(sets)).then(|| parser.into_subset()).flatten();
    loader.consulted.extend(consulted);
    subset
}

/// Ends the list of sets, even in a panic, so that their reader never waits for ever.
struct End(mpsc::Sender<Option<(ExternalId, String)>>);

impl Drop for End {
    fn drop(&mut self) {
        self.0.send(None).ok();
    }
}
