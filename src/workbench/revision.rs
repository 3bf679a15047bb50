//! What a result from another thread was made from. Each such result carries one, as it may come
//! at any time.

/// Three counts that only go up, from the coarsest to the finest. Each goes up with those before
/// it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision {
    /// The documents that were opened.
    document: u64,
    /// The changes to the grammar's files, or to how they are read.
    grammar: u64,
    /// The changes to anything that a job is made of.
    job: u64,
}

impl Revision {
    pub fn change_document(&mut self) {
        self.document += 1;
        self.change_grammar();
    }

    pub fn change_grammar(&mut self) {
        self.grammar += 1;
        self.change_job();
    }

    pub fn change_job(&mut self) {
        self.job += 1;
    }

    pub fn has_document_of(self, other: Self) -> bool {
        self.document == other.document
    }

    pub fn has_grammar_of(self, other: Self) -> bool {
        self.grammar == other.grammar
    }
}
