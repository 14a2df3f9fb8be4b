//! What the scanners find, apart from any verdict.
