//! XInclude 1.1. The included content takes the place of `xi:include` before it is validated.
//! Sections are numbered as in XInclude 1.0.

use std::sync::Arc;

use markup::wording::excerpt;
use markup::{Code, Encoding, Severity, Source, Span, Syntax};
use schema::dtd::Unresolved;

use super::text_fragment::{self, FragmentError};
use crate::chunk::state::{Copied, Frame, FrameRole, ScopeKind, Target, TargetKind};
use crate::chunk::{NO_LINK, NameKind};
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::gaps::Inclusion;
use crate::parse::output::TextKind;
use crate::prolog::Gap;
use crate::prolog::Role;
use markup::namespace::{self};

/// Why nothing is included. Only a resource error may be made good by a fallback (section 4.4).
pub(super) enum Failure {
    Resource(Unresolved),
    Fatal(Code, Span, String),
    /// Another processor may well include something.
    Unknown(Span, Unresolved),
    /// It points into the rest of a book, where nothing is wrong with it as far as is known.
    Unreachable(Arc<Gap>),
}

fn resource_error(name: &str, message: String) -> Failure {
    Failure::Resource(Unresolved { code: Code::InvalidInclude, name: name.into(), message })
}

enum Included {
    Text(String),
    Markup(Vec<Target>),
}

/// How a value of `parse` has a resource read. `None` if it is neither XML nor text.
fn inclusion_of(parse: &str) -> Option<Inclusion> {
    let media_type = parse.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    match (parse, media_type.split_once('/')) {
        ("xml", _) | (_, Some(("application" | "text", "xml"))) => Some(Inclusion::Markup),
        (_, Some((_, subtype))) if subtype.ends_with("+xml") => Some(Inclusion::Markup),
        ("text", _) | (_, Some(("text", _))) => Some(Inclusion::Text),
        _ => None,
    }
}

impl Parser<'_> {
    /// Deals with an element of the XInclude namespace. False if it is to be kept as an ordinary
    /// element.
    pub(super) fn xinclude_element(&mut self, tag: &Tag<'_>, bindings: usize, empty: bool) -> bool {
        let parent = self.inside_include().then(|| self.state.top().role);
        let mut included = None;
        let role = match (namespace::split(tag.name).1, parent) {
            // Nothing in a fallback that is not used is an error (section 3.2).
            (name, _) if self.in_unused_fallback() && (name != "include" || parent.is_some()) => {
                return false;
            }
            ("fallback", Some(FrameRole::Include { failed: true })) => {
                self.state.top_mut().role = FrameRole::Include { failed: false };
                FrameRole::Fallback
            }
            ("fallback", Some(_)) => {
                if std::mem::replace(&mut self.state.top_mut().recovering, true) {
                    self.report(
                        Code::InvalidInclude,
                        self.origin(tag.head),
                        "an include can have only one fallback",
                    );
                }
                return false;
            }
            ("include", None)
                if tag.broken || self.state.top().excluded || self.profile_excludes(tag) =>
            {
                if !self.state.top().excluded && !tag.broken {
                    self.mark(NameKind::Inactive, "", tag.span, NO_LINK);
                }
                if tag.broken {
                    self.lose_content("the broken include");
                }
                self.state.owner_mut().recovering |= tag.broken;
                FrameRole::Include { failed: false }
            }
            ("include", None) => {
                included = self.include(tag, empty);
                FrameRole::Include { failed: included.is_none() }
            }
            _ => {
                let message = "XInclude has `include`, which may hold one `fallback`, and no other \
                    use of its elements";
                self.report(Code::InvalidInclude, self.origin(tag.head), message);
                FrameRole::Fallback
            }
        };
        if role == FrameRole::Fallback && parent.is_some() {
            self.state.top_mut().recovering = true;
        }
        if let Some(included) = &included
            && self.state.owner_index() == 0
            && !self.context.is_fragment()
        {
            self.check_included_root(included, tag.head);
        }
        self.note_choices(tag);
        let conditions = self.conditions(tag);
        let copied = match &included {
            Some(Included::Markup(_)) => self.attributes_to_copy(tag),
            _ => None,
        };
        self.out.attributes.truncate(tag.first);
        if let Some(Included::Text(text)) = &included {
            let own = self.state.bindings.split_off(bindings);
            self.xml_characters(tag.text, text, tag.span, TextKind::Literal);
            self.state.bindings.extend(own);
        }
        let excluded = self.state.top().excluded;
        let bindings = bindings.min(self.state.bindings.len()) as u32;
        self.open_element(
            Frame {
                name: tag.name.into(),
                role,
                bindings,
                excluded,
                has_faulty_start: tag.broken,
                ..Frame::default()
            },
            tag.head,
        );
        if empty {
            self.close_element(tag.span, true);
        }
        if let Some(Included::Markup(mut targets)) = included {
            targets.reverse();
            for target in &mut targets {
                target.conditions = conditions.clone();
                target.copied = Copied::layered(target.copied.take(), copied.clone());
            }
            self.out.last_inclusion = Some(self.relative(tag.head));
            self.state.push_scope(ScopeKind::Queue(targets));
        }
        true
    }

    fn include(&mut self, tag: &Tag<'_>, empty: bool) -> Option<Included> {
        let place = self.value_of(tag, "href").map_or(tag.head, |(_, given)| given.value);
        let parse = self.value_of(tag, "parse").and_then(|(parse, _)| inclusion_of(parse));
        let inclusion = parse.unwrap_or(Inclusion::Markup);
        let is_text = matches!(inclusion, Inclusion::Text);
        let detours = self.out.detours.len();
        match self.fetch(tag, place) {
            Ok(included) => return Some(included),
            Err(Failure::Resource(unresolved))
                if unresolved.code != Code::ForbiddenFile && !empty && self.has_fallback(tag) =>
            {
                let is_built_later = unresolved.code == Code::NotBuilt && !is_text;
                if is_built_later {
                    self.leave_gap(Gap::of(&unresolved.name, unresolved.code), true);
                } else {
                    self.out.detours.truncate(detours);
                }
            }
            Err(Failure::Resource(unresolved)) => {
                self.report_missing(unresolved, place, inclusion, None)
            }
            Err(Failure::Unknown(span, unresolved)) => {
                self.leave_gap(Gap::of(&unresolved.name, unresolved.code), true);
                self.report(unresolved.code, self.here(span), unresolved.message)
                    .severity(Severity::Warning);
                return Some(Included::Markup(Vec::new()));
            }
            Err(Failure::Unreachable(gap)) => {
                self.leave_gap(gap, false);
                return Some(Included::Markup(Vec::new()));
            }
            Err(Failure::Fatal(code, span, message)) => {
                self.report(code, self.origin(span), message);
                self.state.owner_mut().recovering = true;
            }
        }
        None
    }

    /// Such content is gone before validation.
    pub(super) fn in_unused_fallback(&self) -> bool {
        let unused =
            |pair: &[Frame]| matches!(pair[0].role, FrameRole::Include { .. }) && pair[1].aside;
        self.state.top().excluded && self.state.open.windows(2).any(unused)
    }

    /// What takes the place of the root element must be one element (section 4.5).
    fn check_included_root(&mut self, included: &Included, head: Span) {
        if !matches!(included, Included::Markup(targets) if targets.len() < 2) {
            self.report(
                Code::InvalidInclude,
                self.origin(head),
                "an include that is the root must bring in one element",
            );
            self.state.owner_mut().recovering = true;
        }
    }

    fn has_fallback(&mut self, tag: &Tag<'_>) -> bool {
        let rest = &tag.text[tag.span.end as usize..];
        let content = &rest[..rest.find(&format!("</{}", tag.name)).unwrap_or(0)];
        self.note_lookahead(content.len());
        let names = content
            .match_indices('<')
            .map(|(at, _)| &content[at + 1..markup::chars::name_end(content, at + 1)]);
        names.into_iter().any(|name| namespace::split(name).1 == "fallback")
    }

    fn fetch(&mut self, tag: &Tag<'_>, place: Span) -> Result<Included, Failure> {
        let attribute = |name: &str| {
            self.value_of(tag, name).map(|(value, given)| (value.to_owned(), given.value))
        };
        let href = attribute("href").unwrap_or_default().0;
        let pointer = attribute("xpointer");
        let fragid = attribute("fragid");
        let new_id = attribute("set-xml-id");
        let parse = attribute("parse");
        let encoding = attribute("encoding");
        let base = attribute("xml:base").unwrap_or_default().0;
        let fatal = |span: Span, message: &str| {
            Err(Failure::Fatal(Code::InvalidInclude, span, message.to_owned()))
        };
        let as_text = match parse {
            None => false,
            Some((parse, span)) => match inclusion_of(&parse) {
                Some(inclusion) => matches!(inclusion, Inclusion::Text),
                None if parse.contains('/') => {
                    let message = format!(
                        "`{}` is neither XML nor text; use `parse=\"text\"` to show the file",
                        excerpt(&parse)
                    );
                    return Err(resource_error(&parse, message));
                }
                None => {
                    return fatal(span, "`parse` must be `xml`, `text`, or a media type of either");
                }
            },
        };
        let mut headers = ["accept", "accept-language"].into_iter().filter_map(attribute);
        if let Some((_, span)) =
            headers.find(|(value, _)| !value.bytes().all(|byte| matches!(byte, b' '..=b'~')))
        {
            return fatal(span, "`accept` and `accept-language` can hold only ASCII");
        }
        match &pointer {
            _ if href.contains('#') => {
                return fatal(place, "`href` cannot have a `#` part; use the `xpointer` attribute");
            }
            Some((_, span)) if as_text => {
                return fatal(*span, "an include of text cannot have an `xpointer`; use `fragid`");
            }
            None if href.is_empty() && !as_text && fragid.is_none() => {
                return fatal(place, "an include needs an `href` or an `xpointer`");
            }
            _ => {}
        }
        let source = if href.is_empty() {
            self.source.clone()
        } else {
            self.read_included(&href, &base, place).map_err(Failure::Resource)?
        };
        self.depend_on([source.file]);
        if as_text {
            if let Some((_, span)) = new_id {
                self.warn_of_include(span, "`set-xml-id` has no effect on an include of text");
            }
            let mut text = self.decode_text(&source, encoding, &href, place)?;
            if let Some((fragid, span)) = fragid {
                text = self.part_of_text(&text, &fragid, span)?.to_owned();
            }
            if let Some(fault) = markup::xml::character_faults(&text, 0).next() {
                let message = format!("in `{href}`: {}", fault.message);
                return Err(Failure::Fatal(fault.code, place, message));
            }
            return Ok(Included::Text(text));
        }
        if let (Some((pointer, _)), Some((fragid, span))) = (&pointer, &fragid) {
            if pointer != fragid {
                self.warn_of_include(*span, "`fragid` differs from `xpointer`, which is used");
            }
            for id in markup::xml::pointer_ids(span.of(tag.text)) {
                let id = id.shifted(span.start);
                self.mark(NameKind::UncheckedLink, id.of(tag.text), id, NO_LINK);
            }
        }
        let pointer = pointer.or(fragid);
        let pointer = pointer.as_ref().map(|(pointer, span)| (pointer.as_str(), *span));
        let written = pointer.map(|(_, span)| span).unwrap_or_default();
        // An id that is not in a part's own file may be anywhere in its book, or nowhere.
        let kind = if href.is_empty() && self.context.is_alone() {
            NameKind::SoftLink
        } else {
            NameKind::UncheckedLink
        };
        for id in markup::xml::pointer_ids(written.of(tag.text)) {
            self.mark(kind, id.of(written.of(tag.text)), id.shifted(written.start), NO_LINK);
        }
        let found = self.markup_targets(&source, pointer, &href, place);
        match (pointer, found) {
            (Some(pointer), Err(failure)) if href.is_empty() => {
                self.targets_in_book(pointer, failure)
            }
            (_, found) => found,
        }
        .map(Included::Markup)
    }

    fn warn_of_include(&mut self, span: Span, message: &str) {
        self.report(Code::InvalidInclude, self.origin(span), message).severity(Severity::Warning);
    }

    fn part_of_text<'t>(
        &mut self,
        text: &'t str,
        fragid: &str,
        span: Span,
    ) -> Result<&'t str, Failure> {
        const FORMS: &str = "use `line=2,5` or `char=0,80`, counting from 0";
        let fault = match text_fragment::select(text, fragid) {
            Ok(fragment) => {
                if fragment.is_unverified {
                    self.warn_of_include(span, "the integrity check in this `fragid` is not made");
                }
                return Ok(fragment.text);
            }
            Err(FragmentError::UnknownScheme) => {
                let message =
                    format!("this `fragid` is not followed, so the whole file is shown; {FORMS}");
                self.warn_of_include(span, &message);
                return Ok(text);
            }
            Err(FragmentError::Malformed) => format!("is malformed; {FORMS}"),
            Err(FragmentError::Backwards) => "ends before it starts".to_owned(),
            Err(FragmentError::Length(actual)) => {
                format!("is for another text: this one has {actual} characters")
            }
        };
        Err(resource_error(fragid, format!("the fragid `{}` {fault}", excerpt(fragid))))
    }

    /// A document, or what a pointer chooses in it.
    pub(super) fn markup_targets(
        &mut self,
        source: &Arc<Source>,
        pointer: Option<(&str, Span)>,
        href: &str,
        place: Span,
    ) -> Result<Vec<Target>, Failure> {
        if self.too_deep(place) {
            return Ok(Vec::new());
        }
        let library = &self.context.library;
        let own = library.prologs.get(library, &self.context.setup, source, Role::Included);
        // A text that has no DOCTYPE and is reached through no `href` is part of this document.
        let prolog = if href.is_empty() && own.doctype.is_none() {
            self.original_prolog.clone()
        } else {
            own
        };
        if prolog != self.original_prolog {
            self.out.prologs.push(prolog.clone());
        }
        let whole = Target::new(source.file, TargetKind::Document, prolog);
        let targets = match pointer {
            Some((pointer, span)) => self.select(&whole, pointer, span, href)?,
            None => vec![whole],
        };
        let is_open = |target: &Target| {
            self.state.targets().any(|open| open.file == target.file && open.kind == target.kind)
        };
        if targets.iter().any(is_open) {
            return Err(Failure::Fatal(
                Code::IncludeLoop,
                place,
                "this include leads back to itself".to_owned(),
            ));
        }
        Ok(targets)
    }

    fn read_included(
        &mut self,
        href: &str,
        base: &str,
        place: Span,
    ) -> Result<Arc<Source>, Unresolved> {
        let mut loader = self.loader();
        let folder = self.context.library.folder_of(self.source.file);
        let folder = self.bases().into_iter().chain([base]).fold(folder, files::rebase);
        let (file, source) = loader.open_content(href, &folder);
        self.mark(NameKind::Include, href, place, NO_LINK).target = file;
        self.keep_trail(loader, place);
        source
    }

    fn decode_text(
        &self,
        source: &Source,
        encoding: Option<(String, Span)>,
        href: &str,
        place: Span,
    ) -> Result<String, Failure> {
        let files = &self.context.library.files;
        let is_decoded = files.buffer(source.file).is_some() || source.bom;
        let encoding = if is_decoded { None } else { encoding };
        let text = match encoding {
            Some((label, span)) => {
                let unknown = || {
                    Failure::Fatal(
                        Code::Encoding,
                        span,
                        format!("the encoding `{label}` is not known"),
                    )
                };
                let bytes = files.bytes(source.file).unwrap_or_default();
                let (text, bad) = Encoding::from_label(&label).ok_or_else(unknown)?.decode(&bytes);
                bad.is_none()
                    .then_some(text)
                    .ok_or(format!("`{href}` is not in the encoding `{label}`"))
            }
            None if source.encoding_fault(Syntax::Xml).is_none() => Ok(source.text.clone()),
            None => {
                Err(format!("`{href}` is not UTF-8; name its encoding in an `encoding` attribute"))
            }
        };
        let text = text.map_err(|message| Failure::Fatal(Code::Encoding, place, message))?;
        Ok(text.replace("\r\n", "\n"))
    }
}
