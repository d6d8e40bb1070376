//! Images whose files are missing.

use markup::wording::excerpt;
use markup::{Code, Diagnostic};

use crate::tree::Occurrence;

pub(super) fn check(image: &Occurrence<'_>, out: &mut Vec<Diagnostic>) {
    let (Some(element), None) = (image.element, image.target) else { return };
    // Builds make the print format from the other one.
    let for_print = [".eps", ".ps", ".pdf", ".tex"]
        .iter()
        .any(|extension| image.name.to_ascii_lowercase().ends_with(extension));
    let choices = element
        .ancestors()
        .nth(1)
        .map_or(0, |media| media.elements().filter(|object| object.is("imageobject")).count());
    if !for_print || choices < 2 {
        out.push(Diagnostic::new(
            Code::MissingImage,
            image.location,
            format!("the image `{}` is not found", excerpt(image.name)),
        ));
    }
}
