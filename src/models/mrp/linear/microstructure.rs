//! The families that a material's keys describe, and the zones into which they divide the matrix.

use nalgebra::{Matrix3, Vector3};

use super::family::Family;
use super::shapes::table::Spline;
use super::shapes::{Polynomial, Shape, Spheroid};
use crate::declare::{Refusal, Table, common};
use crate::models::mrp::zone::{LEAST_VOLUME, PerFamily};

/// The sine of the least angle between a family's two axes.
const LEAST_SINE: f64 = 1e-6;

/// The families, and the volume fraction of the matrix that coats none of them.
#[derive(Clone, Default)]
pub struct Microstructure<'p> {
    pub families: PerFamily<Family<'p>>,
    pub rest: f64,
    /// Whether it serves one increment only.
    pub passing: bool,
}

impl<'p> Microstructure<'p> {
    /// Divides the matrix among the families [4, 5]. It fills `self`, which is large to move.
    pub fn read(&mut self, material: Table<'p>) -> Result<(), Refusal> {
        self.passing = material.is_passing();
        let tables = material.list("particles");
        let last = || tables.clone().last().expect("at least one family");
        let (mut fractions, mut packings) = (0.0, 0.0);
        for table in tables.clone() {
            fractions += table.number("fraction");
            packings += table.number("packing");
        }
        // The margins let rounding pass, as in 10 x 0.1 and 6 x 0.166667.
        if fractions > 1.0 - 1e-12 {
            let problem =
                format!("the fractions must sum to less than 1, but sum to {fractions:.7}");
            return Err(last().refuse("fraction", problem));
        }
        if packings > 1.0 + 1e-5 {
            let problem = format!("the packings must sum to at most 1, but sum to {packings:.7}");
            return Err(last().refuse("packing", problem));
        }
        let (matrix, loose) = (1.0 - fractions, (1.0 - packings).max(0.0));
        for table in tables {
            let (fraction, particle) = (table.number("fraction"), common::moduli(table));
            let packing = table.number("packing") / packings.max(1.0);
            let shape = match table.choice("shape") {
                "sphere" => Shape::Sphere,
                "spheroid" => Shape::Spheroid(Spheroid::new(table.number("aspect"))),
                "polynomial" => {
                    let matrix = common::moduli(material.table("matrix"));
                    Shape::Polynomial(Polynomial::read(table, particle, matrix)?)
                }
                _ => Shape::Tabulated(Spline::read(table, material)?),
            };
            let coating = matrix * (packing + fraction * loose);
            let axes = if matches!(shape, Shape::Sphere) { None } else { axes(table, &shape)? };
            self.families.push(Family::new(fraction, coating, particle, shape, axes));
        }
        let rest = matrix * matrix * loose;
        self.rest = if rest < LEAST_VOLUME { 0.0 } else { rest };
        Ok(())
    }

    /// The axes that all aligned families share, if they do. A body of revolution has only one.
    #[inline]
    pub fn common_axes(&self) -> Option<Matrix3<f64>> {
        self.families.iter().any(|it| it.axes.is_some()).then(|| self.shared_axes())?
    }

    #[inline(never)]
    fn shared_axes(&self) -> Option<Matrix3<f64>> {
        let mut aligned =
            self.families.iter().filter_map(|it| Some((it.axes?, it.shape.is_cubic())));
        let (common, _) = aligned.clone().min_by_key(|&(_, cubic)| !cubic)?;
        let shares = |(axes, cubic): (Matrix3<f64>, bool)| {
            (0..=usize::from(cubic)).all(|i| axes.column(i).cross(&common.column(i)).norm() < 1e-14)
        };
        aligned.all(shares).then_some(common)
    }
}

/// The axes of an aligned family, as columns.
#[inline(never)]
fn axes(family: Table, shape: &Shape) -> Result<Option<Matrix3<f64>>, Refusal> {
    let is_given = |name: &str| family.declares(name) && family.has(name);
    let aligned = is_given("orientation");
    match (aligned && shape.is_cubic(), is_given("second_axis")) {
        (true, false) => {
            let problem = "must be given, since an aligned cubic shape needs two axes";
            return Err(family.refuse("second_axis", problem));
        }
        (false, true) => {
            let problem = "must be left out, since only an aligned cubic shape has a second axis";
            return Err(family.refuse("second_axis", problem));
        }
        _ if !aligned => return Ok(None),
        _ => {}
    }
    let first = direction(family, "orientation")?;
    let towards = if shape.is_cubic() {
        direction(family, "second_axis")?
    } else {
        Vector3::ith(first.iamin(), 1.0)
    };
    let Some(third) = first.cross(&towards).try_normalize(LEAST_SINE) else {
        return Err(family.refuse_value("second_axis", 0, "must not be parallel to `orientation`"));
    };
    // Crossed again, since rounding tilts the product of two nearly parallel directions.
    let second = third.cross(&first).normalize();
    Ok(Some(Matrix3::from_columns(&[first, second, first.cross(&second)])))
}

fn direction(family: Table, name: &str) -> Result<Vector3<f64>, Refusal> {
    let given = Vector3::from(family.numbers::<3>(name));
    if given.amax() == 0.0 {
        return Err(family.refuse_value(
            name,
            0,
            "must be a direction, but all three numbers are 0",
        ));
    }
    // Scaled first, so that no length overflows or underflows.
    Ok((given / given.amax()).normalize())
}
