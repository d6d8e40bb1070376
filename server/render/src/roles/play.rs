//! Writing an element as its role says.

use book::{Namespace, Node};

use crate::elements::{divisions, foreign, links};
use crate::roles::{self, Role};
use crate::writer::Writer;

impl<'a> Writer<'a> {
    pub fn element(&mut self, node: Node<'a>) {
        match roles::of(node) {
            Some(Role::Hidden) => {}
            Some(role) if role.is_inline() => links::around(self, node, |w| w.play(role, node)),
            Some(_) if self.is_copying() => self.children(node),
            Some(role) => self.play(role, node),
            None if matches!(
                node.namespace(),
                Namespace::MathMl | Namespace::Svg | Namespace::Xhtml
            ) =>
            {
                foreign::element(self, node)
            }
            None if foreign::is_prefixed_root(node) => foreign::element(self, node),
            None => {
                self.start_as("span", "unknown", node);
                self.raw(">");
                self.children(node);
                self.close("span");
            }
        }
    }

    fn play(&mut self, role: Role, node: Node<'a>) {
        match role {
            Role::Hidden => {}
            Role::Inline(tag) => self.inline(tag, node),
            Role::Between(before, after) => {
                self.open("span", node);
                self.text(before);
                self.children(node);
                self.text(after);
                self.close("span");
            }
            Role::Joined(separator) => {
                self.open("span", node);
                self.separated(node, separator);
                self.close("span");
            }
            Role::Block(tag) => self.titled(tag, node),
            Role::Division(division) => divisions::division(self, node, division),
            Role::Phrase(write) | Role::Display(write) => write(self, node),
        }
    }
}
