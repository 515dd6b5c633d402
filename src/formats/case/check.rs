//! The `[check]` table of a case file.

use crate::declare::walk::Path;
use crate::material::{KeyError, Value, unknown_key};

/// How closely a run must follow its reference values.
#[derive(Clone, Debug)]
pub struct Check {
    /// The largest error, relative to each column's largest magnitude.
    pub tolerance: f64,
    /// The columns that are compared; at least one.
    pub columns: Vec<String>,
}

impl Check {
    pub(super) fn of(file: &Value) -> Result<Self, KeyError> {
        let path = Path::Key(&Path::Root, "check");
        let wrong = || {
            KeyError::new(
                &path,
                r#"must be a table such as { tolerance = 0.01, columns = ["s11"] }"#,
            )
        };
        let check = file.get("check").ok_or_else(wrong)?;
        unknown_key(check, &["tolerance", "columns"], &path)?;
        match (check.get("tolerance"), check.get("columns")) {
            (Some(&Value::Number(tolerance)), Some(Value::List(names)))
                if tolerance >= 0.0 && !names.is_empty() =>
            {
                let word = |name: &Value| {
                    if let Value::Word(word) = name { Ok(word.clone()) } else { Err(wrong()) }
                };
                Ok(Self { tolerance, columns: names.iter().map(word).collect::<Result<_, _>>()? })
            }
            _ => Err(wrong()),
        }
    }
}
