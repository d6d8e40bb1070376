use crate::relaxng::datatype::{Datatype, XSD};

#[track_caller]
fn check(name: &str, facets: &[(&str, &str)], valid: &[&str], invalid: &[&str]) {
    let mut datatype = Datatype::new(XSD, name).unwrap();
    for (facet, value) in facets {
        datatype.restrict(facet, value).unwrap();
    }
    for text in valid {
        assert!(datatype.allows(text), "{name} refused {text:?}");
    }
    for text in invalid {
        assert!(!datatype.allows(text), "{name} allowed {text:?}");
    }
}

#[test]
fn names_and_uris() {
    check("ID", &[], &[" é-1 "], &["", "1a", "a b", "a:b"]);
    check("IDREFS", &[], &["a\n b"], &[" ", "a 1"]);
    check("language", &[], &["en", "de-1996"], &["en_US", "1a", ""]);
    check(
        "anyURI",
        &[],
        &["", "a b/é#c", "http://[::1]:80/?a[]", "./a:b"],
        &["50%", "a#b#c", "1:a", "http://", "a[1]", "mailto:"],
    );
}

#[test]
fn numbers() {
    check("positiveInteger", &[], &["+01", &"9".repeat(50)], &["0", "-1", "1.0", "", "1e3"]);
    check("byte", &[], &["-128"], &["128"]);
    check(
        "decimal",
        &[("minExclusive", "-1.5"), ("maxInclusive", "10")],
        &["-1.49", ".5", "10.0"],
        &["-1.50", "10.01", "."],
    );
    check(
        "decimal",
        &[("totalDigits", "3"), ("fractionDigits", "1")],
        &["012.30"],
        &["1234", "1.23"],
    );
    check("double", &[], &["-1E3", "INF", "NaN"], &["inf", "e", "1e"]);
}

#[test]
fn dates_and_binary_data() {
    check(
        "date",
        &[],
        &["2000-02-29", "-0044-03-15+01:00"],
        &["1900-02-29", "2000-1-1", "0000-01-01", "2000-01-01+15:00"],
    );
    check(
        "dateTime",
        &[("minInclusive", "2000-01-01T00:00:00Z")],
        &["1999-12-31T23:00:00.5-01:00"],
        &["1999-12-31T23:59:59Z"],
    );
    check("duration", &[], &["-P1Y2MT3M4.5S"], &["P", "P1DT", "P1M1Y", "P1.5D"]);
    check("base64Binary", &[("length", "2")], &["QU I="], &["QUJ=", "QUJD", "QUI"]);
    check("hexBinary", &[("maxLength", "1")], &["", "aF"], &["a", "0g", "0000"]);
}

#[test]
fn patterns_are_xml_schemas() {
    check("string", &[("pattern", "[0-9]+%|x")], &["5%", "x"], &[" 5%", "5%x"]);
    check("token", &[("pattern", r"^\i\c*\s\p{Lu}$")], &["^é-1  Ü$"], &["a B", "^1 B$"]);
    check(
        "string",
        &[("pattern", r"[a-z&&~-[aeiou]][^+--[*]][\--/]")],
        &["&a.", "ba-"],
        &["aa.", "b-.", "b*.", "baa"],
    );
    check(
        "string",
        &[("pattern", r"\P{IsBasicLatin}\W"), ("pattern", ".{2}")],
        &["é_"],
        &["e_", "éa"],
    );
    for broken in ["(", "[a", r"\b", "(?i)a", r"\p{Q}", "[z-a]"] {
        assert!(
            Datatype::new(XSD, "string").unwrap().restrict("pattern", broken).is_err(),
            "{broken}"
        );
    }
}

#[test]
fn values_are_compared_by_meaning() {
    let equal = |name, a, b| Datatype::new(XSD, name).unwrap().equal(a, b);
    assert!(
        equal("integer", "1", " +01")
            && equal("boolean", "1", "true")
            && equal("token", "a b", " a\nb")
    );
    assert!(!equal("string", "a", " a") && !equal("integer", "1", "1.0"));
}
