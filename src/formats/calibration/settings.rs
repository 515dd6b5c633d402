//! What a user says about one test, from text.

use encoding_rs::Encoding;

use crate::formats::table::Dimension::{Area, Force, Length, Ratio, Stress, Time};
use crate::formats::table::{Decimal, Delimiter, Reader, Unit, quantity, temperature_scale};
use crate::lab::calibration::prepare::{Choices, Sign};
use crate::lab::calibration::{Control, Measure, Mode};

type Names<T> = &'static [(&'static [&'static str], T)];

const MODES: Names<Mode> = &[
    (&["uniaxial"], Mode::Uniaxial),
    (&["plane-strain", "plane_strain"], Mode::PlaneStrain),
    (&["equibiaxial", "bulge", "biaxial"], Mode::Equibiaxial),
    (&["shear"], Mode::Shear),
    (&["torsion"], Mode::Torsion { bore: 0.0 }),
];
const SIGNS: Names<Sign> = &[
    (&["compression"], Sign::Compression),
    (&["tension"], Sign::Tension),
    (&["keep"], Sign::Keep),
];
const MEASURES: Names<Measure> =
    &[(&["true"], Measure::True), (&["engineering"], Measure::Engineering)];
const CONTROLS: Names<Control> = &[(&["strain"], Control::Strain), (&["stress"], Control::Stress)];
const KEEPS: Names<bool> = &[(&["cut"], false), (&["keep"], true)];

/// How a test's file is read, and how its record is prepared.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestSettings {
    /// For the reader.
    pub reader: Reader,
    /// For the preparation.
    pub choices: Choices,
}

impl TestSettings {
    /// The names of all settings.
    pub fn names() -> impl Iterator<Item = &'static str> {
        "area gauge-length diameter bore rate temperature loading sign weight measure time strain \
         travel stress force temperature-column state time-unit strain-unit stress-unit \
         temperature-unit sheet encoding delimiter decimal first-row last-row first-time last-time \
         max-strain toe zero slope ending necking control"
            .split(' ')
    }

    /// Sets one, or says what it takes. Each `state` adds to those before.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        let Self { reader, choices } = self;
        let amount = |dimension| quantity(text, dimension).map(Some);
        let unit = |dimensions| Unit::among(text, dimensions).map(Some);
        let number = || text.parse().ok().filter(|it: &f64| it.is_finite()).ok_or("use a number");
        let time = || number().or_else(|_| quantity(text, Time)).map(Some);
        let line = || text.parse().map(Some).map_err(|_| "use the number of a line in the file");
        match name {
            "area" => reader.area = amount(Area)?,
            "gauge-length" => reader.gauge_length = amount(Length)?,
            "diameter" => reader.diameter = amount(Length)?,
            "bore" if number() == Ok(0.0) => reader.bore = None,
            "bore" => reader.bore = amount(Length)?,
            "rate" => choices.rate = amount(Ratio)?,
            "temperature" => choices.temperature = Some(number()?),
            "loading" => reader.mode = Some(word(text, MODES)?),
            "sign" => choices.sign = Some(word(text, SIGNS)?),
            "weight" => choices.weight = amount(Ratio)?,
            "measure" => reader.measure = Some(word(text, MEASURES)?),
            "time" => reader.time = Some(text.into()),
            "strain" => reader.strain = Some(text.into()),
            "travel" => reader.travel = Some(text.into()),
            "stress" => reader.stress = Some(text.into()),
            "force" => reader.force = Some(text.into()),
            "temperature-column" => reader.temperature = Some(text.into()),
            "state" => reader.states.push(text.into()),
            "time-unit" => reader.time_unit = unit(&[Time])?,
            "strain-unit" => reader.strain_unit = unit(&[Ratio, Length])?,
            "stress-unit" => reader.stress_unit = unit(&[Stress, Force])?,
            "temperature-unit" => {
                reader.temperature_unit = Some(temperature_scale(text).ok_or("use C, K or F")?)
            }
            "sheet" => reader.sheet = Some(text.into()),
            "encoding" => reader.encoding = Some(encoding(text)?),
            "delimiter" => reader.delimiter = Some(word(text, Delimiter::NAMES)?),
            "decimal" => reader.decimal = Some(word(text, Decimal::NAMES)?),
            "first-row" => choices.lines[0] = line()?,
            "last-row" => choices.lines[1] = line()?,
            "first-time" => choices.times[0] = time()?,
            "last-time" => choices.times[1] = time()?,
            "max-strain" => choices.max_strain = amount(Ratio)?,
            "toe" => choices.keep_toe = word(text, KEEPS)?,
            "zero" => choices.keep_zero = word(text, &[(&["find"], false), (&["keep"], true)])?,
            "slope" => {
                choices.correct_slope = word(text, &[(&["keep"], false), (&["correct"], true)])?
            }
            "ending" => choices.keep_ending = word(text, KEEPS)?,
            "necking" => choices.keep_necking = word(text, KEEPS)?,
            "control" => choices.control = Some(word(text, CONTROLS)?),
            _ => return Err("is no setting of a test".into()),
        }
        Ok(())
    }
}

fn word<T: Copy>(text: &str, names: &[(&[&str], T)]) -> Result<T, String> {
    let found = names.iter().find(|it| it.0.iter().any(|name| name.eq_ignore_ascii_case(text)));
    found.map(|it| it.1).ok_or_else(|| match names.iter().map(|it| it.0[0]).collect::<Vec<_>>()[..]
    {
        [one, other] => format!("use {one} or {other}"),
        ref all => format!("use one of {}", all.join(", ")),
    })
}

fn encoding(text: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(text.as_bytes())
        .ok_or("use a name such as utf-8, windows-1250, windows-1251, gbk or shift_jis")
}
