//! Saying what is out of place, missing or unknown, for XML and SGML alike.

use markup::wording::alternatives;
use markup::{Code, Diagnostic, Span};
use schema::{AttributeKind, AttributeValue, ElementId, Name, State, TextRule, Validator};
use smol_str::SmolStr;

use super::Parser;
use super::attributes::Tag;
use crate::chunk::At;
use crate::prolog::{Cause, Gap};

use super::content::{Child, accepts};

/// Elements worth suggesting around something that is out of place, the likeliest first.
const WRAPPERS: [&str; 11] = [
    "para",
    "p",
    "listitem",
    "item",
    "step",
    "entry",
    "row",
    "tbody",
    "tgroup",
    "varlistentry",
    "simpara",
];

fn wrapper(validator: &dyn Validator, state: State, child: Child) -> Option<&'static str> {
    let expected = validator.expected(state);
    let wraps = |name: &&str| {
        let entered = expected
            .iter()
            .find(|&&e| validator.name(e) == *name)
            .and_then(|&e| validator.enter(state, e));
        entered.is_some_and(|entered| accepts(validator, validator.skip_attributes(entered), child))
    };
    WRAPPERS.into_iter().find(wraps)
}

/// "`<title>`, then `<para>`, `<note>` or another", and the likeliest element to start with.
fn describe<'a>(
    validator: &'a dyn Validator,
    steps: &[Vec<ElementId>],
) -> (String, Option<&'a str>) {
    let names = |step: &Vec<ElementId>| {
        let mut names: Vec<_> = step.iter().map(|&element| validator.name(element)).collect();
        let common = [
            "title",
            "para",
            "p",
            "listitem",
            "itemizedlist",
            "chapter",
            "sect1",
            "section",
            "imageobject",
        ];
        names.sort_by_key(|name| {
            common.iter().chain(&WRAPPERS).position(|known| known == name).unwrap_or(usize::MAX)
        });
        names
    };
    let phrase = |step: &Vec<ElementId>| match names(step) {
        many if many.len() > 4 => format!("an element such as `<{}>`", many[0]),
        few => alternatives(few.into_iter().map(|name| format!("`<{name}>`")), 4),
    };
    let phrases: Vec<_> = steps.iter().take(3).map(phrase).collect();
    (phrases.join(", then "), steps.first().and_then(|step| names(step).first().copied()))
}

/// In RELAX NG an attribute may stand in for content: those with which an element may be empty, in
/// alphabetical order.
fn completing_attributes(validator: &dyn Validator, element: ElementId) -> Vec<SmolStr> {
    let entered = validator.enter_anywhere(element);
    let completes = |name: &SmolStr| {
        let name = Name { written: name, namespace: "", local: name };
        let mut given = [AttributeValue { name, value: "x", kind: AttributeKind::Text }];
        let mut faults = Vec::new();
        validator.can_end(validator.attributes(entered, &mut given, &mut faults))
            && faults.is_empty()
    };
    let mut names: Vec<_> = validator
        .attribute_specs(entered)
        .into_iter()
        .map(|spec| spec.name)
        .filter(completes)
        .collect();
    names.sort();
    names
}

fn lacks_its_slash(name: &str) -> String {
    format!("this tag lacks its `/`: `</{name}>`")
}

/// A bare start tag that was found unclosed.
pub(super) struct Unclosed {
    name: SmolStr,
    /// In the text being read, so two references to an entity give the same place.
    found_at: Span,
    /// The number of the chunk's events, with the end that was supplied for it.
    events_after: usize,
    /// The index of its finding.
    finding: usize,
}

impl Parser<'_> {
    #[cold]
    pub(super) fn report_unfinished(&mut self, validator: &dyn Validator, state: State, tag: Span) {
        let top = self.state.top();
        if top.has_faulty_start || top.recovering || self.is_content_expected_later() {
            return;
        }
        let (needed, first) =
            describe(validator, &schema::completion(validator, state).unwrap_or_default());
        let completing = match top.element {
            Some(element) if needed.is_empty() => completing_attributes(validator, element),
            _ => Default::default(),
        };
        if let Some(first) = completing.last() {
            let names = alternatives(completing.iter().rev().map(|name| format!("`{name}`")), 4);
            let message = format!("`<{}>` needs the attribute {names}", top.name);
            self.report(
                Code::MissingAttribute,
                self.start_tag_of(self.state.open.len() - 1, tag),
                message,
            )
            .remedy(Some(first));
            return;
        }
        let needed = if needed.is_empty() { "more content".to_owned() } else { needed };
        let name = top.name.clone();
        let doubt = self.doubt_about_content();
        let start = self.start_tag_of(self.state.open.len() - 1, tag);
        let at = if tag.is_empty() { start } else { self.here(tag) };
        let report = self.report(
            Code::MissingElement,
            at,
            format!("`<{name}>` needs {needed} before it ends"),
        );
        let report = report.remedy(first).unless(doubt);
        if !tag.is_empty() {
            report.related(start, format!("`<{name}>` starts here"));
        }
    }

    fn doubt_about_content(&self) -> Option<String> {
        self.state
            .owner()
            .gap
            .as_ref()
            .map(|gap| format!("; {} may supply what is lacking", gap.subject))
    }

    /// Whether what is lacking needs no word, since a note tells of what will supply it.
    fn is_content_expected_later(&self) -> bool {
        self.state.owner().gap.as_ref().is_some_and(|gap| gap.cause != Cause::Fault)
    }

    #[cold]
    pub(super) fn report_misplaced_text(&mut self, span: Span) {
        let owner = self.state.owner();
        let (Some(validator), Some(state), false) = (self.validator, owner.state, owner.recovering)
        else {
            return;
        };
        let name = &owner.name;
        let around = wrapper(validator, state, Child::Text);
        let message = match (validator.text_rule(state), around, owner.last_child) {
            (TextRule::Nothing, ..) => format!("`<{name}>` must be empty"),
            (_, Some(around), _) => {
                format!("`<{name}>` cannot hold text directly; wrap it in `<{around}>`")
            }
            (TextRule::Any, _, Some(last)) => {
                format!("text cannot follow `<{}>` in `<{name}>`", validator.name(last))
            }
            _ => format!("`<{name}>` cannot hold text directly"),
        };
        self.report(Code::MisplacedText, self.placement(span), message).remedy(around);
        self.state.owner_mut().recovering = true;
    }

    /// Says why an element may not come next, and moves its parent to a state from which checking
    /// can go on.
    #[cold]
    pub(super) fn report_misplaced(&mut self, element: ElementId, tag: Span, silent: bool) {
        let index = self.state.owner_index();
        let owner = self.state.owner().clone();
        let (Some(validator), Some(state)) = (self.validator, owner.state) else { return };
        let name = validator.name(element);
        // An assembly may have made another element of the parent.
        let parent = match owner.element {
            Some(own) if owner.aside => validator.name(own),
            _ => owner.name.as_str(),
        };
        let ahead = schema::insertions_before(validator, state, element);
        let behind =
            owner.first_state.and_then(|first| schema::state_accepting(validator, first, element));
        let around = wrapper(validator, state, Child::Element(element));
        let last = owner.last_child.map(|last| validator.name(last));
        let (code, message, remedy) = match (&ahead, behind.and(last), around) {
            _ if index == 0 => {
                (Code::DocumentStructure, format!("`<{name}>` cannot be the root element"), None)
            }
            (Some((steps, _)), ..) => {
                let (needed, first) = describe(validator, steps);
                (
                    Code::MissingElement,
                    format!("`<{parent}>` needs {needed} before `<{name}>`"),
                    first,
                )
            }
            (_, Some(last), _) if last == name => (
                Code::MisplacedElement,
                format!("`<{parent}>` cannot hold another `<{name}>` here"),
                None,
            ),
            (_, Some(last), _) => (
                Code::MisplacedElement,
                format!("`<{name}>` cannot follow `<{last}>` in `<{parent}>`"),
                None,
            ),
            (_, _, Some(around)) => (
                Code::MisplacedElement,
                format!("`<{parent}>` cannot hold `<{name}>` directly; wrap it in `<{around}>`"),
                Some(around),
            ),
            _ => {
                (Code::MisplacedElement, format!("`<{name}>` is not allowed in `<{parent}>`"), None)
            }
        };
        let follows_from_earlier =
            owner.recovering && (ahead.is_some() || around.is_some() || last == Some(name));
        let is_supplied_later = ahead.is_some() && self.is_content_expected_later();
        if !silent && !follows_from_earlier && !is_supplied_later {
            let doubt = if ahead.is_some() { self.doubt_about_content() } else { None };
            let start = self.start_tag_of(index, tag);
            let report =
                self.report(code, self.placement(tag), message).remedy(remedy).unless(doubt);
            if index > 0 {
                report.related(start, format!("`<{parent}>` starts here"));
            }
        }
        let owner = self.state.owner_mut();
        owner.recovering = ahead.is_none() || silent;
        owner.state = ahead.map(|(_, state)| state).or(behind).or(owner.state);
    }

    /// The element that an unknown name is most likely a slip for.
    pub(super) fn near_element(&self, name: &str) -> Option<ElementId> {
        let validator = self.validator?;
        let nearest = |candidates: Vec<ElementId>| {
            let near =
                markup::nearest(name, candidates.iter().map(|&element| validator.name(element)))?;
            candidates.into_iter().find(|&element| validator.name(element) == near)
        };
        self.state
            .owner()
            .state
            .and_then(|state| nearest(validator.expected(state)))
            .or_else(|| nearest(validator.elements()))
    }

    #[cold]
    pub(super) fn report_unknown(&mut self, name: &str, at: At, near: Option<&str>, closed: bool) {
        let advice = if closed || near.is_some() { "" } else { "; for a plain `<`, write `&lt;`" };
        let message =
            format!("`<{name}>` is not an element of {}{advice}", self.context.prolog.schema_title);
        let doubt = self.doubt_about_declarations();
        self.report(Code::UnknownElement, at, message).suggest(near).unless(doubt);
    }

    pub(super) fn doubt_about_declarations(&self) -> Option<String> {
        let gap = self.context.prolog.dtd.gaps().iter().find(|gap| gap.of_elements)?;
        Some(format!("; {} may declare it", Gap::of(&gap.name, gap.code).subject))
    }

    pub(super) fn report_missing_slash(&mut self, tag: &Tag<'_>) {
        self.report(Code::MalformedTag, self.origin(tag.span), lacks_its_slash(tag.name));
    }

    pub(super) fn report_unclosed(&mut self, tag: Span) {
        let top = self.state.top();
        let rule =
            self.validator.zip(top.state).map(|(validator, state)| validator.text_rule(state));
        let events = self.out.events.len();
        let is_twin = |inner: &Unclosed| {
            inner.name == top.name && inner.found_at == tag && inner.events_after == events
        };
        if let Some(Unclosed { name, finding, .. }) = self.last_unclosed.take().filter(is_twin) {
            // Two unclosed start tags of one name, the second bare: that one was meant to end the
            // first.
            let finding = &mut self.out.findings[finding];
            finding.diagnostic =
                Diagnostic::new(Code::MalformedTag, Default::default(), lacks_its_slash(&name));
            finding.related = None;
        } else if !top.has_faulty_start && !top.ended {
            let message = match &top.name {
                name if rule == Some(TextRule::Nothing) || !top.is_in_tree() => {
                    format!("`<{name}>` is never closed; end its tag with `/>`")
                }
                name => format!("`<{name}>` is never closed; add `</{name}>`"),
            };
            let may_lack_slash = top.lacks_attributes && rule == Some(TextRule::Any);
            self.last_unclosed = may_lack_slash.then(|| Unclosed {
                name: top.name.clone(),
                found_at: tag,
                events_after: events + 1,
                finding: self.out.findings.len(),
            });
            let start = self.start_tag_of(self.state.open.len() - 1, tag);
            let here = self.here(tag);
            self.report(Code::UnclosedElement, start, message)
                .related(here, "it must be closed before this");
        }
        self.state.top_mut().has_faulty_start = true;
        self.close_element(Span { start: tag.start, end: tag.start }, true);
    }
}
