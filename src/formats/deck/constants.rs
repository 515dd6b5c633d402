//! Reads the constants of a `*USER MATERIAL` as the host will.

use super::findings::Report;
use super::host::{Host, NUMBER_WIDTH, PER_LINE};
use super::keyword::{Data, Keyword, Place};
use super::number::{Parameters, fortran_number};
use crate::declare::walk::Deletion;
use crate::declare::{Registration, Short};
use crate::material::Material;

/// Far more constants than any model's limits allow.
const MAX_CONSTANTS: usize = 100_000;

/// What a card's constants say, or where they are wrong and why.
type Reading = Result<(Material, Option<Deletion>), (Place, String)>;

/// The first set of constants, and the further ones that CalculiX interpolates in temperature.
pub type Sets = (Material, Option<Deletion>, Vec<Material>);

/// One `*USER MATERIAL` being read.
pub struct Constants<'a> {
    pub keyword: &'a Keyword,
    pub model: &'static Registration,
    pub host: Host,
    pub parameters: &'a Parameters<'a>,
}

impl Constants<'_> {
    pub fn read(&self, report: &mut Report) -> Result<Sets, (Place, String)> {
        let (place, data) = (&self.keyword.place, self.keyword.data().collect::<Vec<_>>());
        let count = self.keyword.parameter("CONSTANTS").and_then(|it| self.parameters.count(it));
        let count = count.filter(|count| (1..=MAX_CONSTANTS).contains(count)).ok_or_else(|| {
            let problem = "*USER MATERIAL needs CONSTANTS=n, with n from 1 to";
            (place.clone(), format!("{problem} {MAX_CONSTANTS}"))
        })?;
        // In CalculiX a temperature follows the constants, and more sets of them may follow that.
        let calculix = self.host == Host::Calculix;
        let mut sets = data.chunks((count + usize::from(calculix)).div_ceil(PER_LINE));
        let missing = || (place.clone(), format!("CONSTANTS={count}, but no data line follows"));
        let first = self.set(sets.next().ok_or_else(missing)?, count, report)?;
        let mut further = Vec::new();
        for (index, set) in sets.enumerate() {
            let place = set[0].place();
            if !calculix {
                return Err((
                    place,
                    format!("this line comes after the last of CONSTANTS={count}"),
                ));
            }
            further.push(self.set(set, count, report)?.0);
            if structure(&further[index]) != structure(&first.0) {
                let problem = "these constants, for another temperature, have other counts, codes \
                    or flags than the first set, and CalculiX would interpolate between them";
                return Err((place, problem.into()));
            }
            if index == 0 {
                let note = "constants for further temperatures begin here; only the first set is \
                    printed";
                report.note(&place, note);
            }
        }
        Ok((first.0, first.1, further))
    }

    fn set(&self, lines: &[Data], count: usize, report: &mut Report) -> Reading {
        let calculix = self.host == Host::Calculix;
        let mut props = Vec::new();
        for (index, &line) in lines.iter().enumerate() {
            let values = line.fields().map(|field| self.parameters.number(field));
            let values: Vec<_> =
                values.collect::<Result<_, _>>().map_err(|problem| (line.place(), problem))?;
            let (found, due) = (values.len(), PER_LINE.min(count - props.len()));
            let temperature = usize::from(calculix && due < PER_LINE);
            if found > due + temperature || (found < due && index + 1 < lines.len()) {
                let problem = format!(
                    "this line has {found} numbers, but CONSTANTS={count} at {PER_LINE} to a line \
                     leaves {due} for it"
                );
                return Err((line.place(), problem));
            }
            for (field, &value) in line.fields().zip(&values) {
                self.check_width(field, value, line, report);
            }
            props.extend(values.into_iter().take(due));
        }
        let last = lines[lines.len() - 1];
        if props.len() < count {
            let problem =
                format!("CONSTANTS={count}, but the constants end here after {}", props.len());
            return Err((last.place(), problem));
        }
        if calculix && lines.len() * PER_LINE == count {
            let problem = "CalculiX reads a temperature after the constants, which after a full \
                line needs a line of its own; add the line `0.`";
            return Err((last.place(), problem.into()));
        }
        let material = Material::from_props(self.model, &props).map_err(|refusal| {
            let line = lines.get((refusal.position - 1) / PER_LINE).unwrap_or(&last);
            (line.place(), refusal.to_string())
        })?;
        Ok((material, Deletion::of(self.model.keys, &props)))
    }

    fn check_width(&self, field: &str, value: f64, line: Data, report: &mut Report) {
        let is_long = field.len() > NUMBER_WIDTH && !field.starts_with('<');
        let Some(kept) = field.get(..NUMBER_WIDTH).filter(|_| is_long) else { return };
        let place = &line.place();
        let problem =
            format!("{field} is longer than the {NUMBER_WIDTH} characters that a number may have");
        match (self.host, fortran_number(kept)) {
            (Host::Calculix, Some(read)) if (read - value).abs() > 1e-12 * value.abs() => {
                report.error(place, format_args!("{problem}; CalculiX would read {}", Short(read)));
            }
            (Host::Calculix, None) => {
                report.error(place, format_args!("{problem}; CalculiX cannot read it"));
            }
            _ => report.warning(place, problem),
        }
    }
}

/// The counts, codes and flags of a material.
fn structure(material: &Material) -> Vec<f64> {
    let mut values = Vec::new();
    material.for_each_slot(|slot| {
        values.extend(slot.quantity.is_none().then(|| material.props()[slot.index]))
    });
    values
}
