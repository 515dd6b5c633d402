//! Reads the constants of a `*USER MATERIAL` as the host will.

use std::collections::HashMap;

use super::findings::Findings;
use crate::cli::card::{Host, NUMBER_WIDTH, PER_LINE};
use crate::declare::{Registration, Short};
use crate::formats::deck::{Data, Deck, Keyword, Place};
use crate::material::Material;

/// Far more constants than any model's limits allow.
const MAX_CONSTANTS: usize = 100_000;

/// A number in Fortran's spelling, where the exponent may have a `D`, or only its sign.
fn fortran_number(text: &str) -> Option<f64> {
    let mut text = text.replace([' ', '\t'], "").replace(['d', 'D', 'E'], "e");
    if let Some(sign) = text.rfind(['+', '-']).filter(|&sign| sign > 0 && !text.contains('e')) {
        text.insert(sign, 'e');
    }
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The values of a deck's `*PARAMETER` lines. One that is a formula has none.
pub struct Parameters<'a>(HashMap<&'a str, Option<f64>>);

impl<'a> Parameters<'a> {
    pub fn of(deck: &'a Deck) -> Self {
        let lines = deck.all("PARAMETER").flat_map(|keyword| &keyword.data);
        let pairs = lines.filter_map(|line| line.text.split('#').next()?.split_once('='));
        Self(pairs.map(|(name, value)| (name.trim(), value.trim().parse().ok())).collect())
    }

    fn number(&self, field: &str) -> Result<f64, String> {
        if let Some(name) = field.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            let unknown = || {
                format!(
                    "{field} is not a *PARAMETER that is set to a plain number, so it cannot be checked"
                )
            };
            return self.0.get(name).copied().flatten().ok_or_else(unknown);
        }
        // Hosts drop blanks, and would join two numbers that lack a comma between them.
        let number = if field.is_empty() {
            Some(0.0)
        } else {
            fortran_number(field).filter(|_| !field.contains([' ', '\t']))
        };
        number.ok_or_else(|| format!("{field:?} is not a number; write each with a decimal point, and commas between them"))
    }
}

/// One `*USER MATERIAL` being read.
pub struct Constants<'a> {
    pub keyword: &'a Keyword,
    pub name: &'a str,
    pub model: &'static Registration,
    pub host: Host,
    pub parameters: &'a Parameters<'a>,
}

impl Constants<'_> {
    /// The material, unless `findings` gets the reason why there is none.
    pub fn material(&self, findings: &mut Findings) -> Option<Material> {
        let outcome = self.read(findings);
        outcome
            .map_err(|(place, problem)| {
                findings.error(&place, format_args!("material {}: {problem}", self.name))
            })
            .ok()
    }

    fn read(&self, findings: &mut Findings) -> Result<Material, (Place, String)> {
        let Keyword { place, data, .. } = self.keyword;
        let count = self
            .keyword
            .parameter("CONSTANTS")
            .and_then(|count| count.trim_end_matches('.').parse().ok());
        let count: usize =
            count.filter(|count| (1..=MAX_CONSTANTS).contains(count)).ok_or_else(|| {
                (
                    place.clone(),
                    format!("*USER MATERIAL needs CONSTANTS=n, with n from 1 to {MAX_CONSTANTS}"),
                )
            })?;
        // In CalculiX a temperature follows the constants, and more sets of them may follow that.
        let calculix = self.host == Host::Calculix;
        let lines = (count + usize::from(calculix)).div_ceil(PER_LINE);
        let mut sets = data.chunks(lines).map(|set| self.set(set, count, findings));
        let first = sets.next().ok_or_else(|| {
            (place.clone(), format!("CONSTANTS={count}, but no data line follows"))
        })??;
        if !calculix && let Some(extra) = data.get(lines) {
            return Err((
                extra.place.clone(),
                format!("this line comes after the last of CONSTANTS={count}"),
            ));
        }
        for (set, other) in data.chunks(lines).skip(1).zip(sets) {
            if structure(&other?) != structure(&first) {
                let problem = "these constants, for another temperature, have other counts, codes or flags than the \
                    first set, and CalculiX would interpolate between them";
                return Err((set[0].place.clone(), problem.into()));
            }
        }
        if let Some(second) = data.get(lines) {
            findings.note(
                &second.place,
                "constants for further temperatures begin here; only the first set is printed",
            );
        }
        Ok(first)
    }

    fn set(
        &self,
        lines: &[Data],
        count: usize,
        findings: &mut Findings,
    ) -> Result<Material, (Place, String)> {
        let calculix = self.host == Host::Calculix;
        let mut props = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let at_line = |problem| (line.place.clone(), problem);
            let fields = line.fields();
            let values: Vec<_> = fields
                .iter()
                .map(|it| self.parameters.number(it))
                .collect::<Result<_, _>>()
                .map_err(at_line)?;
            let due = PER_LINE.min(count - props.len());
            let temperature = usize::from(calculix && due < PER_LINE);
            if values.len() > due + temperature || (values.len() < due && index + 1 < lines.len()) {
                let found = values.len();
                return Err(at_line(format!(
                    "this line has {found} numbers, but CONSTANTS={count} at {PER_LINE} to a line leaves {due} for it"
                )));
            }
            fields
                .iter()
                .zip(&values)
                .for_each(|(field, &value)| self.check_width(field, value, &line.place, findings));
            props.extend(values.into_iter().take(due));
        }
        let last = || lines[lines.len() - 1].place.clone();
        if props.len() < count {
            return Err((
                last(),
                format!("CONSTANTS={count}, but the constants end here after {}", props.len()),
            ));
        }
        if calculix && lines.len() * PER_LINE == count {
            let problem = "CalculiX reads a temperature after the constants, which after a full line needs a line of \
                its own; add the line `0.`";
            return Err((last(), problem.into()));
        }
        Material::from_props(self.model, &props).map_err(|refusal| {
            let line = lines.get((refusal.position - 1) / PER_LINE);
            (line.map_or_else(last, |line| line.place.clone()), refusal.to_string())
        })
    }

    fn check_width(&self, field: &str, value: f64, place: &Place, findings: &mut Findings) {
        let Some(kept) = field
            .get(..NUMBER_WIDTH)
            .filter(|_| field.len() > NUMBER_WIDTH && !field.starts_with('<'))
        else {
            return;
        };
        let problem =
            format!("{field} is longer than the {NUMBER_WIDTH} characters that a number may have");
        match (self.host, fortran_number(kept)) {
            (Host::Calculix, Some(read)) if (read - value).abs() > 1e-12 * value.abs() => {
                findings
                    .error(place, format_args!("{problem}; CalculiX would read {}", Short(read)));
            }
            (Host::Calculix, None) => {
                findings.error(place, format_args!("{problem}; CalculiX cannot read it"))
            }
            _ => findings.warning(place, problem),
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
