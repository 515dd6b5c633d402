//! The factor that turns a column's numbers into the material's units, or what it takes to know it.

use super::columns::Column;
use super::details::Details;
use super::numeral::Cell;
use super::reader::{Reader, quoted};
use super::units::{Dimension, Unit};
use crate::declare::Short;
use crate::lab::calibration::{Measure, Mode, Need, digits};

/// How a column is converted.
#[derive(Clone, Debug)]
pub(super) struct Scale {
    pub factor: f64,
    /// The same in words.
    pub how: String,
    /// The unit that the file or a setting gave.
    pub unit: Option<Unit>,
    /// The measure that the unit, a setting or the heading implies.
    pub measure: Option<Measure>,
}

/// Finds scales. Where something lacks it notes the need and goes on, so that all are asked at once.
pub(super) struct Scales<'a> {
    pub details: &'a Details<'a>,
    pub reader: &'a Reader,
    pub mode: Mode,
    pub needs: Vec<Need>,
}

impl Scales<'_> {
    pub fn time(&mut self, column: &Column) -> Scale {
        let unit = self.unit(column, self.reader.time_unit, "time-unit", &[Dimension::Time]);
        let own = self.reader.material_units.time.unwrap_or(Unit::SECOND);
        let how = match unit {
            Some(unit) if unit == own => format!("in {}", own.name),
            Some(unit) => format!("in {}, converted to {}", unit.name, own.name),
            None => "taken to be in the material's unit (`time-unit`)".into(),
        };
        Scale { factor: unit.map_or(1.0, |it| it.size / own.size), how, unit, measure: None }
    }

    pub fn strain(&mut self, column: &Column, given: Option<Unit>) -> Scale {
        let reader = self.reader;
        let dimensions = [Dimension::Length, Dimension::Ratio];
        let allowed = &dimensions[..if reader.travel.is_some() { 1 } else { 2 }];
        let unit = self.unit(column, given, "strain-unit", allowed);
        let says_travel =
            reader.travel.is_some() || reader.strain.is_none() && says(column, Dimension::Length);
        let (factor, how) = match unit {
            Some(unit) if unit.dimension == Dimension::Ratio => {
                (unit.size, format!("in {}", unit.name).replace("in fraction", "a fraction"))
            }
            Some(unit) => return self.travel(column, unit),
            None if says_travel => {
                let reason =
                    format!("{column} has no unit; give it with `strain-unit`, such as mm or %");
                self.lacks(Need::new("strain-unit", "UNIT", reason));
                return self.travel(column, self.usual(["mm", "deg"]));
            }
            None if column.label.is_component() && self.mode.shears() => {
                (2.0, "a tensor component, which is half the shear".into())
            }
            None if column.label.is_component() => (1.0, "a fraction".into()),
            None => (1.0, "taken to be a fraction (`strain-unit`)".into()),
        };
        Scale { factor, how, unit, measure: reader.measure.or(column.label.measure()) }
    }

    pub fn stress(&mut self, column: &Column) -> Scale {
        let reader = self.reader;
        let dimensions = [Dimension::Force, Dimension::Stress];
        let allowed = &dimensions[..if reader.force.is_some() { 1 } else { 2 }];
        let unit = self.unit(column, reader.stress_unit, "stress-unit", allowed);
        let says_force =
            reader.force.is_some() || reader.stress.is_none() && says(column, Dimension::Force);
        let (factor, how) = match unit {
            Some(unit) if unit.dimension == Dimension::Stress => {
                (unit.size / self.material_unit().size, format!("in {}", unit.name))
            }
            Some(unit) => return self.force(column, unit),
            None if says_force => {
                let reason =
                    format!("{column} has no unit; give it with `stress-unit`, such as N or kN");
                self.lacks(Need::new("stress-unit", "UNIT", reason));
                return self.force(column, self.usual(["N", "Nm"]));
            }
            None => (1.0, "taken to be in the material's unit (`stress-unit`)".into()),
        };
        Scale { factor, how, unit, measure: reader.measure.or(column.label.measure()) }
    }

    pub fn material_unit(&self) -> Unit {
        self.reader.material_units.stress.unwrap_or(Unit::MEGAPASCAL)
    }

    /// The state of stress, with the bore of a twisted tube.
    pub fn mode(&mut self) -> Mode {
        match (self.mode, self.reader.bore) {
            (Mode::Torsion { .. }, Some(bore)) => Mode::Torsion { bore: bore / self.diameter() },
            (mode, _) => mode,
        }
    }

    /// Force and travel are engineering measures, whatever a setting says.
    fn travel(&mut self, column: &Column, unit: Unit) -> Scale {
        let reason = format!(
            "{column} is a travel in {}; give the length over which it is measured with `gauge-length`, in mm",
            unit.name
        );
        let need = Need::new("gauge-length", "MM", reason);
        let (length, source) = self.size(self.reader.gauge_length, Dimension::Length, need);
        let (lever, what) = if self.twists(column, unit) {
            (0.5 * self.diameter(), "twist")
        } else {
            (1.0, "travel")
        };
        let how =
            format!("{what} in {} over a gauge length of {} mm{source}", unit.name, Short(length));
        let factor = unit.size * lever / length;
        Scale { factor, how, unit: Some(unit), measure: Some(Measure::Engineering) }
    }

    fn force(&mut self, column: &Column, unit: Unit) -> Scale {
        let (section, how) = if self.twists(column, unit) {
            let (outer, inner) = (self.diameter(), self.reader.bore.unwrap_or(0.0));
            let sizes = format!(
                "a diameter of {} mm and a bore of {} (`bore`)",
                Short(outer),
                Short(inner)
            );
            let section_modulus =
                std::f64::consts::PI * (outer.powi(4) - inner.powi(4)) / (16.0 * outer);
            (section_modulus, format!("torque in {} on {sizes}", unit.name))
        } else {
            let reason = format!(
                "{column} is a force in {}; give the specimen's cross-section with `area`, in mm2",
                unit.name
            );
            let need = Need::new("area", "MM2", reason);
            let (area, source) = self.size(self.reader.area, Dimension::Area, need);
            (area, format!("force in {} over an area of {} mm2{source}", unit.name, Short(area)))
        };
        let factor = unit.size / section / self.material_unit().size;
        Scale { factor, how, unit: Some(unit), measure: Some(Measure::Engineering) }
    }

    fn is_torsion(&self) -> bool {
        matches!(self.mode, Mode::Torsion { .. })
    }

    /// Of two units, that of a straight test or that of torsion.
    fn usual(&self, names: [&str; 2]) -> Unit {
        Unit::parse(names[usize::from(self.is_torsion())]).expect("a known unit")
    }

    /// Whether it is a torque or an angle, as it must be in torsion and only there.
    fn twists(&mut self, column: &Column, unit: Unit) -> bool {
        if unit.is_rotary() != self.is_torsion() {
            let (name, test) = (unit.name, self.mode.name());
            let reason = format!("{column} is in {name}, which does not suit the `loading` {test}");
            self.lacks(Need::new(
                "loading",
                if unit.is_rotary() { "torsion" } else { "shear" },
                reason,
            ));
        }
        unit.is_rotary()
    }

    fn diameter(&mut self) -> f64 {
        if self.reader.diameter.is_none() {
            self.lacks(Need::new(
                "diameter",
                "MM",
                "give the twisted bar's outer `diameter`, in mm",
            ));
        }
        self.reader.diameter.unwrap_or(1.0)
    }

    /// A size from its setting or from the lines above the table, and in the latter case its line.
    fn size(&mut self, given: Option<f64>, dimension: Dimension, mut need: Need) -> (f64, String) {
        let stated =
            || self.details.size(dimension).map(|(it, line)| (it, format!(" (line {line})")));
        given.map(|it| (it, String::new())).or_else(stated).unwrap_or_else(|| {
            if let Some(likely) = self.details.likely_size(dimension) {
                need.value = digits(likely, 5);
                need.reason += &format!(" (the lines above the table suggest {})", need.value);
            }
            self.lacks(need);
            (1.0, String::new())
        })
    }

    /// The unit from the setting, the first cell or the heading.
    fn unit(
        &mut self,
        column: &Column,
        given: Option<Unit>,
        setting: &'static str,
        dimensions: &[Dimension],
    ) -> Option<Unit> {
        let Details { grid, layout } = *self.details;
        let typed = layout.rows.iter().take(50).find_map(|&row| {
            match Cell::of(grid.cell(row, column.index)) {
                Cell::Number(numeral) => numeral.unit,
                _ => None,
            }
        });
        let unit = given.or(column.label.unit).or(typed);
        let spelling = unit.map(|it| it.name).or(column.label.strange_unit.as_deref())?;
        let known = Unit::among(spelling, dimensions).map_err(|known| {
            let reason = format!(
                "{column}: {} is not a unit for it; with `{setting}`, {known}",
                quoted(spelling)
            );
            self.lacks(Need::new(setting, "UNIT", reason));
        });
        known.ok()
    }

    fn lacks(&mut self, need: Need) {
        if self.needs.iter().all(|it| it.setting != need.setting) {
            self.needs.push(need);
        }
    }
}

fn says(column: &Column, dimension: Dimension) -> bool {
    column.label.quantity().is_some_and(|it| it.0 == dimension)
}
