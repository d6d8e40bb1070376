//! Choices that change how fast a book is parsed, and never what comes of it. Tests vary them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tuning {
    /// About how much text one chunk holds, and so how much a keystroke parses.
    pub chunk_bytes: usize,
    /// Whether plain XML, and lines of SGML data, take a shorter way where the DTD allows them.
    pub fast_path: bool,
    pub speculation: Speculation,
    /// How much is parsed before other threads start. A smaller book is done sooner without them.
    pub bytes_before_threads: usize,
}

/// When the files of an XML book are parsed before it is known in what state they start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Speculation {
    Never,
    /// While the first parse runs. Which files are done in time depends on the scheduler.
    OnOtherThreads,
    /// All of them, before the first parse.
    Always,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            chunk_bytes: 8 << 10,
            fast_path: true,
            speculation: Speculation::OnOtherThreads,
            bytes_before_threads: 384 << 10,
        }
    }
}
