//! The stable codes of diagnostics. `docs/diagnostics.md` describes each.

use crate::Severity;

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }

            /// The severity when neither the configuration nor a missing file changes it.
            pub fn severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    // Bytes and syntax.
    Encoding "encoding" Error,
    IllegalCharacter "illegal-character" Error,
    NonSgmlCharacter "non-sgml-character" Warning,
    UnescapedCharacter "unescaped-character" Error,
    MalformedTag "malformed-tag" Error,
    MissingQuote "missing-quote" Error,
    MalformedReference "malformed-reference" Error,
    MalformedMarkup "malformed-markup" Error,
    UnclosedElement "unclosed-element" Error,
    MismatchedEndTag "mismatched-end-tag" Error,
    StrayEndTag "stray-end-tag" Error,
    MissingStartTag "missing-start-tag" Error,
    DuplicateAttribute "duplicate-attribute" Error,
    DocumentStructure "document-structure" Error,
    Namespace "namespace" Error,
    UnsupportedFeature "unsupported-feature" Error,
    // Validity.
    UnknownElement "unknown-element" Error,
    MisplacedElement "misplaced-element" Error,
    MisplacedText "misplaced-text" Error,
    MissingElement "missing-element" Error,
    UnknownAttribute "unknown-attribute" Error,
    MissingAttribute "missing-attribute" Error,
    InvalidValue "invalid-value" Error,
    Standalone "standalone" Error,
    // Entities, ids and files.
    UndefinedEntity "undefined-entity" Error,
    EntityMisuse "entity-misuse" Error,
    DuplicateId "duplicate-id" Error,
    DanglingLink "dangling-link" Error,
    MissingFile "missing-file" Error,
    ForbiddenFile "forbidden-file" Error,
    IncludeLoop "include-loop" Error,
    InvalidInclude "invalid-include" Error,
    LimitExceeded "limit-exceeded" Error,
    // Schemas and set-up.
    MalformedDeclaration "malformed-declaration" Error,
    InvalidDeclaration "invalid-declaration" Error,
    InvalidSchema "invalid-schema" Error,
    SchemaNotInstalled "schema-not-installed" Warning,
    BrokenCatalog "broken-catalog" Warning,
    BrokenConfiguration "broken-configuration" Warning,
    CheckedAlone "checked-alone" Hint,
    StandIn "stand-in" Hint,
    GuessedEncoding "guessed-encoding" Hint,
    NotBuilt "not-built" Hint,
    UncheckedNames "unchecked-names" Hint,
    NotConverted "not-converted" Warning,
    // Book checks.
    MissingImage "missing-image" Warning,
    UntitledTarget "untitled-target" Warning,
    WrongTarget "wrong-target" Warning,
    TableColumns "table-columns" Warning,
    IndexRange "index-range" Warning,
    DocbookRule "docbook-rule" Warning,
    DanglingOlink "dangling-olink" Warning,
    EntityNamespace "entity-namespace" Hint,
    UnusedEntity "unused-entity" Hint,
    ObsoleteElement "obsolete-element" Hint,
    // Translations.
    MalformedPo "malformed-po" Error,
    UnknownPlaceholder "unknown-placeholder" Error,
    LostPlaceholder "lost-placeholder" Error,
    ChangedLink "changed-link" Warning,
    StaleMessage "stale-message" Hint,
    // Proofreading.
    Spelling "spelling" Warning,
    MissingDictionary "missing-dictionary" Hint,
    Contraction "contraction" Warning,
    RedundantWord "redundant-word" Warning,
    UnitSpace "unit-space" Warning,
    TrailingSpace "trailing-space" Warning,
    TagCase "tag-case" Warning,
    PreferredSpelling "preferred-spelling" Warning,
    MissingMetadata "missing-metadata" Warning,
    MissingId "missing-id" Warning,
    // A project's own rules.
    Schematron "schematron" Error,
}

impl Code {
    /// Whether the schema decides it, and not the syntax alone.
    pub fn is_validity(self) -> bool {
        (Code::UnknownElement..=Code::Standalone).contains(&self)
            || matches!(self, Code::DuplicateId | Code::DanglingLink)
    }

    /// Whether the diagnostic leaves in doubt where tags and text begin and end.
    pub fn is_syntax(self) -> bool {
        self <= Code::UnsupportedFeature
            && !matches!(self, Code::NonSgmlCharacter | Code::Namespace)
    }
}
