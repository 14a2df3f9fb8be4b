//! `trigls.toml` and the settings of an editor, as one plain struct.
