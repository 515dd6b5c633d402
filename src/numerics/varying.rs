//! A constant against temperature.

/// A number, or rows of `[value, temperature]`: linear between them, flat outside.
#[derive(Clone, Copy, Debug)]
pub enum Varying<'p> {
    /// The same at every temperature.
    Fixed(f64),
    /// At least one row, in rising temperature.
    Rows(&'p [[f64; 2]]),
}

impl<'p> Varying<'p> {
    /// Its rows; none if it is fixed.
    pub fn rows(self) -> &'p [[f64; 2]] {
        match self {
            Self::Fixed(_) => &[],
            Self::Rows(rows) => rows,
        }
    }

    /// The value at a temperature.
    #[inline(always)]
    pub fn at(self, temperature: f64) -> f64 {
        match self {
            Self::Fixed(value) => value,
            Self::Rows(rows) => interpolate(rows, temperature),
        }
    }

    /// The exact integral over the temperature.
    #[inline]
    pub fn integral(self, from: f64, to: f64) -> f64 {
        let rows = match self {
            Self::Fixed(value) => return value * (to - from),
            Self::Rows(rows) => rows,
        };
        let (low, high) = (from.min(to), from.max(to));
        let later = &rows[rows.partition_point(|row| row[1] <= low)..];
        let (mut sum, mut last) = (0.0, [self.at(low), low]);
        for &row in later.iter().take_while(|row| row[1] < high).chain([&[self.at(high), high]]) {
            sum += 0.5 * (last[0] + row[0]) * (row[1] - last[1]);
            last = row;
        }
        if from <= to { sum } else { -sum }
    }
}

/// The rows from the last that is not above a temperature.
#[inline(never)]
fn bisect(rows: &[[f64; 2]], temperature: f64) -> &[[f64; 2]] {
    &rows[rows.partition_point(|row| row[1] <= temperature).saturating_sub(1)..]
}

#[inline]
fn interpolate(mut rows: &[[f64; 2]], temperature: f64) -> f64 {
    // Most tables are so short that stepping through them beats bisection.
    if rows.len() > 8 {
        rows = bisect(rows, temperature);
    }
    let mut below = &rows[0];
    if temperature > below[1] {
        for above in &rows[1..] {
            if temperature < above[1] {
                let weight = (temperature - below[1]) / (above[1] - below[1]);
                return below[0] + weight * (above[0] - below[0]);
            }
            below = above;
        }
    }
    below[0]
}

#[cfg(test)]
mod tests {
    use super::Varying;

    #[test]
    fn a_table_is_linear_between_its_rows_and_flat_outside() {
        let rows: Vec<_> = (0..12).map(|k| [f64::from(k * k), f64::from(10 * k)]).collect();
        for table in [&rows[..3], &rows].map(Varying::Rows) {
            assert_eq!([-5.0, 0.0, 5.0, 10.0, 15.0].map(|it| table.at(it)), [0., 0., 0.5, 1., 2.5]);
            assert_eq!(table.at(1e9), table.rows().last().unwrap()[0]);
            assert_eq!(table.integral(-7.0, 15.0), 5.0 + 8.75);
        }
        assert_eq!(Varying::Rows(&rows[..3]).integral(30.0, 10.0), -(25.0 + 40.0));
        assert_eq!(Varying::Fixed(2.0).integral(3.0, 1.0), -4.0);
    }
}
