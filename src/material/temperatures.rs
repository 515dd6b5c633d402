//! Values that are given against temperature, as the numbers of PROPS version 2.

use super::Value;
use super::error::{KeyError, unknown_key};
use crate::declare::walk::Path;
use crate::declare::{Key, Kind};

/// The count of temperatures and all that it counts, if `value` has any.
pub(super) fn numbers(key: &Key, value: &Value, path: &Path) -> Result<Option<Vec<f64>>, KeyError> {
    let has_three = |row: &Value| matches!(row, Value::List(row) if row.len() == 3);
    match (key.kind, value) {
        (Kind::Number(_), Value::Table(_)) if key.may_vary() => table(value, path).map(Some),
        (Kind::Number(_), Value::Table(_)) => {
            Err(KeyError::new(path, "must be a number, as it cannot change with temperature"))
        }
        (Kind::Rows { .. }, Value::List(rows))
            if key.may_vary() && rows.first().is_some_and(has_three) =>
        {
            isotherms(rows, path).map(Some)
        }
        _ => Ok(None),
    }
}

fn list(value: &Value, path: &Path) -> Result<Vec<f64>, KeyError> {
    let Value::List(items) = value else {
        return Err(KeyError::expected(path, "a list of numbers", value));
    };
    let number = |(row, item): (usize, &Value)| match item {
        Value::Number(number) => Ok(*number),
        _ => Err(KeyError::expected(&Path::Item(path, row), "a number", item)),
    };
    items.iter().enumerate().map(number).collect()
}

fn table(table: &Value, path: &Path) -> Result<Vec<f64>, KeyError> {
    const FORM: &str = "write { temperature = [20.0, 400.0], value = [2.0, 1.0] }";
    let names = ["temperature", "value"];
    unknown_key(table, &names, path)?;
    let [temperatures, values] = names.map(|name| {
        let path = Path::Key(path, name);
        let missing = || KeyError::new(&path, format!("is missing; {FORM}"));
        list(table.get(name).ok_or_else(missing)?, &path)
    });
    let (temperatures, values) = (temperatures?, values?);
    let rows = temperatures.len().min(values.len());
    if temperatures.len() != values.len() {
        let shorter = names[usize::from(values.len() == rows)];
        let problem = format!(
            "has no row {}: the table has {} temperatures and {} values",
            rows + 1,
            temperatures.len(),
            values.len()
        );
        return Err(KeyError::new(&Path::Key(path, shorter), problem));
    }
    if rows == 0 {
        return Err(KeyError::new(path, format!("has no row; {FORM}")));
    }
    let pairs = values.into_iter().zip(temperatures).flat_map(<[f64; 2]>::from);
    Ok([rows as f64].into_iter().chain(pairs).collect())
}

fn isotherms(rows: &[Value], path: &Path) -> Result<Vec<f64>, KeyError> {
    let row = |(index, row): (usize, &Value)| {
        let path = Path::Item(path, index);
        let wanted = "[stress, p, temperature], as the first row is";
        <[f64; 3]>::try_from(list(row, &path)?).map_err(|_| KeyError::expected(&path, wanted, row))
    };
    let rows: Vec<_> = rows.iter().enumerate().map(row).collect::<Result<_, _>>()?;
    let mut numbers = vec![0.0];
    for isotherm in rows.chunk_by(|a, b| a[2] == b[2]) {
        numbers[0] += 1.0;
        numbers.extend([isotherm[0][2], isotherm.len() as f64]);
        numbers.extend(isotherm.iter().flat_map(|row| &row[..2]));
    }
    Ok(numbers)
}
