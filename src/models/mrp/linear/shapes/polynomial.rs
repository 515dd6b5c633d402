//! A shape that the user describes by a cubic fit of each strain concentration [23].

use num_dual::Dual64;

use super::medium::{LOWEST_LOG_MODULUS, Medium};
use crate::declare::{Refusal, Table};
use crate::numerics::Moduli;

/// A row [a, b, c, d] for each eigenvalue A_n, as a function of a sphere's χ.
#[derive(Clone, Copy, Debug)]
pub struct Polynomial<'p>(&'p [[f64; 4]]);

impl<'p> Polynomial<'p> {
    /// Reads `coefficients`, which must give a positive A_n at any modulus of the flowing matrix.
    pub fn read(family: Table<'p>, particle: Moduli, matrix: Moduli) -> Result<Self, Refusal> {
        let polynomial = Self(family.rows("coefficients"));
        // χ is monotonic in g, so it stays between these ends.
        let ends = [LOWEST_LOG_MODULUS, 0.0].map(|x| Medium::new(matrix, x).sphere(particle));
        for (n, &[_, b, c, d]) in polynomial.0.iter().enumerate() {
            let [first, last] = ends.map(|sphere| 1.0 / sphere[n.min(1)].re);
            let value = |chi: f64| polynomial.concentration(n, chi.into()).re;
            // The roots of the derivative, in the form that also holds for d = 0.
            let q = -(c + (c * c - 3.0 * b * d).sqrt().copysign(c));
            let between = |chi: &f64| (chi - first) * (chi - last) <= 0.0;
            let mut extremes = [first, last, q / (3.0 * d), b / q].into_iter().filter(between);
            if let Some(chi) = extremes.find(|&chi| !(value(chi) > 0.0 && value(chi).is_finite())) {
                let problem = format!(
                    "this row gives the strain concentration {:.3e} at chi = {chi:.3e}; it must \
                     be above 0 for chi from {first:.3e} to {last:.3e}, which these materials reach",
                    value(chi)
                );
                return Err(family.refuse_value("coefficients", 4 * n, problem));
            }
        }
        Ok(polynomial)
    }

    #[inline]
    pub fn terms(&self) -> usize {
        self.0.len()
    }

    /// A_n [23].
    #[inline]
    pub fn concentration(&self, n: usize, chi: Dual64) -> Dual64 {
        let [a, b, c, d] = self.0[n];
        chi * (chi * (chi * d + c) + b) + a
    }
}
