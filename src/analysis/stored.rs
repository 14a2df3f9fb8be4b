//! The last step of an analysis: from offsets in the document's text to the file as stored.

use super::{Analysis, Finding, Fix};
use crate::document::Document;

impl Analysis {
    pub(super) fn into_stored(mut self) -> Self {
        let document = &self.document;
        for equality in &mut self.equalities {
            equality.span = document.stored_span(&equality.span);
            equality.uses.iter_mut().for_each(|used| used.span = document.stored_span(&used.span));
            equality.finding.iter_mut().for_each(|finding| relocate(finding, document));
        }
        for unread in &mut self.unread {
            unread.span = document.stored_span(&unread.span);
            unread.token = document.stored_span(&unread.token);
        }
        self.remarks.iter_mut().for_each(|remark| relocate(remark, document));
        self
    }
}

fn relocate(finding: &mut Finding, document: &Document) {
    let relocate_fix = |fix: &mut Fix| {
        let edit = document.stored_edit(&fix.span, &fix.text);
        edit.map(|edit| (fix.span, fix.text) = edit).is_some()
    };
    finding.span = document.stored_span(&finding.span);
    finding.focus = document.stored_span(&finding.focus);
    finding.fixes.retain_mut(relocate_fix);
    finding.ignore.take_if(|fix| !relocate_fix(fix));
}
