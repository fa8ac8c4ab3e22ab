//! A number that may be infinite. JSON has none, so those are the strings that JavaScript and Python turn into them.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side(pub f64);

impl Serialize for Side {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            f64::INFINITY => serializer.serialize_str("Infinity"),
            f64::NEG_INFINITY => serializer.serialize_str("-Infinity"),
            number => serializer.serialize_f64(number),
        }
    }
}

impl<'de> Deserialize<'de> for Side {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        match (value.as_f64(), value.as_str()) {
            (Some(number), _) => Ok(Self(number)),
            (_, Some("Infinity")) => Ok(Self(f64::INFINITY)),
            (_, Some("-Infinity")) => Ok(Self(f64::NEG_INFINITY)),
            _ => Err(de::Error::custom("expected a number, \"Infinity\" or \"-Infinity\"")),
        }
    }
}
