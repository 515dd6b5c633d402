//! From columns of numbers to a record in the material's units.

use anyhow::{Context, Result, bail, ensure};

use super::columns::{Column, Columns};
use super::grid::Grid;
use super::layout::{self, Layout};
use super::rows::Rows;
use super::{Dimension, Options, Reading, Unit, quoted};
use crate::declare::Short;
use crate::lab::calibration::{Measure, Observed, Record};
use crate::numerics::peak;

/// No test comes near this strain.
const MAX_STRAIN: f64 = 20.0;

struct Converter<'a> {
    grid: &'a Grid,
    layout: &'a Layout,
    options: &'a Options,
    rows: &'a Rows<'a>,
    notes: Vec<String>,
}

/// A column of strain or stress.
struct Axial {
    values: Vec<f64>,
    /// The unit that the file or a flag gave.
    unit: Option<Unit>,
    /// The measure that the heading or the unit implies.
    measure: Option<Measure>,
}

pub(super) fn reading(
    grid: &Grid,
    layout: &Layout,
    columns: &Columns,
    rows: Rows,
    options: &Options,
) -> Result<Reading> {
    let lines = rows.lines();
    let mut converter = Converter { grid, layout, options, rows: &rows, notes: rows.notes.clone() };
    let time = columns.time.as_ref().map(|it| converter.time(it, &lines)).transpose()?;
    let mut strain = converter.strain(&columns.strain)?;
    let mut stress = columns.stress.as_ref().map(|it| converter.stress(it)).transpose()?;
    converter.check_uniaxial(columns)?;
    let states =
        columns.states.iter().map(|state| converter.state(state)).collect::<Result<_>>()?;
    let (strain_measure, stress_measure) = converter.measures(&strain, stress.as_ref());
    let mut notes = converter.notes;
    if columns.stress.iter().chain([&columns.strain]).any(|it| it.label.is_compressive()) {
        for column in stress.iter_mut().chain([&mut strain]).map(|it| &mut it.values) {
            let sign = -column.iter().sum::<f64>().signum();
            column.iter_mut().for_each(|value| *value *= sign);
        }
        notes.push("the heading says compression, so stress and strain count as negative".into());
    }
    notes.extend(columns.notes.iter().cloned());

    let simulated = columns.strain.label.is_component();
    let stress_unit = stress.as_ref().and_then(|it| it.unit);
    let mut record = Record {
        time,
        strain: strain.values,
        strain_measure,
        stress: stress.map(|it| it.values),
        stress_measure,
        states,
        simulated,
    };
    if let Some(offset) = record.strain_offset().filter(|_| !simulated) {
        record.strain.iter_mut().for_each(|strain| *strain -= offset);
        notes
            .push(format!("the strain starts at {offset:.4e} without load, and counts from there"));
    }
    let strain_unit_assumed = strain.unit.is_none() && !simulated;
    check_strain(&record, &lines, &columns.strain, strain_unit_assumed)?;
    let stress_unit = stress_unit.map(|_| options.material_unit.unwrap_or(Unit::MEGAPASCAL));
    Ok(Reading { record, lines, notes, stress_unit, strain_unit_assumed })
}

fn check_strain(record: &Record, lines: &[usize], column: &Column, assumed: bool) -> Result<()> {
    let most = if assumed { 1.0 } else { MAX_STRAIN };
    let least = if record.strain_measure == Measure::Engineering { -1.0 } else { -most };
    let Some(row) = record.strain.iter().position(|&it| !(least < it && it <= most)) else {
        return Ok(());
    };
    let (line, strain) = (lines[row], Short(record.strain[row]));
    if assumed {
        bail!(
            "line {line}: {column} has no unit and reaches {strain}, which could be percent or travel; say which with --strain-unit %, mm or fraction"
        );
    }
    bail!(
        "line {line}: {column} gives a strain of {strain}, which no test reaches; check --strain-unit and --gauge-length"
    )
}

impl Converter<'_> {
    /// A complete column, and its unit: from the flag, the cells or the heading.
    fn column(
        &self,
        column: &Column,
        given: Option<Unit>,
        flag: &str,
        dimensions: &[Dimension],
    ) -> Result<(Vec<f64>, Option<Unit>)> {
        let values = self.rows.values(column)?;
        let unit = given.or(values.unit).or(column.label.unit);
        let spelling = unit.map(|it| it.name).or(column.label.strange_unit.as_deref());
        if let Some((spelling, Err(known))) = spelling.map(|it| (it, Unit::among(it, dimensions))) {
            bail!("{column}: {} is not a unit for it; with {flag}, {known}", quoted(spelling));
        }
        Ok((values.numbers.into_iter().flatten().collect(), unit))
    }

    fn time(&mut self, column: &Column, lines: &[usize]) -> Result<Vec<f64>> {
        let (time, unit) =
            self.column(column, self.options.time_unit, "--time-unit", &[Dimension::Time])?;
        if let Some(row) = time.windows(2).position(|pair| pair[1] < pair[0]) {
            bail!(
                "line {}: the time in {column} runs backwards; each test needs its own file, in order (--time none ignores the column)",
                lines[row + 1]
            );
        }
        self.notes.push(match unit {
            Some(unit) if unit == Unit::SECOND => format!("time: {column}, in s"),
            Some(unit) => format!("time: {column}, in {}, converted to s", unit.name),
            None => format!("time: {column}, taken to be in the material's unit (--time-unit)"),
        });
        Ok(scaled(time, unit.map_or(1.0, |it| it.size)))
    }

    fn strain(&mut self, column: &Column) -> Result<Axial> {
        let Options { strain_unit, ref travel, ref strain, gauge_length, .. } = *self.options;
        let is_travel = travel.is_some();
        let dimensions = &[Dimension::Length, Dimension::Ratio][..if is_travel { 1 } else { 2 }];
        let (values, unit) = self.column(column, strain_unit, "--strain-unit", dimensions)?;
        let says_travel =
            strain.is_none() && column.label.quantity().is_some_and(|it| it.0 == Dimension::Length);
        let (factor, how, measure) = match unit {
            Some(unit) if unit.dimension == Dimension::Length => {
                let (length, source) = self.specimen(gauge_length, Dimension::Length).with_context(|| {
                    format!("{column} is a travel in {}; give the length over which it is measured with --gauge-length, in mm", unit.name)
                })?;
                let how = format!(
                    "travel in {} over a gauge length of {} mm{source}",
                    unit.name,
                    Short(length)
                );
                (unit.size / length, how, Some(Measure::Engineering))
            }
            Some(unit) => {
                (unit.size, format!("in {}", unit.name).replace("in fraction", "a fraction"), None)
            }
            None if is_travel || says_travel => {
                bail!("{column} has no unit; give it with --strain-unit, such as mm or %")
            }
            None if column.label.is_component() => (1.0, "a fraction".into(), None),
            None => (1.0, "taken to be a fraction (--strain-unit)".into(), None),
        };
        self.notes.push(format!("strain: {column}, {how}"));
        if column.label.is_crosshead() {
            self.notes.push("the crosshead's travel includes the give of the machine".into());
        }
        Ok(self.axial(column, scaled(values, factor), unit, measure))
    }

    fn stress(&mut self, column: &Column) -> Result<Axial> {
        let Options { stress_unit, ref force, ref stress, area, material_unit, .. } = *self.options;
        let is_force = force.is_some();
        let dimensions = &[Dimension::Force, Dimension::Stress][..if is_force { 1 } else { 2 }];
        let (values, unit) = self.column(column, stress_unit, "--stress-unit", dimensions)?;
        let says_force =
            stress.is_none() && column.label.quantity().is_some_and(|it| it.0 == Dimension::Force);
        let target = material_unit.unwrap_or(Unit::MEGAPASCAL);
        let (factor, how, measure) = match unit {
            Some(unit) if unit.dimension == Dimension::Force => {
                let (area, source) = self.specimen(area, Dimension::Area).with_context(|| {
                    format!("{column} is a force in {}; give the specimen's cross-section with --area, in mm2", unit.name)
                })?;
                let how =
                    format!("force in {} over an area of {} mm2{source}", unit.name, Short(area));
                (unit.size / area / target.size, how, Some(Measure::Engineering))
            }
            Some(unit) => (unit.size / target.size, format!("in {}", unit.name), None),
            None if is_force || says_force => {
                bail!("{column} has no unit; give it with --stress-unit, such as N or kN")
            }
            None => (1.0, "taken to be in the material's unit (--stress-unit)".into(), None),
        };
        self.notes.push(format!("stress: {column}, {how}"));
        let values = scaled(values, factor);
        ensure!(
            values.iter().all(|it| it.abs() < 1e60),
            "{column} gives no possible stress; check --area"
        );
        Ok(self.axial(column, values, unit, measure))
    }

    /// Force and travel are engineering measures whatever a flag says.
    fn axial(
        &self,
        column: &Column,
        values: Vec<f64>,
        unit: Option<Unit>,
        fixed: Option<Measure>,
    ) -> Axial {
        Axial { values, unit, measure: fixed.or(self.options.measure).or(column.label.measure()) }
    }

    fn specimen(&self, given: Option<f64>, dimension: Dimension) -> Option<(f64, String)> {
        let in_file = || layout::specimen(self.grid, self.layout, dimension);
        given
            .map(|it| (it, String::new()))
            .or_else(|| in_file().map(|(it, line)| (it, format!(" (line {line})"))))
    }

    fn measures(&mut self, strain: &Axial, stress: Option<&Axial>) -> (Measure, Measure) {
        let (of_strain, of_stress) =
            (strain.measure, stress.map_or(strain.measure, |it| it.measure));
        let usual = of_strain.or(of_stress).unwrap_or(Measure::Engineering);
        let (strain, stress) = (of_strain.unwrap_or(usual), of_stress.unwrap_or(usual));
        self.notes.push(match of_strain.and(of_stress) {
            None => format!(
                "taken to be {} values, as the heading does not say (--measure)",
                usual.name()
            ),
            _ if strain == stress => format!("{} values", usual.name()),
            _ => format!("{} strain and {} stress", strain.name(), stress.name()),
        });
        (strain, stress)
    }

    fn state(&mut self, (index, name, column): &(usize, String, Column)) -> Result<Observed> {
        let values = self.rows.values(column)?;
        let unit = values.unit.or(column.label.unit);
        let material_unit = self.options.material_unit.unwrap_or(Unit::MEGAPASCAL);
        let factor = match unit {
            Some(unit) if unit.dimension == Dimension::Stress => unit.size / material_unit.size,
            _ => unit.map_or(1.0, |it| it.size),
        };
        let values: Vec<_> = values.numbers.iter().map(|it| Some((*it)? * factor)).collect();
        let largest = peak(values.iter().flatten());
        ensure!(
            largest < 1.2 || !(name.starts_with("F_") || name == "POROSITY"),
            "{column} reaches {}, too much for the fraction {name}; if it is in percent, add (%) to its heading",
            Short(largest)
        );
        let count = values.iter().flatten().count();
        let unit = unit.map(|it| format!(", in {}", it.name)).unwrap_or_default();
        let fate = if largest > 0.0 { "" } else { "; not matched, as none differs from zero" };
        self.notes.push(format!("{name}: {column}{unit}, {count} values{fate}"));
        Ok(Observed { name: name.clone(), index: *index, values })
    }

    fn check_uniaxial(&self, columns: &Columns) -> Result<()> {
        let Some(axial) = columns.stress.as_ref().filter(|_| !columns.crosswise.is_empty()) else {
            return Ok(());
        };
        // The margin lets noise pass that was added to every column.
        let most = 0.01 * self.rows.sum_of_squares(axial);
        for column in &columns.crosswise {
            ensure!(
                self.rows.sum_of_squares(column) <= most,
                "{column} is not small beside {axial}, but only uniaxial tests can be fitted; run a case whose steps name only e11 or s11"
            );
        }
        Ok(())
    }
}

fn scaled(mut values: Vec<f64>, factor: f64) -> Vec<f64> {
    values.iter_mut().for_each(|value| *value *= factor);
    values
}
