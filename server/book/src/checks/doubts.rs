//! Entities and ids that the book lacks while something is out of reach. They share one note, but
//! for those that look like slips.

use std::sync::Arc;

use markup::wording::{counted, excerpt};
use markup::{Code, Diagnostic, Location, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::book::Book;
use crate::chunk::NameKind;
use crate::prolog::Dialect;
use crate::prolog::{Cause, Gap};

/// Where something is at fault, this many references still get a warning each.
const FEW: usize = 3;
/// A name that is used more often than this is no slip for another that is just as unknown.
const RARE: usize = 2;
/// Of the standard entities that a book does not use, only these are likely to be meant.
const COMMON: [&str; 10] =
    ["mdash", "ndash", "nbsp", "hellip", "ldquo", "rdquo", "lsquo", "rsquo", "copy", "trade"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Entity,
    ParameterEntity,
    Id,
}

/// One reference to a name that a gap may supply.
pub(crate) struct Doubt<'a> {
    subject: Subject,
    name: &'a str,
    location: Location,
    gap: Arc<Gap>,
}

impl<'a> Doubt<'a> {
    pub fn new(subject: Subject, name: &'a str, location: Location, gap: Arc<Gap>) -> Doubt<'a> {
        Doubt { subject, name, location, gap }
    }

    fn code(&self) -> Code {
        if self.subject == Subject::Id { Code::DanglingLink } else { Code::UndefinedEntity }
    }

    fn warning(&self, book: &Book, near: Option<&str>) -> Diagnostic {
        let name = excerpt(self.name);
        let holder = if book.dialect() == Dialect::LinuxDoc { "label" } else { "element" };
        let (mut message, verb) = match self.subject {
            Subject::Entity => (format!("the entity `{name}` is not declared"), "declare"),
            Subject::ParameterEntity => {
                (format!("the parameter entity `{name}` is not declared before this"), "declare")
            }
            Subject::Id => (format!("no {holder} has the id `{name}`"), "define"),
        };
        if near.is_none() {
            message += &format!("; {} may {verb} it", self.gap.subject);
        }
        Diagnostic::new(self.code(), self.location, message)
            .with_severity(Severity::Warning)
            .with_suggestion(near)
    }
}

/// Names by their first and by their last letter. One slip leaves at least one of those as it was.
#[derive(Default)]
struct Candidates<'a>(FxHashMap<(bool, u8), Vec<&'a str>>);

fn ends(name: &str) -> impl Iterator<Item = (bool, u8)> {
    let letters = [(true, name.bytes().next()), (false, name.bytes().next_back())];
    letters
        .into_iter()
        .filter_map(|(is_first, letter)| Some((is_first, letter?.to_ascii_lowercase())))
}

impl<'a> Candidates<'a> {
    fn new(names: impl Iterator<Item = &'a str>) -> Candidates<'a> {
        let mut candidates = Candidates::default();
        for name in names {
            ends(name).for_each(|end| candidates.0.entry(end).or_default().push(name));
        }
        candidates
    }

    fn meant_by(&self, name: &str, is_likely: impl Fn(&str) -> bool) -> Option<&'a str> {
        let alike = ends(name).filter_map(|end| self.0.get(&end)).flatten().copied();
        alike.filter(|other| markup::is_slip(name, other) && is_likely(other)).min()
    }
}

pub(super) fn report(book: &Book, doubts: Vec<Doubt<'_>>, out: &mut Vec<Diagnostic>) {
    let mut unchecked = Vec::new();
    for subject in [Subject::ParameterEntity, Subject::Entity, Subject::Id] {
        let own: Vec<_> = doubts.iter().filter(|doubt| doubt.subject == subject).collect();
        let rest = report_slips(book, subject, own, out);
        let (at_fault, expected): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|it| it.gap.cause == Cause::Fault);
        if at_fault.len() <= FEW {
            out.extend(at_fault.iter().map(|doubt| doubt.warning(book, None)));
        } else {
            unchecked.extend(at_fault);
        }
        unchecked.extend(expected);
    }
    out.extend(note(book, &unchecked));
}

/// Gives the doubts that are no slips.
fn report_slips<'d, 'a>(
    book: &Book,
    subject: Subject,
    doubts: Vec<&'d Doubt<'a>>,
    out: &mut Vec<Diagnostic>,
) -> Vec<&'d Doubt<'a>> {
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    doubts.iter().for_each(|doubt| *uses.entry(doubt.name).or_default() += 1);
    if doubts.iter().all(|doubt| doubt.gap.cause == Cause::Known) {
        return doubts;
    }
    let elsewhere = (subject == Subject::Id).then(|| book.ids_elsewhere()).flatten();
    let spare = book.spare_entities();
    let defined = match subject {
        Subject::Id => {
            let others =
                elsewhere.iter().flat_map(|ids| ids.definitions()).map(|(_, it)| it.id.as_str());
            Candidates::new(book.index.defined_ids().chain(others))
        }
        Subject::Entity => {
            // XIncluded documents mostly have the same entities, so the main file's and the first
            // doubt's will do.
            let declared =
                book.dtd().entities().chain(book.dtd_of(doubts[0].location.file).entities());
            Candidates::new(declared.chain(&spare).map(|entity| entity.name.as_str()))
        }
        Subject::ParameterEntity => {
            Candidates::new(book.dtd().parameter_entities().map(|entity| entity.name.as_str()))
        }
    };
    let unknown = Candidates::new(uses.keys().copied());
    let is_standard = |name: &str| {
        let declared = book.dtd().entity(name).map(|entity| entity.declared);
        subject == Subject::Entity
            && declared.is_some_and(|at| at.is_none_or(|at| book.is_system_file(at.file)))
    };
    let meant_by = |name: &str| {
        let is_likely = |other: &str| {
            COMMON.contains(&other)
                || !is_standard(other)
                || !book.index.named(NameKind::Entity, other).is_empty()
        };
        let is_as_common = |other: &str| uses[name] <= RARE && uses[name] <= uses[other];
        defined.meant_by(name, is_likely).or_else(|| unknown.meant_by(name, is_as_common))
    };
    let slips: FxHashMap<&str, &str> =
        uses.keys().filter_map(|&name| Some((name, meant_by(name)?))).collect();
    let mut reported = FxHashSet::default();
    let mut is_reported = |doubt: &Doubt<'a>| {
        let Some(near) = slips.get(doubt.name) else { return false };
        // A name that is used often is probably right, and is questioned only once.
        let is_questioned = doubt.gap.cause != Cause::Known
            && (reported.insert(doubt.name) || uses[doubt.name] <= FEW);
        if is_questioned {
            out.push(doubt.warning(book, Some(near)));
        }
        is_questioned
    };
    doubts.into_iter().filter(|doubt| !is_reported(doubt)).collect()
}

/// A hint, or a warning if something is at fault.
fn note(book: &Book, doubts: &[&Doubt<'_>]) -> Option<Diagnostic> {
    let at_fault: Vec<_> =
        doubts.iter().copied().filter(|doubt| doubt.gap.cause == Cause::Fault).collect();
    let (severity, shown) = if at_fault.is_empty() {
        (Severity::Hint, doubts)
    } else {
        (Severity::Warning, &at_fault[..])
    };
    let first =
        shown.iter().find(|doubt| book.has_content_in(doubt.location.file)).or(shown.first())?;
    let count = |is_id: bool| {
        let names = doubts
            .iter()
            .filter(|doubt| (doubt.subject == Subject::Id) == is_id)
            .map(|doubt| doubt.name);
        names.collect::<FxHashSet<_>>().len()
    };
    let entities = count(false);
    let ids = count(true);
    let what = match (entities, ids) {
        (_, 0) => counted(entities, "entity", "entities"),
        (0, _) => counted(ids, "id", "ids"),
        _ => {
            format!("{} and {}", counted(entities, "entity", "entities"), counted(ids, "id", "ids"))
        }
    };
    let name = excerpt(first.name);
    let gap = Gap::any_of(shown.iter().map(|doubt| &doubt.gap))?;
    let message = match entities + ids {
        1 => format!("{what}, `{name}`, is not checked; {} may supply it", gap.subject),
        _ => format!("{what}, such as `{name}`, are not checked; {} may supply them", gap.subject),
    };
    Some(Diagnostic::new(Code::UncheckedNames, first.location, message).with_severity(severity))
}
