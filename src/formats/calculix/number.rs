//! Real numbers as the C and Fortran libraries of each platform print them.

/// Reads a number, or any spelling of NaN and infinity.
pub fn real(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| not_finite(word)).or_else(|| {
        // Fortran drops the E from an exponent of three digits.
        let (digits, exponent) = word.split_at(word.rfind(['+', '-'])?);
        format!("{digits}E{exponent}").parse().ok()
    })
}

/// The spellings of Windows, such as `-NAN(IND)`, `1.#QNANE+000` and `-1.#INF0E+00`.
fn not_finite(word: &str) -> Option<f64> {
    let magnitude = word.trim_start_matches(['+', '-']).to_ascii_uppercase();
    if ["NAN(", "1.#IND", "1.#QNAN", "1.#SNAN"].iter().any(|it| magnitude.starts_with(it)) {
        return Some(f64::NAN);
    }
    let infinity = if word.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY };
    magnitude.starts_with("1.#INF").then_some(infinity)
}

/// A printed number, which stands for all that round to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rounded {
    pub value: f64,
    /// Half a unit of its last digit.
    pub error: f64,
}

impl Rounded {
    pub fn read(word: &str) -> Option<Self> {
        let value = real(word).filter(|it| it.is_finite())?;
        let digits = word.split(['E', 'e']).next()?.bytes().filter(u8::is_ascii_digit);
        let significant = digits.skip_while(|&digit| digit == b'0').count();
        let last_place = value.abs().log10().floor() + 1.0 - significant as f64;
        // The margin covers the binary rounding of a value that lies just halfway.
        Some(Self { value, error: 0.500_001 * 10_f64.powf(last_place) })
    }

    /// Whether both may stand for the same number.
    pub fn overlaps(self, other: Self) -> bool {
        (self.value - other.value).abs() <= self.error + other.error
    }

    /// The one with more digits.
    pub fn finer(self, other: Self) -> Self {
        if other.error < self.error { other } else { self }
    }
}
