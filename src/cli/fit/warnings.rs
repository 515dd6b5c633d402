//! What is wrong with a fit or left open by it, with the likely cause.

use super::report::necks;
use crate::lab::calibration::prepare::Specimen;
use crate::lab::calibration::{
    Doubt, Estimate, Extrapolation, FitWarning, Rival, Search, digits, fit_warnings,
};

/// A misfit above this share of the peak is worth a warning.
const POOR: f64 = 0.1;
/// An error of the increments below this share of the peak is not.
const FINE: f64 = 0.003;

pub(super) fn warnings(search: &Search, specimens: &[Specimen], files: &[String]) -> Vec<String> {
    let (Search { fit, rivals, .. }, mut warnings) = (search, Vec::new());
    let estimates = &fit.estimates;
    if !estimates.is_empty() {
        warnings.extend(
            fit_warnings(fit, specimens).into_iter().map(|it| with_cause(it, estimates, files)),
        );
    }
    for ((specimen, name), comparisons) in specimens.iter().zip(files).zip(&fit.comparisons) {
        for (channel, comparison) in specimen.test.channels().iter().zip(comparisons) {
            let what = channel.signal.name();
            if comparison.misfit > POOR * channel.peak && !estimates.is_empty() {
                warnings.push(format!("the {what} of {name} is matched poorly; look at --plot, free other keys or start nearer"));
            }
            if let Some(error) = comparison.step_error.filter(|&it| it > FINE * channel.peak) {
                warnings.push(format!(
                    "halving the increments moves the {what} of {name} by {}% of its peak; raise --refine",
                    digits(100.0 * error / channel.peak, 3)
                ));
            }
        }
    }
    if !fit.converged {
        let advice = "fit again from this result, or raise --max-iterations";
        warnings.push(format!("the misfit was still falling; {advice}"));
    }
    warnings.extend(fit.doubts.iter().map(|doubt| explain(doubt, estimates)));
    warnings.extend(rivals.iter().map(|rival| other_set(rival, estimates)));
    warnings
}

fn with_cause(warning: FitWarning, estimates: &[Estimate], files: &[String]) -> String {
    let change = |i: usize| {
        let Estimate { constant, value, .. } = &estimates[i];
        (&constant.key, format!("from {} to {}", digits(constant.start, 4), digits(*value, 4)))
    };
    match warning {
        FitWarning::Collapsed(i) => format!(
            "{} has collapsed, {}. Likely the curve begins more softly than the material can, from a wrong zero of strain, rows before the test or the machine's give (look at --plot, try --first-row or --slope correct), or another key does its work (hold it fixed, or bound it)",
            change(i).0,
            change(i).1
        ),
        FitWarning::RanAway(i) => format!(
            "{} has run away, {}. Likely the law is making up for a fault of the record (look at --plot), or the tests do not limit it (hold it fixed, or bound it)",
            change(i).0,
            change(i).1
        ),
        FitWarning::Slope { test, measured, computed } => format!(
            "the fitted curve begins with a slope of {}, but {} with {}. If the strain includes the machine's give, add --slope correct; if it is right, free a Young's modulus",
            digits(computed, 3),
            files[test],
            digits(measured, 3)
        ),
        FitWarning::ProofStress { test, measured, computed } => format!(
            "the fitted 0.2% proof stress is {}, but that of {} is {}. Likely the zero or the slope of its strain is wrong, or the law cannot follow its yielding; look at --plot",
            digits(computed, 3),
            files[test],
            digits(measured, 3)
        ),
        FitWarning::Falls { test, strain } => format!(
            "the fitted stress falls from a strain of {}%, where that of {} rises. Likely some rows are not the specimen's (look at --plot, set --last-row), or the law cannot harden as it does",
            digits(100.0 * strain, 2),
            files[test]
        ),
        FitWarning::Peak { test, measured, computed } => format!(
            "the fitted stress misses the peak of {}, with {} for {}. The law cannot follow both the loading and the relaxation; look at --plot, and free other keys",
            files[test],
            digits(computed, 3),
            digits(measured, 3)
        ),
        FitWarning::Necking(test, necking) => format!(
            "{}. A meshed specimen and the forming limits will be as wrong. Free the constants of the hardening, or use another law, such as swift",
            necks(&files[test], necking)
        ),
        FitWarning::Saturates(test, Extrapolation { strain, computed, power_law, .. }) => format!(
            "the fitted hardening fades faster than that of {}, so it extrapolates poorly beyond the neck: at a true strain of {} the stress is {}, where a power law through the neck gives {}. For necking and forming, use a law that goes on hardening, such as swift, or add a bulge or shear test",
            files[test],
            digits(strain, 2),
            digits(computed, 4),
            digits(power_law, 4)
        ),
        FitWarning::RatesIgnored([slow, fast]) => format!(
            "the tests have strain rates from {} to {}, but this material does not depend on the rate, so the fit lies between them; fit each rate on its own, or use a material that creeps",
            digits(slow, 2),
            digits(fast, 2)
        ),
        FitWarning::TemperaturesIgnored([cold, hot]) => format!(
            "the tests have temperatures from {} to {}, but this material does not depend on the temperature, so the fit lies between them; make its constants tables against temperature",
            digits(cold, 4),
            digits(hot, 4)
        ),
    }
}

fn other_set(Rival { misfit, values }: &Rival, estimates: &[Estimate]) -> String {
    let entry = |&(i, value): &(usize, f64)| {
        format!("{} = {}", estimates[i].constant.key, digits(value, 4))
    };
    format!(
        "distinct constants fit as well, with a misfit of {}%: {}; hold some fixed, or add another kind of test",
        digits(100.0 * misfit, 3),
        values.iter().map(entry).collect::<Vec<_>>().join(", ")
    )
}

fn explain(doubt: &Doubt, estimates: &[Estimate]) -> String {
    let key = |i: &usize| estimates[*i].constant.key.as_str();
    match doubt {
        Doubt::Bound(i) => format!(
            "{} sits on a bound, at {}; the data would take it further",
            key(i),
            digits(estimates[*i].value, 7)
        ),
        Doubt::NoEffect(i) => {
            format!(
                "{} has no effect on these tests at this point, so its value means nothing",
                key(i)
            )
        }
        Doubt::Entangled(group) => {
            let mut keys: Vec<_> = group.iter().map(key).collect();
            let last = keys.pop().unwrap_or_default();
            format!(
                "the data cannot tell {} and {last} apart; hold some fixed, or add another kind of test",
                keys.join(", ")
            )
        }
        Doubt::Loose(i) => {
            format!("the data hardly determine {}; hold it fixed, or add a test", key(i))
        }
    }
}
