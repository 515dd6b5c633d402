//! The rows of numbers in `[cell]`: the box, the turn, and given particles.

use nalgebra::Vector3;

use crate::cell::geometry::{Sphere, Spheroid, Turn, axes_from};
use crate::declare::walk::Path;
use crate::declare::{Range, Short};
use crate::formats::case::steps::within;
use crate::material::{KeyError, Value};

pub const TABLE: &Path = &Path::Key(&Path::Root, "cell");
/// Axes whose angle has a smaller sine are parallel.
const PARALLEL: f64 = 1e-6;

pub fn whole(value: &Value, range: Range, path: &Path) -> Result<u64, KeyError> {
    match within(value, range, path)? {
        number if number.fract() == 0.0 => Ok(number as u64),
        _ => Err(KeyError::expected(path, "a whole number", value)),
    }
}

/// The number of one of so many phases, which then counts from 0.
pub fn phase(value: &Value, phases: usize, row: &Path) -> Result<u8, KeyError> {
    let range = Range::at_least(1.0).at_most(phases as f64);
    Ok(whole(value, range, &Path::Key(row, "phase"))? as u8 - 1)
}

/// The entries of a list that must be as long as `wanted` says.
pub fn entries<'a, const N: usize>(
    list: &'a Value,
    wanted: &str,
    path: &Path,
) -> Result<&'a [Value; N], KeyError> {
    let entries = if let Value::List(entries) = list { entries[..].try_into().ok() } else { None };
    entries.ok_or_else(|| KeyError::expected(path, wanted, list))
}

/// Reads each row of a key of `[cell]`, whose columns have these names.
pub fn rows<T, const N: usize>(
    list: &Value,
    key: &str,
    columns: [&str; N],
    read: impl Fn(&[Value; N], &Path) -> Result<T, KeyError>,
) -> Result<Vec<T>, KeyError> {
    let (path, columns) = (Path::Key(TABLE, key), columns.join(", "));
    let Value::List(rows) = list else {
        return Err(KeyError::expected(&path, &format!("a list of rows [{columns}]"), list));
    };
    let wanted = format!("a row [{columns}]");
    let row = |(index, row)| {
        let path = Path::Item(&path, index);
        read(entries(row, &wanted, &path)?, &path)
    };
    rows.iter().enumerate().map(row).collect()
}

fn vector(
    values: [&Value; 3],
    names: [&str; 3],
    range: Range,
    row: &Path,
) -> Result<[f64; 3], KeyError> {
    let [x, y, z] = [0, 1, 2].map(|i| within(values[i], range, &Path::Key(row, names[i])));
    Ok([x?, y?, z?])
}

fn direction(values: [&Value; 3], names: [&str; 3], row: &Path) -> Result<Vector3<f64>, KeyError> {
    let vector = Vector3::from(vector(values, names, Range::ANY, row)?);
    match vector.amax() {
        0.0 => Err(KeyError::new(row, "has an axis of zeros, which is no direction")),
        largest => Ok((vector / largest).normalize()),
    }
}

pub fn edges(list: &Value) -> Result<[f64; 3], KeyError> {
    let path = Path::Key(TABLE, "box");
    let given = entries(list, "the three edges [x, y, z]", &path)?.each_ref();
    let edges = vector(given, ["x", "y", "z"], Range::POSITIVE.at_most(1e4), &path)?;
    match edges[0].min(edges[1]).min(edges[2]) {
        1.0 => Ok(edges),
        shortest => Err(KeyError::new(
            &path,
            format!(
                "must have a shortest edge of 1; divide it, and any given centres and radii, by {}",
                Short(shortest)
            ),
        )),
    }
}

pub fn turn(value: &Value) -> Result<Turn, KeyError> {
    if *value == Value::Word("random".into()) {
        return Ok(Turn::Random);
    }
    let path = Path::Key(TABLE, "turn");
    entries::<2>(
        value,
        r#""random", or the load's axes 1 and 2 as [[x, y, z], [x, y, z]]"#,
        &path,
    )?;
    let names = ["x", "y", "z"];
    let axes = rows(value, "turn", names, |row, path| direction(row.each_ref(), names, path))?;
    if axes[0].cross(&axes[1]).norm() < PARALLEL {
        return Err(KeyError::new(
            &path,
            "has parallel axes; give the second a part across the first",
        ));
    }
    Ok(Turn::Given(axes_from(axes[0], axes[1])))
}

fn sphere(
    [x, y, z, radius, number]: [&Value; 5],
    phases: usize,
    row: &Path,
) -> Result<Sphere, KeyError> {
    Ok(Sphere {
        centre: vector([x, y, z], ["x", "y", "z"], Range::ANY, row)?,
        radius: within(radius, Range::POSITIVE, &Path::Key(row, "radius"))?,
        phase: phase(number, phases, row)?,
    })
}

pub fn spheres(list: &Value, phases: usize) -> Result<Vec<Sphere>, KeyError> {
    let columns = ["x", "y", "z", "radius", "phase"];
    rows(list, "spheres", columns, |row, path| sphere(row.each_ref(), phases, path))
}

pub fn spheroids(list: &Value, phases: usize) -> Result<Vec<Spheroid>, KeyError> {
    let columns = ["x", "y", "z", "radius", "phase", "aspect", "ax", "ay", "az"];
    rows(list, "spheroids", columns, |[x, y, z, radius, phase, aspect, ax, ay, az], row| {
        Ok(Spheroid {
            sphere: sphere([x, y, z, radius, phase], phases, row)?,
            aspect: within(aspect, Range::at_least(1e-6).at_most(1e6), &Path::Key(row, "aspect"))?,
            axis: direction([ax, ay, az], ["ax", "ay", "az"], row)?,
        })
    })
}
