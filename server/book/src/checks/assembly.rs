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
    let about = |code: Code, message: String| Diagnostic::new(code, module.head(), message);
    let Some(name) = rendered_name(module) else {
        if reference.is_none() && module.is("module") {
            let message = "`<module>` needs `resourceref` or `renderas`".to_owned();
            out.push(about(Code::MissingAttribute, message).with_severity(Severity::Warning));
        }
        return;
    };
    if book.element_named(name).is_none() {
        let known = book
            .validator()
            .into_iter()
            .flat_map(|schema| schema.elements().into_iter().map(|element| schema.name(element)));
        let meant = known.filter(|known| markup::is_slip(name, known)).min();
        // Any other name may be of the project's own schema.
        let severity = if meant.is_some() { Severity::Error } else { Severity::Warning };
        let message = format!(
            "this cannot be rendered as `{}`, which is not an element of DocBook",
            excerpt(name)
        );
        out.push(about(Code::InvalidValue, message).with_severity(severity).with_suggestion(meant));
    }
}
