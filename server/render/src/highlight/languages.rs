//! What the colouring knows of each language.

pub(super) struct Language {
    /// The values of `language` that mean it.
    pub names: &'static str,
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    pub quotes: &'static str,
    /// The character that starts a variable's name, or a directive's.
    pub sigil: Option<u8>,
    pub keywords: &'static str,
    pub ignores_case: bool,
}

const LIKE_C: Language = Language {
    names: "",
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: "\"'",
    sigil: None,
    keywords: "",
    ignores_case: false,
};

const LIKE_SHELL: Language = Language { line_comments: &["#"], block_comment: None, ..LIKE_C };

pub(super) const MARKUP: &str = "xml html xhtml sgml docbook xslt xsl svg dtd rng xsd";

pub(super) const LANGUAGES: &[Language] = &[
    Language {
        names: "c h cpp c++ cxx objc",
        sigil: Some(b'#'),
        keywords: "auto bool break case catch char class const continue default delete do double \
            else enum extern false float for goto if inline int long namespace new nullptr NULL \
            private protected public return short signed sizeof static struct switch template this \
            throw true try typedef typename union unsigned using virtual void volatile while",
        ..LIKE_C
    },
    Language {
        names: "java csharp c# cs kotlin scala groovy",
        sigil: Some(b'@'),
        keywords: "abstract boolean break byte case catch char class continue def default do \
            double else enum extends false final finally float for fun if implements import \
            instanceof int interface long namespace new null override package private protected \
            public return short static super switch this throw throws true try using val var void \
            while",
        ..LIKE_C
    },
    Language {
        names: "javascript js typescript ts json",
        quotes: "\"'`",
        keywords: "async await break case catch class const continue default delete do else export \
            extends false finally for from function if import in instanceof interface let new null \
            of return switch this throw true try type typeof undefined var while yield",
        ..LIKE_C
    },
    Language {
        names: "rust rs",
        quotes: "\"",
        keywords: "as async await break const continue crate dyn else enum false fn for if impl in \
            let loop match mod move mut pub ref return self Self static struct super trait true \
            type unsafe use where while",
        ..LIKE_C
    },
    Language {
        names: "go golang",
        quotes: "\"'`",
        keywords: "break case chan const continue default defer else false for func go if import \
            interface map nil package range return select struct switch true type var",
        ..LIKE_C
    },
    Language {
        names: "php",
        line_comments: &["//", "#"],
        sigil: Some(b'$'),
        keywords: "array as break case class continue echo else elseif extends false for foreach \
            function if include new null private public require return static switch true use \
            while",
        ..LIKE_C
    },
    Language {
        names: "css scss",
        line_comments: &[],
        sigil: Some(b'@'),
        keywords: "important",
        ..LIKE_C
    },
    Language {
        names: "sh bash shell zsh ksh csh bourne make makefile dockerfile",
        sigil: Some(b'$'),
        keywords: "case do done elif else esac exit export fi for function if in local return then \
            until while",
        ..LIKE_SHELL
    },
    Language {
        names: "python py python3",
        sigil: Some(b'@'),
        keywords: "and as assert async await break class continue def del elif else except False \
            finally for from global if import in is lambda None not or pass raise return True try \
            while with yield",
        ..LIKE_SHELL
    },
    Language {
        names: "perl pl ruby rb tcl awk",
        sigil: Some(b'$'),
        keywords: "begin class def do else elsif end false for foreach if last local module my \
            next nil our package proc require rescue return set sub true unless until use while \
            yield",
        ..LIKE_SHELL
    },
    Language { names: "yaml yml toml conf properties", keywords: "true false null", ..LIKE_SHELL },
    Language { names: "ini", line_comments: &["#", ";"], keywords: "true false", ..LIKE_SHELL },
    Language {
        names: "sql plpgsql postgresql mysql",
        line_comments: &["--"],
        ignores_case: true,
        keywords: "add all alter and as asc begin between by case commit create declare default \
            delete desc distinct drop else end exists false foreign from function grant group \
            having if in index inner insert into is join key left like limit not null on or order \
            outer primary references return returns right rollback select set table then true \
            union unique update values view when where with",
        ..LIKE_C
    },
    Language {
        names: "lisp elisp emacs-lisp scheme clojure dsssl",
        line_comments: &[";"],
        quotes: "\"",
        keywords: "cond defconst define defmacro defn defun defvar if lambda let nil progn require \
            setq unless when",
        ..LIKE_SHELL
    },
];
