//! The table in PROPS that describes a drilled or crossed shape: how it is laid out, checked and read.
//!
//! Row k holds the ratios ρ_n = A_n/χ of the shape's strain concentrations to a sphere's, in a
//! matrix whose shear modulus has fallen to g = G 10^(-k/2).

use std::array::from_fn;
use std::f64::consts::LN_10;

use num_dual::Dual64;

use crate::declare::{Progress, Refusal, Short, Table};

/// The number of eigenvalues under cubic symmetry [11]. A body of revolution has one more [12].
pub const CUBIC_TERMS: usize = 3;
/// Enough rows to reach g/G = 1e-4, below which the ratios of voids and stiff particles are flat.
const FEW_ROWS: usize = 9;
/// Rows down to 1e-6, for particles that are softer than the matrix until it flows.
pub const MOST_ROWS: usize = 13;
/// The fall of x = ln(g/G) from one row to the next.
const SPACING: f64 = 0.5 * LN_10;
/// What five digits in a deck may change in a constant: a Poisson's ratio, and relatively E_a/E.
const ROUNDING: [f64; 2] = [1e-5, 1e-4];

/// A shape without a closed-form solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    /// A 2:3 oblate spheroid with a hole along its axis.
    Drilled,
    /// Three 2:1 spheroids at right angles.
    Crossed,
}

impl Body {
    /// The number of ratios in a row.
    pub fn terms(self) -> usize {
        CUBIC_TERMS + usize::from(self == Self::Drilled)
    }
}

/// All that a table depends on. No number here has a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Problem {
    /// The shape.
    pub body: Body,
    /// The matrix's Poisson's ratio.
    pub matrix_poisson: f64,
    /// The particle's Young's modulus over the matrix's.
    pub contrast: f64,
    /// The particle's Poisson's ratio; 0 for a void.
    pub particle_poisson: f64,
}

impl Problem {
    /// The problem of a family, if its shape needs a table.
    fn of(family: Table, matrix: Table) -> Option<Self> {
        let body = match family.choice("shape") {
            "drilled" => Body::Drilled,
            "crossed" => Body::Crossed,
            _ => return None,
        };
        let contrast = family.number("young") / matrix.number("young");
        let particle_poisson = if contrast > 0.0 { family.number("poisson") } else { 0.0 };
        Some(Self { body, matrix_poisson: matrix.number("poisson"), contrast, particle_poisson })
    }

    fn constants(self) -> [f64; 3] {
        [self.matrix_poisson, self.contrast, self.particle_poisson]
    }

    fn matches(self, [matrix_poisson, contrast, particle_poisson]: [f64; 3]) -> bool {
        (self.matrix_poisson - matrix_poisson).abs() <= ROUNDING[0]
            && (self.particle_poisson - particle_poisson).abs() <= ROUNDING[0]
            && (self.contrast - contrast).abs() <= ROUNDING[1] * contrast
    }

    /// The x = ln(g/G) of each row.
    pub fn nodes(self) -> Vec<f64> {
        let shear_contrast =
            self.contrast * (1.0 + self.matrix_poisson) / (1.0 + self.particle_poisson);
        let rows = if 0.0 < shear_contrast && shear_contrast < 1.0 { MOST_ROWS } else { FEW_ROWS };
        (0..rows).map(|k| -SPACING * k as f64).collect()
    }
}

/// A table holds for one set of elastic constants.
fn refuse_varying_moduli(family: Table, matrix: Table) -> Result<(), Refusal> {
    let mut keys = [matrix, family].into_iter().flat_map(|it| [(it, "young"), (it, "poisson")]);
    keys.find(|(table, name)| !table.varying(name).rows().is_empty()).map_or(
        Ok(()),
        |(table, name)| {
            let problem = "cannot be a table against temperature, since the shape of drilled and \
            crossed particles is solved for one set of elastic constants";
            Err(table.refuse(name, problem))
        },
    )
}

/// Gives the ratios of a problem's table, row after row, or the reason why it cannot.
pub type Solver = fn(Problem, Progress) -> Result<Vec<f64>, &'static str>;

/// The numbers of `solved_for` and of `ratios`, for each family that has these keys.
///
/// A family leaves both empty if an earlier one poses the same problem, which keeps PROPS short.
pub fn derive(
    material: Table,
    solve: Solver,
    progress: Progress,
) -> Result<Vec<Vec<f64>>, Refusal> {
    let matrix = material.table("matrix");
    for family in material.list("particles").filter(|&it| Problem::of(it, matrix).is_some()) {
        refuse_varying_moduli(family, matrix)?;
    }
    let posed: Vec<_> = material
        .list("particles")
        .filter_map(|family| Some((family, Problem::of(family, matrix)?)))
        .collect();
    let is_new = |i: &usize| posed[..*i].iter().all(|earlier| earlier.1 != posed[*i].1);
    let new: Vec<_> = (0..posed.len()).filter(is_new).collect();
    let mut numbers = vec![Vec::new(); 2 * posed.len()];
    for (done, &i) in new.iter().enumerate() {
        let (family, problem) = posed[i];
        let share = |part: f64| progress((done as f64 + part) / new.len() as f64);
        numbers[2 * i] = problem.constants().to_vec();
        numbers[2 * i + 1] = solve(problem, &share).map_err(|why| family.refuse("shape", why))?;
    }
    Ok(numbers)
}

/// The cubic spline through a table, flat at and beyond its last row.
#[derive(Clone, Copy, Debug)]
pub struct Spline<'p> {
    values: &'p [f64],
    terms: usize,
    /// The derivative of each value by the number of its row.
    slopes: [[f64; 4]; MOST_ROWS],
}

impl<'p> Spline<'p> {
    /// Reads the table of a family, or else of one like it, and refuses one that is out of date.
    pub fn read(family: Table<'p>, material: Table<'p>) -> Result<Self, Refusal> {
        const REMEDY: &str = "write the material anew with `phasemat card`";
        let matrix = material.table("matrix");
        refuse_varying_moduli(family, matrix)?;
        let problem = Problem::of(family, matrix).expect("a drilled or crossed family");
        let solved_for = |family: Table| family.rows::<3>("solved_for").first().copied();
        let fits = |other: &Table| {
            other.choice("shape") == family.choice("shape")
                && solved_for(*other).is_some_and(|constants| problem.matches(constants))
        };
        let owner = match solved_for(family) {
            Some(constants) if !problem.matches(constants) => {
                let show = |[matrix, contrast, particle]: [f64; 3]| {
                    let (matrix, particle) = (Short(matrix), Short(particle));
                    format!("Poisson's ratios {matrix} and {particle} and the ratio {contrast:.5e}")
                };
                let (then, now) = (show(constants), show(problem.constants()));
                let problem = format!(
                    "the shape's table was computed for {then} of Young's moduli, but matrix and \
                     particle now have {now}; {REMEDY}"
                );
                return Err(family.refuse_value("solved_for", 0, problem));
            }
            Some(_) => family,
            None => material.list("particles").find(fits).ok_or_else(|| {
                let problem =
                    format!("no family has a table for this shape and these moduli; {REMEDY}");
                family.refuse("solved_for", problem)
            })?,
        };
        let (values, terms) = (owner.values("ratios"), problem.body.terms());
        if ![FEW_ROWS, MOST_ROWS].contains(&(values.len() / terms)) {
            let problem = format!("must have {FEW_ROWS} or {MOST_ROWS} rows; {REMEDY}");
            return Err(owner.refuse("ratios", problem));
        }
        Ok(Self::through(values, terms))
    }

    /// Solves the tridiagonal equations of the slopes, with no knot at the second row.
    fn through(values: &'p [f64], terms: usize) -> Self {
        let last = values.len() / terms - 1;
        let mut slopes = [[0.0; 4]; MOST_ROWS];
        for n in 0..terms {
            let value = |row: usize| values[row * terms + n];
            // After elimination, slope[k] = offset[k] - weight[k] slope[k + 1].
            let (mut weight, mut offset) = ([2.0; MOST_ROWS], [0.0; MOST_ROWS]);
            offset[0] = 0.5 * (4.0 * value(1) + value(2) - 5.0 * value(0));
            for k in 1..last {
                weight[k] = 1.0 / (4.0 - weight[k - 1]);
                offset[k] = weight[k] * (3.0 * (value(k + 1) - value(k - 1)) - offset[k - 1]);
            }
            for k in (0..last).rev() {
                slopes[k][n] = offset[k] - weight[k] * slopes[k + 1][n];
            }
        }
        Self { values, terms, slopes }
    }

    #[inline]
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// Each ρ_n with its derivative by x. A cubic shape repeats its last.
    #[inline]
    pub fn ratios(&self, log_modulus: f64) -> [Dual64; 4] {
        let last = self.values.len() / self.terms - 1;
        let position = (-log_modulus / SPACING).min(last as f64);
        let row = (position as usize).min(last - 1);
        let s = Dual64::new(position - row as f64, -1.0 / SPACING);
        from_fn(|n| {
            let n = n.min(self.terms - 1);
            let [start, end] = [row, row + 1].map(|k| self.values[k * self.terms + n]);
            let (leaving, arriving) = (self.slopes[row][n], self.slopes[row + 1][n]);
            let cubic = leaving + arriving - 2.0 * (end - start);
            s * (s * (s * cubic + (end - start - leaving - cubic)) + leaving) + start
        })
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn the_spline_reproduces_a_cubic_that_ends_flat_and_stays_there() {
        let end = -8.0 * SPACING;
        let cubic = |x: f64| 1.0 + 0.01 * (x - end).powi(2) - 0.001 * (x - end).powi(3);
        let slope = |x: f64| 0.02 * (x - end) - 0.003 * (x - end).powi(2);
        let values: Vec<_> = (0..FEW_ROWS).flat_map(|k| [cubic(-SPACING * k as f64); 3]).collect();
        let spline = Spline::through(&values, 3);
        for x in (0..140).map(|k| -0.1 * f64::from(k)) {
            for ratio in spline.ratios(x) {
                assert_abs_diff_eq!(ratio.re, cubic(x.max(end)), epsilon = 1e-13);
                assert_abs_diff_eq!(ratio.eps, slope(x.max(end)), epsilon = 1e-13);
            }
        }
    }
}
