//! XML start and end tags.

use crate::prolog::Plan;
use crate::prolog::{Cause, Gap};
use markup::xml::{self, Closing};
use markup::{Code, Severity, Span};
use schema::{ElementId, Name, State};
use smol_str::SmolStr;

use crate::chunk::state::{Arrival, Frame};
use crate::chunk::{EventKind, NameKind, flag};
use crate::parse::Parser;
use crate::parse::attributes::Tag;
use crate::parse::content::Child;
use markup::namespace::{self, Namespace};

/// What an element is taken for.
#[derive(Default)]
pub(super) struct Identity {
    pub element: Option<ElementId>,
    pub alias: Option<SmolStr>,
    /// It has no end tag, so it is taken to be empty.
    pub closed: bool,
    /// A fault has been reported for it already.
    pub reported: bool,
}

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn xml_start_tag(&mut self, text: &str, at: usize) -> usize {
        let mut raw = std::mem::take(&mut self.raw_attributes);
        let scanned = xml::start_tag(text, at, &mut raw, &mut self.faults);
        let broken = self.flush_faults();
        let mut tag = self.tag(text, scanned.name.of(text), Span::new(at, scanned.end), broken);
        for attribute in &raw {
            self.add_attribute(
                &mut tag,
                attribute.name.of(text),
                attribute.value.of(text),
                attribute.name,
                attribute.value,
            );
        }
        self.raw_attributes = raw;
        if self.outside_root() && std::mem::replace(&mut self.state.scope_mut().has_root, true) {
            self.report_outside_root(tag.head, &format!("`<{}>`", tag.name));
        }
        let declared = if self.context.prolog.dtd_validates {
            self.context.prolog.dtd.element_named(tag.name)
        } else {
            None
        };
        let outer_bindings = self.state.bindings.len();
        let namespace = self.bind_namespaces(&tag, declared);
        let empty = match scanned.closing {
            Closing::Unknown => !self.has_end_tag(&tag),
            closing => closing == Closing::Empty,
        };
        if namespace == Namespace::XInclude
            && self.context.includes
            && self.xinclude_element(&tag, outer_bindings, empty)
        {
            return scanned.end;
        }
        if tag.given.is_empty()
            && !empty
            && !broken
            && self.state.top().name == tag.name
            && self.lacks_its_slash(&tag)
        {
            self.state.bindings.truncate(outer_bindings);
            self.report_missing_slash(&tag);
            self.close_element(tag.span, false);
            return scanned.end;
        }
        let unused = self.inside_include();
        let copied = if unused { None } else { self.state.copied_at_top().cloned() };
        let needed_bindings = copied.as_ref().map(|copied| self.copy_attributes(&mut tag, copied));
        let aside = unused || self.profile_excludes(&tag);
        let unchecked = unused || self.in_unused_fallback();
        let element = if self.context.prolog.dtd_validates {
            declared
        } else {
            self.element_by_namespace(tag.name)
        };
        let mut identity = Identity {
            element: if unchecked { None } else { element },
            alias: None,
            closed: empty,
            reported: broken,
        };
        if element.is_none() && self.validator.is_some() && !unchecked {
            self.identify_unknown(&tag, &mut identity);
        }
        // Closing unclosed elements takes away their bindings, which lie under this tag's.
        let own_bindings = self.state.bindings.split_off(outer_bindings);
        let arrival = self.state.target_at_top().map_or(Arrival::Whole, |target| target.arrival);
        // The root of a resource is checked as what its module makes of it, wherever that stands.
        if let Arrival::Module { element: Some(rendered), .. } = arrival {
            identity.element = identity.element.and(Some(rendered));
        }
        let entered = identity.element.and_then(|element| {
            if arrival.is_module() {
                Some(self.validator?.enter_anywhere(element))
            } else {
                self.place(&tag, element, aside, identity.reported)
            }
        });
        let bindings = self.state.bindings.len() as u32;
        self.state.bindings.extend(own_bindings);
        tag.broken |= identity.reported;
        let first_finding = self.out.findings.len();
        let state = self
            .validator
            .zip(entered)
            .map(|(validator, entered)| self.check_attributes(validator, &mut tag, entered));
        if let Some(needed) = needed_bindings {
            self.finish_copying(&tag, &needed, first_finding);
        }
        if self.prolog.standalone {
            self.check_standalone_defaults(&tag);
        }

        let excluded = aside || self.state.top().excluded;
        let prefixed = if namespace::split(tag.name).0.is_empty() { 0 } else { flag::PREFIXED };
        let flags = prefixed | if aside { flag::EXCLUDED } else { 0 };
        let event =
            self.emit_start(EventKind::Start(namespace), tag.name, tag.span, tag.first, flags);
        if excluded && !unused && !self.state.top().excluded {
            self.mark(NameKind::Inactive, "", tag.span, event);
        }
        self.mark_names(&tag, identity.element, event, excluded);
        if !unchecked {
            self.note_transclusion(&tag, copied.as_deref(), event);
        }
        let Identity { element, alias, closed, reported } = identity;
        let base = self.value_of(&tag, "xml:base").map(|(base, _)| base.into());
        let frame = Frame {
            name: tag.name.into(),
            base,
            alias,
            element,
            state,
            bindings,
            has_faulty_start: reported,
            excluded,
            aside: aside || arrival.is_module(),
            gap: matches!(arrival, Arrival::Module { is_extended: true, .. })
                .then(|| Gap::new("its module", Cause::Checkout)),
            ..Frame::default()
        };
        self.open_element(frame, tag.head);
        if self.context.prolog.is_assembly
            && namespace == Namespace::DocBook
            && self.assembly_element(&tag)
        {
            self.state.top_mut().awaits_resource = closed;
        } else if closed {
            self.close_element(Span::new(scanned.end, scanned.end), true);
        }
        scanned.end
    }

    pub(super) fn element_by_namespace(&self, written: &str) -> Option<ElementId> {
        let (prefix, local) = namespace::split(written);
        self.validator?.element(Name {
            written,
            namespace: self.namespace_uri(prefix).map_or("", |(uri, _)| uri),
            local,
        })
    }

    /// Finds an element its place in the content model, and gives its state before the attributes.
    #[inline]
    fn place(
        &mut self,
        tag: &Tag<'_>,
        element: ElementId,
        aside: bool,
        silent: bool,
    ) -> Option<State> {
        let validator = self.validator?;
        let enter = |parser: &Self| validator.enter(parser.state.owner().state?, element);
        let at_root = self.state.owner_index() == 0;
        if at_root && !silent {
            self.check_root(tag);
        }
        if !aside {
            self.enter_branch(validator, element, self.conditions(tag));
        }
        let mut entered = enter(self);
        if entered.is_none() && !aside && self.state.owner().state.is_some() {
            if self.make_room(tag.text, tag.span, Child::Element(element)) {
                entered = enter(self);
            } else {
                self.report_misplaced(
                    element,
                    tag.head,
                    silent || (at_root && self.state.top().recovering),
                );
                return enter(self).or(Some(validator.enter_anywhere(element)));
            }
        }
        self.state.owner_mut().recovering = silent || (at_root && self.state.top().recovering);
        entered.or(Some(validator.enter_anywhere(element)))
    }

    pub(in crate::parse) fn check_root(&mut self, tag: &Tag<'_>) {
        let context = self.context;
        let first = self.state.top().last_child.is_none()
            && context.prolog.dtd_validates
            && !context.is_fragment();
        if let Some((_, doctype)) = context
            .prolog
            .doctype
            .as_ref()
            .filter(|(_, d)| first && d.root != tag.name && !d.root.is_empty())
        {
            let message = format!(
                "the DOCTYPE names `{}` as the root element, but this is `<{}>`",
                doctype.root, tag.name
            );
            let named = crate::chunk::At::Fixed(doctype.head);
            // The DOCTYPE of an XIncluded document serves only for its entities.
            let severity = if matches!(context.plan, Plan::Part(_)) {
                Severity::Warning
            } else {
                Severity::Error
            };
            self.report(Code::DocumentStructure, self.here(tag.head), message)
                .related(named, "the DOCTYPE is here")
                .severity(severity);
        }
    }

    fn check_standalone_defaults(&mut self, tag: &Tag<'_>) {
        let prolog = self.prolog.clone();
        let external = prolog
            .dtd
            .attributes_of(tag.name)
            .iter()
            .filter(|d| d.external_markup && d.default_value().is_some());
        if let Some(definition) =
            external.into_iter().find(|definition| self.value_of(tag, &definition.name).is_none())
        {
            self.check_standalone(
                tag.head,
                &format!("the default of `{}` comes from", definition.name),
            );
        }
    }

    #[inline]
    pub(super) fn xml_end_tag(&mut self, text: &str, at: usize) -> usize {
        let scanned = xml::end_tag(text, at, &mut self.faults);
        let broken = self.flush_faults();
        let name = scanned.name.of(text);
        let span = Span::new(at, scanned.end);
        if self.state.open.len() > self.state.scope().floor && self.state.top().answers_to(name) {
            self.close_element(span, false);
        } else {
            self.mismatched_end_tag(text, name, span, broken);
        }
        while self.state.top().ended && self.state.open.len() > self.state.scope().floor {
            self.report_unclosed(Span::new(scanned.end, scanned.end));
        }
        if broken {
            self.state.owner_mut().recovering = true;
        }
        scanned.end
    }
}
