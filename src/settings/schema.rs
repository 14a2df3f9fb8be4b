//! The JSON Schema of `trigls.toml`, with which an editor completes and checks that file.

use serde_json::{Map, Value, json};

use super::layer::FORMAT_VERSION;
use super::{Code, Settings};
use crate::rewrite::{Measure, Method, Transform};

pub fn schema() -> Value {
    let defaults = Settings::default();
    let list = |items: Value, about| json!({"description": about, "type": "array", "items": items});
    let strings = |about| list(json!({"type": "string"}), about);
    let choice = |names: &[&str], about: &str| json!({"description": about, "enum": names});
    let switch = |on: bool, about| json!({"description": about, "type": "boolean", "default": on});
    let levels = ["error", "warning", "information", "hint", "off"];
    let severities = Code::ALL.map(|code| (code.to_string(), choice(&levels, code.description())));
    let simplify = json!({
        "method": choice(Method::NAMES, "A search over all transforms, or Fu's method alone."),
        "measure": choice(Measure::NAMES, "What the search keeps small."),
        "transforms": list(json!({"enum": Transform::NAMES}), "What the search may try."),
    });
    let keys = json!({
        "version": {"description": "The version of this format.", "const": FORMAT_VERSION},
        "exclude": strings("Documents not to check, as .gitignore patterns."),
        "macros": {
            "description": "Macros for every document, by name. A body may use #1 to #9.",
            "type": "object",
            "additionalProperties": {"type": "string"},
        },
        "macro-files": strings("Files whose definitions hold in every document."),
        "scope": choice(&["trig", "all"], "Whether chains without trigonometry are checked too."),
        "angles": choice(&["radians", "degrees"], "The unit of an angle that has no mark."),
        "assume": strings("Conditions that hold in every document, in LaTeX."),
        "severity": table(Map::from_iter(severities).into(), "How loudly each code is reported."),
        "simplify": table(simplify, "How formulas are simplified."),
        "inlay-hints": switch(defaults.inlay_hints, "In an editor, a tick after each proved equality."),
        "hover-images": switch(defaults.hover_images, "In an editor, typeset steps and plots in hovers."),
        "workspace-diagnostics": switch(true, "In an editor, also check the files that are not open."),
    });
    let mut schema = table(keys, "The settings of trigls for one project.");
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!(super::FILE_NAME);
    schema
}

fn table(keys: Value, about: &str) -> Value {
    json!({"description": about, "type": "object", "properties": keys, "additionalProperties": false})
}
