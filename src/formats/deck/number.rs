//! Numbers as decks spell them.

use std::collections::HashMap;

use super::host::NUMBER_WIDTH;
use super::read::Deck;

/// A number that fits the hosts' width: exact if it can be, and else with as many digits as fit.
pub fn number(value: f64) -> String {
    let exact = [format!("{value:?}"), format!("{value:e}")];
    let rounded = (0..16).rev().map(|digits| format!("{value:.digits$e}"));
    exact
        .into_iter()
        .chain(rounded)
        .find(|text| text.len() <= NUMBER_WIDTH)
        .expect("one digit fits")
}

/// A number in Fortran's spelling, where the exponent may have a `D`, or only its sign.
pub fn fortran_number(text: &str) -> Option<f64> {
    let respelled = |_| {
        let mut text = text.replace(['d', 'D', 'E'], "e");
        if let Some(sign) = text.rfind(['+', '-']).filter(|&sign| sign > 0 && !text.contains('e')) {
            text.insert(sign, 'e');
        }
        text.parse()
    };
    text.parse().or_else(respelled).ok().filter(|number: &f64| number.is_finite())
}

/// The values of a deck's `*PARAMETER` lines. One that is a formula has none.
pub struct Parameters<'d>(HashMap<&'d str, Option<f64>>);

impl<'d> Parameters<'d> {
    pub fn of(deck: &'d Deck) -> Self {
        let lines = deck.all("PARAMETER").flat_map(|keyword| keyword.data());
        let pairs = lines.filter_map(|line| line.text.split('#').next()?.split_once('='));
        Self(pairs.map(|(name, value)| (name.trim(), fortran_number(value.trim()))).collect())
    }

    /// The value of a field, which is 0 if it is empty.
    pub fn number(&self, field: &str) -> Result<f64, String> {
        if let Some(name) = field.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return self.0.get(name).copied().flatten().ok_or_else(|| {
                format!(
                    "{field} is not a *PARAMETER that is set to a plain number, so it cannot be \
                     checked"
                )
            });
        }
        // A blank within is refused: hosts drop it, and would join two numbers that lack a comma.
        let number = if field.is_empty() { Some(0.0) } else { fortran_number(field) };
        number.ok_or_else(|| {
            format!(
                "{field:?} is not a number; write each with a decimal point, and commas between \
                 them"
            )
        })
    }

    /// The value of a field that counts something.
    pub fn count(&self, field: &str) -> Option<usize> {
        let number = self.number(field).ok()?;
        (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
    }
}
