//! What an assembly's modules need so that they can be put together.

use markup::wording::excerpt;
use markup::{Code, Diagnostic, Severity};

use crate::assembly::modules::{is_content_only, rendered_name};
use crate::tree::Node;

pub(super) fn check(module: Node<'_>, out: &mut Vec<Diagnostic>) {
    let book = module.book();
    let reference = module.attributes().find(|attribute| attribute.name() == "resourceref");
    if let Some(reference) = reference
        && let Some(target) =
            book.element_by_id(reference.value()).filter(|target| !target.is("resource"))
    {
        let message = format!(
            "`resourceref` must lead to a `<resource>`, but `{}` is a `<{}>`",
            excerpt(reference.value()),
            target.name()
        );
        out.push(Diagnostic::new(Code::WrongTarget, reference.value_location(), message));
    }
    if module.is("merge") || is_content_only(module) {
        return;
    }
    let mut warn = |code: Code, message: String| {
        out.push(Diagnostic::new(code, module.head(), message).with_severity(Severity::Warning))
    };
    let Some(name) = rendered_name(module) else {
        if reference.is_none() && module.is("module") {
            warn(Code::MissingAttribute, "`<module>` needs `resourceref` or `renderas`".to_owned());
        }
        return;
    };
    if book.element_named(name).is_none() {
        warn(
            Code::InvalidValue,
            format!(
                "this cannot be rendered as `{}`, which is not an element of DocBook",
                excerpt(name)
            ),
        );
    }
}
