//! From columns of numbers to a record in the material's units.

use anyhow::{Result, bail, ensure};

use super::columns::{Column, Columns};
use super::details::Details;
use super::grid::Grid;
use super::label::Direction;
use super::layout::Layout;
use super::reader::Reader;
use super::rows::{self, Rows, Wanted};
use super::scale::{Scale, Scales};
use super::units::{Dimension, Unit};
use super::{clock, temperature};
use crate::declare::Short;
use crate::lab::calibration::prepare::{Gauge, RawRecord};
use crate::lab::calibration::{Measure, Mode, Need, Needs, Observed, Record, Remark};
use crate::numerics::peak;

/// A column with its scale.
type Scaled<'c> = (&'c Column, Scale);

pub(super) fn raw_record(
    grid: &Grid,
    layout: &Layout,
    columns: Columns,
    reader: &Reader,
) -> Result<RawRecord> {
    let details = Details { grid, layout };
    let mut needs = columns.needs.clone();
    if columns.temperatures.is_empty() && details.temperature().is_none() {
        needs.extend(reader.needs_temperature.clone());
    }
    let mut scales = Scales { details: &details, reader, mode: columns.mode, needs };
    let time = columns.time.as_ref().map(|it| (it, scales.time(it)));
    let strain = columns.strain.as_ref().map(|it| (it, scales.strain(it, reader.strain_unit)));
    let stress = columns.stress.as_ref().map(|it| (it, scales.stress(it)));
    let mode = scales.mode();
    let Some(strain) = strain else { bail!(Needs(scales.needs)) };

    let wanted = Wanted {
        time: columns.time.as_ref(),
        strain: strain.0,
        stress: columns.stress.as_ref(),
        states: columns.states.iter().map(|state| &state.2).collect(),
    };
    let mut rows = rows::read(grid, layout, &wanted, reader.decimal, &mut scales.needs)?;
    keep_one_clock(&mut rows, &wanted)?;
    let mut converter = Converter { rows: &rows, lines: rows.lines(), notes: rows.notes.clone() };
    let simulated = strain.0.label.is_component();
    let is_bare = strain.1.unit.is_none() && !simulated;
    let time_has_unit = time.as_ref().is_some_and(|it| it.1.unit.is_some());
    let time = time.map(|it| converter.values("time", &it)).transpose()?;
    let strains = converter.values("strain", &strain)?;
    if is_bare && scales.needs.iter().all(|it| it.setting != "strain-unit") {
        scales.needs.extend(converter.beyond_fraction(&strains, strain.0));
    }
    if strain.0.label.is_crosshead() {
        converter.notes.push("the crosshead's travel includes the give of the machine".into());
    }
    let stresses = stress.as_ref().map(|it| converter.values("stress", it)).transpose()?;
    converter.check_crosswise(&columns)?;
    let unit = scales.material_unit();
    let states =
        columns.states.iter().map(|it| converter.state(it, unit)).collect::<Result<_>>()?;
    ensure!(scales.needs.is_empty(), Needs(scales.needs));

    let measures = (strain.1.measure, stress.as_ref().map_or(strain.1.measure, |it| it.1.measure));
    let (strain_measure, stress_measure) = converter.measures(measures, mode);
    let gauges =
        columns.gauges.iter().filter_map(|it| gauge(it, &mut scales, &rows, strain_measure));
    let gauges = gauges.collect();
    let has_unit = stress.as_ref().is_some_and(|it| it.1.unit.is_some());
    let assumed = [
        ("strain-unit", is_bare),
        ("stress-unit", !has_unit && !simulated),
        ("material-unit", has_unit && reader.material_units.stress.is_none()),
    ];
    let Converter { lines, mut notes, .. } = converter;
    notes.extend(columns.notes.iter().cloned());
    notes.extend(
        assumed[2]
            .1
            .then(|| "the material's stresses are taken to be in MPa (`material-unit`)".into()),
    );
    let remarks =
        notes.into_iter().map(Remark::Note).chain(other_loading(&details, &columns, reader));
    let remarks = remarks.chain(assumed_time_unit(reader, time_has_unit));
    let in_heading = columns.stress.iter().chain([strain.0]).any(|it| it.label.is_compressive());
    let in_title =
        || details.compression().filter(|_| !simulated).map(|line| format!("line {line}"));
    let record = Record {
        time,
        strain: strains,
        strain_measure,
        stress: stresses,
        stress_measure,
        states,
        simulated,
    };
    let in_columns = (mode == Mode::Uniaxial
        && measures_show_compression(&record, &columns, &mut scales, &rows))
    .then(|| "the comparison of the true and the engineering columns".into());
    Ok(RawRecord {
        record,
        lines,
        remarks: remarks.collect(),
        mode,
        stress_unit: has_unit.then_some(unit.name),
        assumed_units: assumed.into_iter().filter(|it| it.1).map(|it| it.0).collect(),
        compression: in_heading.then(|| "the heading".into()).or_else(in_title).or(in_columns),
        thinning: mode == Mode::Equibiaxial && strain.0.label.direction() == Direction::Thickness,
        gauges,
        temperatures: temperature::read(&columns.temperatures, &rows, &details, reader)?,
        material_scale: reader.material_units.temperature,
        time_unit: reader.material_units.time.map_or(1.0, |it| it.size),
    })
}

/// Leaves out the rows before and after the test in which the clock was reset.
fn keep_one_clock(rows: &mut Rows, columns: &Wanted) -> Result<()> {
    let Some(column) = columns.time else { return Ok(()) };
    let numbers = |it| Ok(rows.values(it)?.numbers.into_iter().flatten().collect());
    let (time, load): (Result<Vec<_>>, _) = (numbers(column), columns.stress.map(numbers));
    match clock::test_rows(&time?, load.transpose()?.as_deref()) {
        Ok(kept) => rows.keep(kept, "for a clock that was reset"),
        Err(row) => bail!(
            "line {}: the time in {column} runs backwards; choose one test with `first-row` and `last-row`, or ignore the column with `time none`",
            rows.lines()[row]
        ),
    }
    Ok(())
}

/// Says that the material's time is taken for seconds, where a column is converted on that ground.
fn assumed_time_unit(reader: &Reader, time_has_unit: bool) -> Option<Remark> {
    let units = reader.material_units;
    let text = "the material's unit of time is taken to be the second";
    (reader.needs_time && time_has_unit && units.time.is_none()).then(|| match units.stress {
        // The consistent units of crash analysis are kg, mm, ms and GPa.
        Some(Unit { name: "GPa", .. }) => Remark::Warning(format!(
            "{text}, but GPa often goes with ms; state it with `material-unit GPa,ms` or `material-unit GPa,s`"
        )),
        _ => Remark::Note(format!("{text} (`material-unit`)")),
    })
}

/// Whether the file has a strain or stress in both measures, related as only compression gives.
///
/// With the stretch λ, the true strain is ln λ and the true stress λ times the engineering one.
fn measures_show_compression(
    record: &Record,
    columns: &Columns,
    scales: &mut Scales,
    rows: &Rows,
) -> bool {
    let far = peak(&record.strain);
    let Some(row) = record.strain.iter().position(|it| it.abs() > 0.5 * far && far > 0.01) else {
        return false;
    };
    let strain = record.strain[row].abs();
    // True over engineering strain and stress, in compression.
    let stretch =
        if record.strain_measure == Measure::True { (-strain).exp() } else { 1.0 - strain };
    let expected = [stretch.ln() / (stretch - 1.0), stretch];
    let own = [
        (strain, record.strain_measure),
        (record.stress.as_ref().map_or(f64::NAN, |it| it[row]), record.stress_measure),
    ];
    let verdicts = columns.counterparts.iter().enumerate().filter_map(|(i, column)| {
        let column = column.as_ref()?;
        let unit = scales.reader.strain_unit.filter(|_| column.label.unit.is_none());
        let scale = if i == 0 { scales.strain(column, unit) } else { scales.stress(column) };
        let is_known = std::mem::take(&mut scales.needs).is_empty();
        let other = rows.values(column).ok()?.numbers[row].filter(|_| is_known)? * scale.factor;
        let ratio = (other / own[i].0).abs();
        let ratio = if own[i].1 == Measure::True { ratio.recip() } else { ratio };
        // 1 in compression, and about -1 in tension. Anything else is another gauge or unit.
        let share = (ratio - 1.0) / (expected[i] - 1.0);
        (0.5..1.5).contains(&share.abs()).then_some((share - 1.0).abs() < 0.2)
    });
    verdicts.reduce(|a, b| a && b).unwrap_or(false)
}

/// Another column of strain or travel, if it has a number in every row and the same measure.
fn gauge(column: &Column, scales: &mut Scales, rows: &Rows, measure: Measure) -> Option<Gauge> {
    let scale = scales.strain(column, None);
    let is_known = std::mem::take(&mut scales.needs).is_empty();
    let numbers = rows.values(column).ok()?.numbers.into_iter();
    let strain = numbers.map(|it| Some(it? * scale.factor)).collect::<Option<Vec<_>>>()?;
    let setting = if scale.unit?.dimension == Dimension::Length { "travel" } else { "strain" };
    let is_usable =
        scale.measure.is_none_or(|it| it == measure) && (is_known || !column.label.is_crosshead());
    is_usable.then(|| Gauge {
        name: column.to_string(),
        setting: format!("{setting} {}", column.index + 1),
        strain: is_known.then_some(strain),
    })
}

fn other_loading(details: &Details, columns: &Columns, reader: &Reader) -> Option<Remark> {
    let is_assumed = reader.mode.is_none() && columns.mode == Mode::Uniaxial;
    let (name, line) = details.loading(&columns.stress.as_ref()?.label).filter(|_| is_assumed)?;
    Some(Remark::Warning(format!(
        "the test is taken to be uniaxial, but line {line} speaks of another; if that is meant, add `loading {name}`"
    )))
}

struct Converter<'a> {
    rows: &'a Rows<'a>,
    lines: Vec<usize>,
    notes: Vec<String>,
}

impl Converter<'_> {
    fn values(&mut self, role: &str, (column, scale): &Scaled) -> Result<Vec<f64>> {
        self.notes.push(format!("{role}: {column}, {}", scale.how));
        let numbers = self.rows.values(column)?.numbers.into_iter().flatten();
        let values: Vec<_> = numbers.map(|it| it * scale.factor).collect();
        ensure!(
            values.iter().all(|it| it.abs() < 1e60),
            "{column} gives no possible {role}; check the specimen's size"
        );
        Ok(values)
    }

    /// A strain without a unit that moves by more than 1 is hardly a fraction.
    fn beyond_fraction(&self, strain: &[f64], column: &Column) -> Option<Need> {
        let from = if strain[0].abs() > 1.0 { strain[0] } else { 0.0 };
        let row = strain.iter().position(|it| (it - from).abs() > 1.0)?;
        let reason = format!(
            "line {}: {column} has no unit and reaches {}, which could be percent or travel; say which with `strain-unit %`, mm or fraction",
            self.lines[row],
            Short(strain[row])
        );
        Some(Need::new("strain-unit", "UNIT", reason))
    }

    /// The measures of strain and stress. A bulge test is evaluated in true values.
    fn measures(
        &mut self,
        stated: (Option<Measure>, Option<Measure>),
        mode: Mode,
    ) -> (Measure, Measure) {
        let custom = if mode == Mode::Equibiaxial { Measure::True } else { Measure::Engineering };
        let usual = stated.0.or(stated.1).unwrap_or(custom);
        let (strain, stress) = (stated.0.unwrap_or(usual), stated.1.unwrap_or(usual));
        self.notes.push(match stated.0.and(stated.1) {
            _ if mode.shears() => "shear stress and engineering shear strain (`loading`)".into(),
            None => format!(
                "taken to be {} values, as the heading does not say (`measure`)",
                usual.name()
            ),
            _ if strain == stress => format!("{} values", usual.name()),
            _ => format!("{} strain and {} stress", strain.name(), stress.name()),
        });
        (strain, stress)
    }

    fn state(
        &mut self,
        (index, name, column): &(usize, String, Column),
        material_unit: Unit,
    ) -> Result<Observed> {
        let values = self.rows.values(column)?;
        let unit = values.unit.or(column.label.unit);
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

    /// A simulation shows its other stresses. Only a sheet has one, across its width.
    fn check_crosswise(&self, columns: &Columns) -> Result<()> {
        let Some(own) = columns.stress.as_ref().filter(|_| !columns.crosswise.is_empty()) else {
            return Ok(());
        };
        // The margin lets noise pass that was added to every column.
        let most = 0.01 * self.rows.sum_of_squares(own);
        let mut loaded = columns.crosswise.iter().filter(|it| self.rows.sum_of_squares(it) > most);
        let allowed = usize::from(matches!(columns.mode, Mode::PlaneStrain | Mode::Equibiaxial));
        if let Some(column) = loaded.nth(allowed) {
            bail!(
                "{column} is not small beside {own}, but only {} tests were expected; `loading` names the other paths that can be fitted",
                columns.mode.name()
            );
        }
        Ok(())
    }
}
