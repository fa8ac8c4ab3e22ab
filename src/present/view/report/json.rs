//! JSON inside a script element.

use serde_json::Value;

/// With no "<" in it, no name can end the element.
pub fn in_script(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

pub fn text_bytes(text: &str) -> usize {
    in_script(&text.into()).len()
}
