//! Reads and prepares all the tests, and asks at once for all that they lack.

use anyhow::{Context, Error, Result, anyhow};

use crate::cli::spelling::with_flags;
use crate::formats::calibration::{FitPlan, TestSettings};
use crate::formats::table::Reader;
use crate::formats::text::printable;
use crate::lab::calibration::prepare::{Specimen, Subject};
use crate::lab::calibration::{Need, Needs};

pub(super) fn prepare(
    plan: &FitPlan,
    files: &[String],
    subject: &Subject,
) -> Result<Vec<Specimen>> {
    let states = subject.material.prepare().state_names();
    let (mut specimens, mut needs, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    for (i, (path, TestSettings { reader, choices })) in plan.tests.iter().enumerate() {
        let needs_time = subject.needs_time(choices);
        let reader = Reader {
            lines: choices.lines,
            material_units: plan.material_units,
            state_names: states.clone(),
            needs_time,
            needs_temperature: subject.needs_temperature(choices),
            ..reader.clone()
        };
        let specimen = reader
            .read(path)
            .and_then(|it| Specimen::new(it, choices, subject).context(files[i].clone()));
        match specimen.map_err(Error::downcast::<Needs>) {
            Ok(specimen) => specimens.push(specimen),
            Err(Ok(Needs(own))) => {
                problems.extend(own.iter().map(|need| format!("{}: {}", files[i], need.reason)));
                needs.extend(own.into_iter().map(|need| (i, need)));
            }
            Err(Err(error)) => problems.push(format!("{error:#}")),
        }
    }
    let mut message = with_flags(&problems.join("\n  "));
    if !needs.is_empty() {
        message += &format!(
            "\nrun it so, with your values for words in capitals:\n  {}",
            command(&needs, files.len())
        );
    }
    if problems.is_empty() { Ok(specimens) } else { Err(anyhow!(message)) }
}

/// This command, with a flag for each need of the test of that index.
fn command(needs: &[(usize, Need)], tests: usize) -> String {
    let mut words: Vec<_> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let mut added = Vec::new();
    for (test, Need { setting, value, .. }) in needs {
        let alike = needs.iter().filter(|it| it.1.setting == *setting && it.1.value == *value);
        let is_general = alike.count() == tests || FitPlan::NAMES.contains(setting);
        let value = if is_general { value.clone() } else { format!("{}={value}", test + 1) };
        let flag = [format!("--{setting}"), value];
        // The new value takes the place of one that did not do.
        let replaces = is_general && *setting != "material-unit";
        if let Some(at) =
            words.windows(2).position(|it| replaces && it[0] == flag[0] && !it[1].contains('='))
        {
            words.drain(at..at + 2);
        }
        if !added.contains(&flag) {
            added.push(flag);
        }
    }
    let words = words.iter().chain(added.iter().flatten()).map(|word| for_shell(word));
    format!("phasemat {}", words.collect::<Vec<_>>().join(" "))
}

fn for_shell(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_./,=:%+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", printable(word).replace('\'', r"'\''"))
    }
}
