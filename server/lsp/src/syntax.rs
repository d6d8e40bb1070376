//! The tree-sitter tree of one version of a buffer. It is parsed when first asked for, never on the
//! way to diagnostics, and from the last version that was asked for.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use grammar::SyntaxTree;
use ropey::Rope;

use markup::sync::lock;

/// After so many edits that no request followed, the old tree is not worth keeping.
const MAX_EDITS: usize = 1000;

/// The bytes replaced, and the length of what replaced them.
pub type Replaced = (Range<usize>, usize);

pub struct LazyTree {
    rope: Rope,
    base: Mutex<Option<(Arc<LazyTree>, Vec<Replaced>)>>,
    asked: AtomicBool,
    tree: OnceLock<SyntaxTree>,
}

impl LazyTree {
    pub fn new(rope: Rope) -> Arc<LazyTree> {
        LazyTree::with_base(rope, None)
    }

    fn with_base(rope: Rope, base: Option<(Arc<LazyTree>, Vec<Replaced>)>) -> Arc<LazyTree> {
        Arc::new(LazyTree {
            rope,
            base: Mutex::new(base),
            asked: AtomicBool::new(false),
            tree: OnceLock::new(),
        })
    }

    /// The next version, in which `edits` have made the text `rope`.
    pub fn edited(self: &Arc<Self>, rope: Rope, edits: Vec<Replaced>) -> Arc<LazyTree> {
        let inherited = lock(&self.base).clone();
        let base = if self.asked.load(Ordering::SeqCst) {
            Some((self.clone(), Vec::new()))
        } else {
            inherited
        };
        let base = base.map(|(tree, earlier)| (tree, [earlier, edits].concat()));
        LazyTree::with_base(rope, base.filter(|(_, edits)| edits.len() <= MAX_EDITS))
    }

    pub fn get(&self) -> &SyntaxTree {
        self.asked.store(true, Ordering::SeqCst);
        self.tree.get_or_init(|| {
            let Some((base, edits)) = lock(&self.base).take() else {
                return SyntaxTree::parse(&self.rope);
            };
            let mut tree = base.get().clone();
            edits.into_iter().for_each(|(old, length)| tree.edit(old, length));
            tree.reparse(&self.rope);
            tree
        })
    }
}
