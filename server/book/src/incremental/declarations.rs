//! Taking in an edit of declarations. Where only general entities have changed, only the chunks
//! that use those are parsed again.

use std::sync::Arc;

use markup::{Change, FileId, Location, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use schema::dtd::EntityChanges;
use smol_str::SmolStr;

use crate::book::Book;
use crate::chunk::Slot;
use crate::prolog::{Context, Plan, Prolog, Revision, Revisions, Role, SharedFile, SharedFiles};

/// How the text of each changed file has moved. `None` if that is not known.
struct Moves(Vec<(FileId, Option<Change>)>);

impl Moves {
    fn of(book: &Book, changed: &[FileId]) -> Moves {
        let Context { library, setup, .. } = &book.context;
        let change_in = |file: FileId| {
            let old = book.index.source(file)?;
            let new = library.files.load(file, setup.encoding).ok()?;
            let end = old.text.len();
            Some(new.change_from(&old).unwrap_or(Change { start: end, old_end: end, new_end: end }))
        };
        Moves(changed.iter().map(|&file| (file, change_in(file))).collect())
    }

    /// `None` if the edit has touched it.
    fn apply(&self, place: Location) -> Option<Location> {
        let Some((_, change)) = self.0.iter().find(|(file, _)| *file == place.file) else {
            return Some(place);
        };
        let Change { start, old_end, new_end } = (*change)?;
        let span = place.span.range();
        if span.end <= start {
            return Some(place);
        }
        let moved = span.start.checked_sub(old_end)? + new_end;
        Some(Location::new(place.file, moved, moved + span.len()))
    }
}

/// Whether content that uses no changed entity parses alike with both, their DTDs aside.
fn has_same_setting(old: &Prolog, new: &Prolog) -> bool {
    let has_same_validator = match (&old.validator, &new.validator) {
        (Some(old_one), Some(new_one)) => old.dtd_validates || Arc::ptr_eq(old_one, new_one),
        (old, new) => old.is_none() && new.is_none(),
    };
    let root = |prolog: &Prolog| prolog.doctype.as_ref().map(|(_, doctype)| doctype.root.clone());
    let flags = |it: &Prolog| {
        [it.standalone, it.dtd_validates, it.is_guessed, it.is_approximate, it.is_assembly]
    };
    let file = |(file, _): &(FileId, Option<Arc<Source>>)| *file;
    has_same_validator
        && (old.syntax, old.dialect) == (new.syntax, new.dialect)
        && flags(old) == flags(new)
        && root(old) == root(new)
        && old.schema_title == new.schema_title
        && old.declaration_files == new.declaration_files
        && old.files.iter().map(file).eq(new.files.iter().map(file))
}

/// What must be parsed again.
#[derive(Default)]
struct Damage {
    entities: FxHashSet<SmolStr>,
    /// What may declare a missing entity has changed.
    gap: bool,
    /// The files whose DOCTYPE was read again, and where it ended before.
    doctypes: FxHashMap<FileId, usize>,
    /// The original prologs of the included documents of which nothing can be kept.
    documents: FxHashSet<*const Prolog>,
}

/// Makes the revisions for one update.
struct Reviser<'a> {
    context: &'a Context,
    changed: &'a [FileId],
    changes: EntityChanges<'a>,
    damage: Damage,
    /// By the address of a shared file, what may replace it.
    replacements: FxHashMap<*const SharedFile, Option<Arc<SharedFile>>>,
    /// Those that `changes` has seen, and that no revision holds.
    compared: Vec<Arc<Prolog>>,
}

impl Reviser<'_> {
    /// False if the two differ in more than their entities.
    fn compare(&mut self, old: &Arc<Prolog>, new: &Arc<Prolog>) -> bool {
        if old == new {
            return true;
        }
        self.compared.extend([old.clone(), new.clone()]);
        self.damage.gap |= old.entity_gap != new.entity_gap;
        let extent = |prolog: &Prolog| prolog.doctype.as_ref().map(|(at, it)| (*at, it.end));
        if extent(old) != extent(new) {
            self.damage.doctypes.insert(old.source.file, extent(old).unwrap_or_default().1);
        }
        has_same_setting(old, new) && self.changes.compare(&old.dtd, &new.dtd)
    }

    fn replacement(&mut self, old: &Arc<SharedFile>) -> Option<Arc<SharedFile>> {
        let Context { library, setup, .. } = self.context;
        let read = || {
            if !self.changed.iter().any(|file| old.consulted.binary_search(file).is_ok()) {
                return Some(old.clone());
            }
            let source = library.files.load(old.file, setup.encoding).ok()?;
            let new = library.prologs.shared_file(library, setup, &source)?;
            self.changes.compare_files(&old.entities, &new.entities);
            old.may_be_replaced_by(&new).then_some(new)
        };
        self.replacements.entry(Arc::as_ptr(old)).or_insert_with(read).clone()
    }

    /// `None` if the prolog must be read again.
    fn newer_files(&mut self, old: &Revision) -> Option<SharedFiles> {
        let is_only_shared = |file: &FileId| {
            !old.read.unshared_files.contains(file)
                && old.shared_files().iter().any(|it| it.file == *file || it.opened.contains(file))
        };
        let mut relevant = self.changed.iter().filter(|&&file| old.read.depends_on(file));
        if !relevant.all(is_only_shared) {
            return None;
        }
        old.shared_files().iter().map(|file| self.replacement(file)).collect()
    }

    /// The next revision of an included document's prolog, if it needs one.
    fn revise(&mut self, original: &Arc<Prolog>) -> Option<Revision> {
        let Context { library, setup, revisions, .. } = self.context;
        let known = revisions.of(original);
        if !self.changed.iter().any(|&file| original.depends_on(file)) {
            return known.cloned();
        }
        let first = known.is_none().then(|| Revision::new(original, original.clone()));
        let old = known.or(first.as_ref())?;
        if let Some(files) = self.newer_files(old) {
            let unchanged = Revision::new(original, old.read.clone());
            return Some(Revision { newer_files: Some(files), ..unchanged });
        }
        let new = library.prolog(setup, original.source.file, Role::Included);
        if self.compare(old.current(), &new) {
            return Some(Revision::new(original, new));
        }
        self.damage.documents.insert(Arc::as_ptr(original));
        None
    }
}

impl Book {
    /// Brings the prologs up to date, and spoils the chunks that rest on what has changed in them.
    /// Gives a context if the whole book must be parsed anew.
    pub(super) fn take_new_declarations(&mut self, changed: &[FileId]) -> Option<Context> {
        let context = &self.context;
        let (file, role) = context.plan.prolog_source();
        let is_touched = |prolog: &Prolog| changed.iter().any(|&file| prolog.depends_on(file));
        let mut main = context.prolog.clone();
        let mut setup = context.setup.clone();
        if changed.contains(&file) || is_touched(&main) {
            setup = context.library.setup_for_main(file);
            main = context.library.prolog(&setup, file, role);
        }
        let has_new_main = main != context.prolog;
        let has_changed = has_new_main || self.original_prologs().skip(1).any(|it| is_touched(it));
        // Revisions are made anew even so, to drop those of documents that have left the book.
        if !has_changed && context.revisions.is_empty() {
            return None;
        }

        let moves = Moves::of(self, changed);
        let moved = |place| moves.apply(place);
        let mut reviser = Reviser {
            context,
            changed,
            changes: EntityChanges::new(&moved),
            damage: Damage::default(),
            replacements: FxHashMap::default(),
            compared: Vec::new(),
        };
        let may_keep_chunks = Arc::ptr_eq(&setup, &context.setup)
            && !matches!(context.plan, Plan::Declarations(_))
            && reviser.compare(&context.prolog, &main);
        if has_new_main && !may_keep_chunks {
            let revisions = Revisions::default();
            return Some(Context { prolog: main, setup, revisions, ..context.clone() });
        }
        let included =
            self.original_prologs().skip(1).filter_map(|it| reviser.revise(it)).collect();
        let own = Revision::new(context.revisions.original_of(&context.prolog), main.clone());
        let damage = Damage { entities: reviser.changes.into_names(), ..reviser.damage };

        self.context.revisions = Revisions::new(own, included);
        self.context.prolog = main;
        if has_changed {
            self.spoil(&damage, &moves);
        }
        None
    }

    fn spoil(&mut self, damage: &Damage, moves: &Moves) {
        for id in damage.entities.iter().flat_map(|name| self.index.using_entity(name)) {
            self.slots[self.positions[id as usize] as usize].dirty = true;
        }
        for slot in self.slots.iter_mut().filter(|slot| !slot.dirty) {
            slot.dirty = damage.reaches(slot) || !move_places(slot, moves);
        }
    }
}

impl Damage {
    fn reaches(&self, slot: &Slot) -> bool {
        let content = &slot.chunk.content;
        // A message may name any entity, as a suggestion.
        let has_messages = slot.has_findings && !content.findings.is_empty();
        let rests_on_gap =
            self.gap && !(content.undeclared.is_empty() && content.borrowed.is_empty());
        let has_doctype =
            self.doctypes.get(&slot.file).is_some_and(|&end| slot.start as usize <= end);
        let is_lost = !self.documents.is_empty() && {
            let in_force = slot.chunk.entry.targets().map(|target| &target.prolog);
            in_force.chain(&content.prologs).any(|it| self.documents.contains(&Arc::as_ptr(it)))
        };
        has_messages || rests_on_gap || has_doctype || is_lost
    }
}

/// Moves a chunk's places in declarations along with their text. False if it cannot be done.
fn move_places(slot: &mut Slot, moves: &Moves) -> bool {
    if !slot.has_declared_places {
        return true;
    }
    if slot.chunk.exit_state.is_in_entity() || slot.chunk.content.fixup.is_some() {
        return false;
    }
    let mut places = Arc::make_mut(&mut slot.chunk).content.places_mut();
    places.all(|place| moves.apply(*place).map(|moved| *place = moved).is_some())
}
