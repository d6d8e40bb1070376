//! DocBook 5 narrowed many content models. What no longer fits gets the nearest markup that does,
//! and a note; its text is never dropped.

use std::collections::VecDeque;
use std::sync::Arc;

use markup::{Code, Diagnostic, namespace};
use schema::{
    AttributeFault, AttributeKind, AttributeValue, ElementId, Name, RelaxNg, State, TextRule,
    Validator,
};

use crate::tree::{Element, Node};

/// Elements that say nothing of their text, for inline markup and for metadata.
const STAND_INS: [&str; 2] = ["phrase", "bibliomisc"];
/// Elements to put around one that may no longer stand alone.
const WRAPPERS: [&str; 3] = ["para", "bibliomisc", "affiliation"];

struct Repairer<'a> {
    schema: Arc<RelaxNg>,
    notes: &'a mut Vec<Diagnostic>,
}

pub(super) fn document(root: &mut Element, notes: &mut Vec<Diagnostic>) {
    let mut repairer = Repairer { schema: RelaxNg::docbook(), notes };
    if let Some(id) = repairer.id(&root.name) {
        let entered = repairer.schema.enter_anywhere(id);
        repairer.element(root, entered);
    }
}

fn attribute_name(written: &str) -> Name<'_> {
    let (prefix, local) = namespace::split(written);
    let namespace = match prefix {
        _ if namespace::declared_prefix(written).is_some() => namespace::XMLNS,
        "xml" => namespace::XML,
        "xlink" => namespace::XLINK,
        // Any other is foreign, whatever its address.
        other => other,
    };
    Name { written, namespace, local }
}

impl Repairer<'_> {
    fn id(&self, name: &str) -> Option<ElementId> {
        self.schema.element(Name { written: name, namespace: namespace::DOCBOOK, local: name })
    }

    fn enter(&self, state: State, name: &str) -> Option<(ElementId, State)> {
        let id = self.id(name)?;
        Some((id, self.schema.enter(state, id)?))
    }

    fn note(&mut self, element: &Element, message: String) {
        self.notes.push(Diagnostic::new(Code::NotConverted, element.origin, message));
    }

    /// Gives the state at the end of the element.
    fn element(&mut self, element: &mut Element, entered: State) -> State {
        let mut state = self.attributes(element, entered);
        let mut waiting = VecDeque::from(std::mem::take(&mut element.children));
        while let Some(mut node) = waiting.pop_front() {
            match &mut node {
                Node::Element(child) if child.name.contains(':') => {}
                Node::Element(child) => {
                    if self.enter(state, &child.name).is_none()
                        && let Some(content) = self.refit(child, &element.name, state)
                    {
                        content.into_iter().rev().for_each(|node| waiting.push_front(node));
                        continue;
                    }
                    state = self.child(child, state);
                }
                Node::Text(text) if !markup::chars::is_blank(text) => {
                    state = self.schema.text(state, text).unwrap_or(state);
                }
                _ => {}
            }
            element.children.push(node);
        }
        state
    }

    /// Gives the parent's state after the child. One that is still out of place is left for the
    /// check of the result to report.
    fn child(&mut self, child: &mut Element, state: State) -> State {
        let Some(id) = self.id(&child.name) else { return state };
        let entered = self.schema.enter(state, id).unwrap_or(self.schema.enter_anywhere(id));
        let ended = self.element(child, entered);
        self.schema.after(state, id, Some(ended)).unwrap_or(state)
    }

    fn attributes(&mut self, element: &mut Element, entered: State) -> State {
        let mut values: Vec<_> = (element.attributes.iter())
            .map(|(name, value)| AttributeValue {
                name: attribute_name(name),
                value,
                kind: AttributeKind::Text,
            })
            .collect();
        let mut faults = Vec::new();
        let state = self.schema.attributes(entered, &mut values, &mut faults);
        let mut refused: Vec<usize> = (faults.iter())
            .filter_map(|fault| match fault {
                AttributeFault::Unknown { index } | AttributeFault::Conflict { index } => {
                    Some(*index)
                }
                // A wrong value is for the author to mend.
                AttributeFault::Value { index, values, .. } => {
                    (!values.is_empty()).then_some(*index)
                }
                AttributeFault::Missing { .. } => None,
            })
            .collect();
        refused.sort_unstable();
        refused.dedup();
        for index in refused.into_iter().rev() {
            let (name, value) = element.attributes.remove(index);
            let message = format!(
                "DocBook 5 has no `{name}=\"{value}\"` on `<{}>`, so it is left out",
                element.name
            );
            self.note(element, message);
        }
        state
    }

    /// Changes an element that does not fit, or gives the content to put in its place.
    fn refit(&mut self, child: &mut Element, parent: &str, state: State) -> Option<Vec<Node>> {
        let name = child.name.clone();
        let refusal = format!("DocBook 5 does not allow `<{name}>` in `<{parent}>`");
        if name == "beginpage" {
            let page = child.attribute("pagenum").unwrap_or_default();
            return Some(vec![Node::Instruction(format!("beginpage {page}"))]);
        }
        let can_hold_child = |wrapper: &&str| {
            let inside = self.enter(state, wrapper).map(|(_, it)| self.schema.skip_attributes(it));
            inside.is_some_and(|inside| self.enter(inside, &name).is_some())
        };
        let is_summary = matches!(name.as_str(), "abstract" | "personblurb");
        let stand_ins = if is_summary { &["sidebar"][..] } else { &STAND_INS };
        let is_in_text = self.schema.text_rule(state) == TextRule::Any;
        if let Some(wrapper) = WRAPPERS.into_iter().find(can_hold_child).filter(|_| !is_in_text) {
            self.note(child, format!("{refusal}, so it is now inside `<{wrapper}>`"));
            *child = Element::around(wrapper, std::mem::take(child));
        } else if let Some(new) =
            stand_ins.iter().copied().find(|it| self.enter(state, it).is_some())
        {
            self.note(child, format!("{refusal}, so it is now `<{new}>`"));
            new.clone_into(&mut child.name);
            child.set("remap", &name);
        } else if is_in_text {
            self.note(child, format!("{refusal}, so only its content is kept"));
            let id = child.attribute("xml:id").filter(|_| name != "anchor");
            let anchor = id.map(|id| Element::empty("anchor").with("xml:id", id).into());
            return Some(anchor.into_iter().chain(std::mem::take(&mut child.children)).collect());
        }
        None
    }
}
