//! Reads and prepares all the tests, and asks at once for all that they lack.

use anyhow::{Context, Error, Result, anyhow};

use crate::cli::spelling::with_flags;
use crate::formats::calibration::{Plan, Settings};
use crate::formats::table::{self, Request};
use crate::formats::text::printable;
use crate::lab::calibration::prepare::{Specimen, Subject};
use crate::lab::calibration::{Need, Needs};

pub(super) fn prepare(plan: &Plan, files: &[String], subject: &Subject) -> Result<Vec<Specimen>> {
    let states = subject.material.prepare().state_names();
    let (mut specimens, mut needs, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    for (i, (path, Settings { request, choices })) in plan.tests.iter().enumerate() {
        let needs_time = subject.needs_time(choices);
        let mut request = Request { states: states.clone(), needs_time, ..request.clone() };
        request.options.material_unit = plan.material_unit;
        let specimen = table::read(path, &request)
            .and_then(|it| Specimen::prepare(it, choices, subject).context(files[i].clone()));
        match specimen.map_err(Error::downcast::<Needs>) {
            Ok(specimen) => specimens.push(specimen),
            Err(Ok(Needs(mut own))) => {
                own.retain(|need| need.setting != "temperature");
                own.extend(subject.needs_temperature(choices));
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
        let is_general = alike.count() == tests || Plan::NAMES.contains(setting);
        let value = if is_general { value.clone() } else { format!("{}={value}", test + 1) };
        let flag = [format!("--{setting}"), value];
        // The new value takes the place of one that did not do.
        if let Some(at) =
            words.windows(2).position(|it| is_general && it[0] == flag[0] && !it[1].contains('='))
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
