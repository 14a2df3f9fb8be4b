//! Which macros are in force at each place in a document.

use std::sync::Arc;

use super::Edit;
use crate::notation::Macros;

/// The most times that the macros may change in one document, with text between the changes.
pub(super) const MAX_MACRO_CHANGES: usize = 50_000;

/// Each table with the offset from which it holds. The first holds from the start.
pub(super) struct MacroHistory {
    tables: Vec<(usize, Arc<Macros>)>,
    /// From here on no macro is known, since they change too often.
    pub dropped_at: Option<usize>,
}

impl MacroHistory {
    pub fn new(first: Macros) -> Self {
        Self { tables: vec![(0, Arc::new(first))], dropped_at: None }
    }

    pub fn record(&mut self, offset: usize, macros: &Macros) {
        if self.dropped_at.is_some() || **self.at(offset) == *macros {
            return;
        }
        if self.tables.len() > MAX_MACRO_CHANGES {
            self.dropped_at = Some(offset);
            self.tables.push((offset, Arc::default()));
        } else {
            self.tables.push((offset, Arc::new(macros.clone())));
        }
    }

    pub fn at(&self, offset: usize) -> &Arc<Macros> {
        &self.tables[self.index_at(offset)].1
    }

    /// Puts an equal table in the place of each that holds at one of `offsets`, which ascend.
    pub fn share(
        &mut self,
        offsets: impl Iterator<Item = usize>,
        share: impl Fn(&Arc<Macros>) -> Option<Arc<Macros>>,
    ) {
        let mut last = None;
        for offset in offsets {
            let index = self.index_at(offset);
            if last.replace(index) != Some(index)
                && let Some(shared) = share(&self.tables[index].1)
            {
                self.tables[index].1 = shared;
            }
        }
    }

    /// After an edit that is not at the very start.
    pub fn moved(&self, edit: &Edit) -> Self {
        let tables = self.tables.iter().map(|(from, table)| (edit.moved(*from), table.clone()));
        Self { tables: tables.collect(), dropped_at: self.dropped_at.map(|at| edit.moved(at)) }
    }

    fn index_at(&self, offset: usize) -> usize {
        self.tables.partition_point(|(from, _)| *from <= offset) - 1
    }
}
