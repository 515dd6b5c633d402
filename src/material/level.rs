//! Measured hardening tables for models that cannot follow a falling flow stress.

use super::{KeyError, Value};
use crate::declare::common::FALLING_TABLE;

/// The deepest fall, as a share of the stress before it, that can be noise or a yield drop.
const DEEPEST_DIP: f64 = 0.3;
/// A table that ends farther below its peak does soften, or goes on past the neck.
const DEEPEST_END: f64 = 0.02;

/// Calls `read` on the keys, after levelling each table that it refuses for a dip. Also returns a
/// warning for each such table.
pub(super) fn with_level_tables<T>(
    keys: &Value,
    read: impl Fn(&Value) -> Result<T, KeyError>,
) -> Result<(T, Vec<String>), KeyError> {
    let (mut levelled, mut warnings) = (None, Vec::new());
    loop {
        let error = match read(levelled.as_ref().unwrap_or(keys)) {
            Err(error) if error.problem.contains(FALLING_TABLE) => error,
            other => return other.map(|it| (it, warnings)),
        };
        // The key ends with the row and the column.
        let path = error.key.rsplitn(3, '.').last().unwrap_or_default();
        let table = levelled.get_or_insert_with(|| keys.clone()).at_mut(path);
        let change = table.and_then(level).ok_or_else(|| error.clone())?;
        warnings.push(format!(
            "{path}: this model cannot follow a flow stress that falls, so the table's dips are \
             levelled, which moves a stress by up to {:.2}%",
            100.0 * change
        ));
    }
}

/// Levels the rows of a table, and returns the largest relative change; `None` if it truly falls.
fn level(table: &mut Value) -> Option<f64> {
    let Value::List(rows) = table else { return None };
    let temperature =
        |row: &Value| if let Value::List(row) = row { row.get(2).cloned() } else { None };
    let mut isotherms = rows.chunk_by_mut(|a, b| temperature(a) == temperature(b));
    let change = isotherms.try_fold(0_f64, |change, rows| Some(change.max(level_rows(rows)?)))?;
    (change > 0.0).then_some(change)
}

/// The same for the rows of one temperature.
fn level_rows(rows: &mut [Value]) -> Option<f64> {
    let (mut stresses, mut strains) = (Vec::new(), Vec::new());
    for row in rows {
        let Value::List(row) = row else { return None };
        let [Value::Number(stress), Value::Number(strain), ..] = &mut row[..] else { return None };
        stresses.push(stress);
        strains.push(*strain);
    }
    let given: Vec<f64> = stresses.iter().map(|stress| **stress).collect();
    if !only_dips(&given) {
        return None;
    }
    let mut change = 0_f64;
    for (stress, level) in stresses.into_iter().zip(rising_fit(&given, &strains)) {
        change = change.max((level / *stress - 1.0).abs());
        *stress = level;
    }
    Some(change)
}

fn only_dips(stresses: &[f64]) -> bool {
    let (mut peak, mut fall) = (0_f64, 0.0);
    let shallow = stresses.iter().all(|&stress| {
        peak = peak.max(stress);
        fall = 1.0 - stress / peak;
        fall <= DEEPEST_DIP
    });
    shallow && fall <= DEEPEST_END
}

/// The nearest stresses that never fall, by pooling neighbours. Each row weighs as much as the
/// strain that it stands for, so the area under the curve stays.
fn rising_fit(stresses: &[f64], strains: &[f64]) -> impl Iterator<Item = f64> + use<> {
    struct Pool {
        stress: f64,
        weight: f64,
        rows: usize,
    }
    let mut pools: Vec<Pool> = Vec::new();
    for (row, &stress) in stresses.iter().enumerate() {
        let weight = strains[(row + 1).min(strains.len() - 1)] - strains[row.saturating_sub(1)];
        let mut pool = Pool { stress, weight, rows: 1 };
        while let Some(before) = pools.pop_if(|before| before.stress > pool.stress) {
            pool.weight += before.weight;
            pool.stress += (before.stress - pool.stress) * before.weight / pool.weight;
            pool.rows += before.rows;
        }
        pools.push(pool);
    }
    pools.into_iter().flat_map(|pool| std::iter::repeat_n(pool.stress, pool.rows))
}
