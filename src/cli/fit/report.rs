//! The account of a fit: misfits and constants.

use crate::lab::calibration::prepare::Specimen;
use crate::lab::calibration::{Doubt, Estimate, Fit, Necking, Search, Signal, digits, necking};

pub(super) fn report(search: &Search, specimens: &[Specimen], files: &[String]) -> String {
    let Search { fit, starts, as_good, .. } = search;
    let mut lines = vec![String::new(), "root-mean-square misfit:".into()];
    for ((specimen, name), comparisons) in specimens.iter().zip(files).zip(&fit.comparisons) {
        for (channel, comparison) in specimen.test.channels().iter().zip(comparisons) {
            let unit = specimen.stress_unit.filter(|_| channel.signal == Signal::Stress);
            lines.push(format!(
                "  {name}: {} {}{}, {}% of the peak",
                channel.signal.name(),
                digits(comparison.misfit, 3),
                unit.map(|it| format!(" {it}")).unwrap_or_default(),
                digits(100.0 * comparison.misfit / channel.peak, 3)
            ));
        }
    }
    let necks = necking(fit, specimens.iter().map(|it| &it.test)).into_iter().zip(files);
    let necks: Vec<_> = necks.filter_map(|(it, file)| Some(self::necks(file, it?))).collect();
    if !necks.is_empty() {
        lines.push(format!("\nthe greatest force (Considère):\n  {}", necks.join("\n  ")));
    }
    if fit.estimates.is_empty() {
        lines.push("\nnothing was fitted; name the keys to fit with --free".into());
    } else {
        lines.push(format!(
            "\nthe best of {starts} start(s), of which {as_good} ended as well (--starts), after {} iteration(s):",
            fit.iterations
        ));
        lines.extend(table(fit));
    }
    lines.join("\n")
}

pub(super) fn necks(file: &str, Necking { measured, computed, .. }: Necking) -> String {
    let percent = |strain: f64| format!("{}%", digits(100.0 * strain, 3));
    let own = computed.map_or("not before twice that".into(), |it| format!("at {}", percent(it)));
    format!("{file} necks at a strain of {}, and the material {own}", percent(measured))
}

fn table(fit: &Fit) -> Vec<String> {
    let row = |(i, estimate): (usize, &Estimate)| {
        let Estimate { constant, value, error } = estimate;
        let error = match error {
            Some(error) if *value == 0.0 => digits(*error, 2),
            Some(error) => {
                format!("{} ({}%)", digits(*error, 2), digits(100.0 * error / value.abs(), 2))
            }
            None if fit.doubts.contains(&Doubt::Bound(i)) => "on a bound".into(),
            None => "not determined".into(),
        };
        let role = if constant.free { "" } else { ", keeps the sum at 1" };
        [constant.key.clone(), digits(constant.start, 7), digits(*value, 7), error + role]
    };
    let heading = ["key", "start", "fitted", "standard error"].map(String::from);
    let rows: Vec<_> =
        [heading].into_iter().chain(fit.estimates.iter().enumerate().map(row)).collect();
    let [a, b, c] =
        [0, 1, 2].map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let line = |[key, start, fitted, error]: &[String; 4]| {
        format!("  {key:a$}  {start:>b$}  {fitted:>c$}  {error}")
    };
    rows.iter().map(line).collect()
}
