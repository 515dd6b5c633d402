//! The units that test machines write.

use Dimension::{Area, Force, Length, Ratio, Stress, Time};

use crate::lab::calibration::TemperatureScale;

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// A pure number.
    Ratio,
    /// Time, in s.
    Time,
    /// Length, in mm.
    Length,
    /// Area, in mm².
    Area,
    /// Force, in N.
    Force,
    /// Stress, in MPa.
    Stress,
}

/// A unit.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// Its usual name.
    pub name: &'static str,
    /// What it measures.
    pub dimension: Dimension,
    /// Its size in the dimension's own unit.
    pub size: f64,
}

const POUND: f64 = 4.448_221_615_260_5;
const INCH: f64 = 25.4;
const PSI: f64 = POUND / (INCH * INCH);

/// Each unit's name and other spellings, its dimension and its size.
const UNITS: &[(&[&str], Dimension, f64)] = &[
    (&["fraction", "-", "1", "mm/mm", "m/m", "in/in", "unitless", "dimensionless"], Ratio, 1.0),
    (&["%", "percent", "pct", "vol%", "vol.%"], Ratio, 1e-2),
    (&["mm/m", "‰"], Ratio, 1e-3),
    (&["um/m", "microstrain", "ustrain", "ue", "uε"], Ratio, 1e-6),
    (&["s", "sec", "secs", "second", "seconds", "sek", "с", "秒"], Time, 1.0),
    (&["ms", "msec"], Time, 1e-3),
    (&["min", "mins", "minutes"], Time, 60.0),
    (&["h", "hr", "hrs", "hours"], Time, 3600.0),
    (&["d", "days"], Time, 86_400.0),
    (&["mm", "мм"], Length, 1.0),
    (&["um"], Length, 1e-3),
    (&["cm"], Length, 10.0),
    (&["m"], Length, 1e3),
    (&["in", "inch"], Length, INCH),
    (&["mm2"], Area, 1.0),
    (&["cm2"], Area, 1e2),
    (&["m2"], Area, 1e6),
    (&["in2"], Area, INCH * INCH),
    (&["N", "Н"], Force, 1.0),
    (&["daN"], Force, 10.0),
    (&["kN", "кН"], Force, 1e3),
    (&["kgf"], Force, 9.806_65),
    (&["lbf", "lb", "lbs"], Force, POUND),
    (&["kip", "kips"], Force, 1e3 * POUND),
    (&["MPa", "N/mm2", "Nmm-2", "MN/m2", "МПа"], Stress, 1.0),
    (&["Pa", "N/m2"], Stress, 1e-6),
    (&["kPa", "kN/m2"], Stress, 1e-3),
    (&["GPa", "kN/mm2"], Stress, 1e3),
    (&["kgf/mm2"], Stress, 9.806_65),
    (&["bar"], Stress, 0.1),
    (&["psi", "lbf/in2"], Stress, PSI),
    (&["ksi"], Stress, 1e3 * PSI),
];
/// In torsion a torque, in N mm, takes the place of the force, and an angle, in rad, that of the travel.
const ROTARY: &[(&[&str], Dimension, f64)] = &[
    (&["Nm", "N-m", "N.m"], Force, 1e3),
    (&["Nmm", "N-mm", "N.mm"], Force, 1.0),
    (&["kNm", "kN-m"], Force, 1e6),
    (&["lbf-in", "lbfin", "in-lbf", "inlbf", "in-lb"], Force, POUND * INCH),
    (&["deg", "°", "degree", "degrees"], Length, std::f64::consts::PI / 180.0),
    (&["rad"], Length, 1.0),
];

impl Unit {
    /// The unit of materials, unless the user says otherwise.
    pub const MEGAPASCAL: Self = Self { name: "MPa", dimension: Stress, size: 1.0 };
    /// The unit of a clock's reading.
    pub const SECOND: Self = Self { name: "s", dimension: Time, size: 1.0 };

    /// The unit of this spelling, in any letter case and with or without brackets.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 32 {
            return None;
        }
        // UTF-8 that was once read as Windows-1252 has an Â before ² and µ.
        let letters = text.chars().filter(|&it| !it.is_whitespace() && !"()[]{}^*·Â".contains(it));
        let plain = letters.map(|letter| match letter {
            '²' => '2',
            'µ' | 'μ' | 'Μ' => 'u',
            '–' | '—' | '−' => '-',
            _ => letter,
        });
        let plain: String = plain.collect();
        let is_it = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(&plain));
        let &(names, dimension, size) = UNITS.iter().chain(ROTARY).find(|unit| is_it(unit.0))?;
        Some(Self { name: names[0], dimension, size })
    }

    /// Whether it is one of torque or angle.
    pub(super) fn is_rotary(self) -> bool {
        ROTARY.iter().any(|unit| unit.0[0] == self.name)
    }

    /// The unit of this spelling if it has one of these dimensions, or else the list of such units.
    pub fn among(text: &str, dimensions: &[Dimension]) -> Result<Self, String> {
        Self::parse(text).filter(|unit| dimensions.contains(&unit.dimension)).ok_or_else(|| {
            let known = UNITS.iter().chain(ROTARY).filter(|unit| dimensions.contains(&unit.1));
            format!("use one of {}", known.map(|unit| unit.0[0]).collect::<Vec<_>>().join(", "))
        })
    }
}

/// Whether it is the unit of a channel that no fit reads, which still marks a row of units.
pub(super) fn is_unused_unit(text: &str) -> bool {
    let units = ["V", "mV", "mV/V", "Hz", "1/s", "mm/s", "mm/min", "cycles", "segments"];
    units.iter().any(|unit| unit.eq_ignore_ascii_case(text.trim_matches(['(', ')', '[', ']'])))
}

/// The scale of temperature of this spelling, such as `°C`, `[K]` or `deg F`.
pub(crate) fn temperature_scale(text: &str) -> Option<TemperatureScale> {
    let letters = text.chars().take(32).filter(|&it| !" ()[]{}.°º˚Â".contains(it));
    let plain = letters.collect::<String>().to_lowercase();
    let prefixes = ["degrees", "degree", "deg", "grad", "o"];
    match prefixes.iter().find_map(|it| plain.strip_prefix(it)).unwrap_or(&plain) {
        "c" | "celsius" | "℃" => Some(TemperatureScale::Celsius),
        // Without the degree sign, this Cyrillic letter is the second.
        "с" if text.contains('°') => Some(TemperatureScale::Celsius),
        "k" | "kelvin" | "к" => Some(TemperatureScale::Kelvin),
        "f" | "fahrenheit" | "℉" => Some(TemperatureScale::Fahrenheit),
        _ => None,
    }
}

impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
