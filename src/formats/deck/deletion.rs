//! The table `[deletion]` of a case file, which a card carries in its constants.

use crate::declare::walk::{Deletion, Path, Side};
use crate::declare::{Increment, Model, Range, Short};
use crate::host::{Layout, point};
use crate::material::{KeyError, Material, Value, unknown_key};
use crate::numerics::Sym;

/// The name of the table.
pub const TABLE: &str = "deletion";

/// The rule that `keys` give for a material, with its two variables right after the material's.
pub fn from_keys(keys: &Value, material: &Material) -> Result<Deletion, KeyError> {
    let table = &Path::Key(&Path::Root, TABLE);
    unknown_key(keys, &["variable", "above", "below"], table)?;
    let (names, path) = (material.prepare().state_names(), &Path::Key(table, "variable"));
    let variable = match keys.get("variable") {
        Some(Value::Word(name)) => names.iter().position(|it| it.eq_ignore_ascii_case(name)),
        _ => None,
    };
    let variable = variable.ok_or_else(|| {
        KeyError::new(path, format!("must be the name of a state variable: {}", names.join(", ")))
    })?;
    let (side, limit) = match (keys.get("above"), keys.get("below")) {
        (Some(limit), None) => (Side::Above, limit),
        (None, Some(limit)) => (Side::Below, limit),
        _ => return Err(KeyError::new(table, "needs one limit, either `above` or `below`")),
    };
    let path = &Path::Key(table, side.word());
    let limit = match *limit {
        Value::Number(limit) if limit.is_finite() => limit,
        _ => return Err(KeyError::expected(path, "a finite number", limit)),
    };
    let deletion = Deletion { flag: names.len() + 1, variable, side, limit };
    objection(&deletion, material).map_or(Ok(deletion), |problem| Err(KeyError::new(path, problem)))
}

/// The table that gives a rule, unless its variable does not exist.
pub fn to_toml(deletion: &Deletion, material: &Material) -> Option<String> {
    let name = material.prepare().state_names().into_iter().nth(deletion.variable)?;
    let (side, limit) = (deletion.side.word(), deletion.limit);
    Some(format!("\n[{TABLE}]\nvariable = \"{name}\"\n{side} = {limit:?}\n"))
}

/// Why a rule does not suit a material.
pub fn objection(deletion: &Deletion, material: &Material) -> Option<String> {
    let prepared = material.prepare();
    if let Err(problem) = deletion.check(prepared.state_len) {
        return Some(problem);
    }
    let (name, range) = state_entries(&prepared.model).swap_remove(deletion.variable);
    if ![range.low, range.high].into_iter().any(|end| deletion.is_met(end)) {
        return Some(format!("{name} is always {range}, so no point would ever be deleted"));
    }
    // Variables such as the porosity get their initial values in the first increment.
    let increment = Increment { stress: Sym::ZERO, strain: Sym::ZERO, dt: 1.0, temperature: 0.0 };
    let analysis = point::Analysis::General;
    let rest = point::Request { layout: Layout::SOLID, increment, rotation: None, analysis };
    let mut state = vec![0.0; prepared.state_len];
    point::update(&prepared, &rest, &mut state, None).ok()?;
    let start = state[deletion.variable];
    deletion.is_met(start).then(|| {
        format!("{name} starts at {}, so every point would be deleted at once", Short(start))
    })
}

/// The name and the range of each entry of a model's state.
fn state_entries(model: &dyn Model) -> Vec<(String, Range)> {
    let mut entries = Vec::new();
    model.state(&mut |variable| {
        entries.extend(variable.names().map(|name| (name, model.state_range(&variable))));
    });
    entries
}
