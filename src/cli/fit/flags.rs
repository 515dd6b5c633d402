//! The flags that fill a plan. One that describes a test holds for all files, or for one that it names.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::formats::calibration::{FitPlan, TestSettings};

/// Groups of flags under their headings. A line has the name, the value's name and the help.
const GROUPS: [(&str, &str); 4] = [
    (
        "The fit",
        "free KEY A key to fit, such as phase.1.hardening.k; repeatable. Lists count from 1, a table stands for all its numbers, * for any part, and KEY=LOW:HIGH narrows the range
         material-unit UNIT The material file's units of stress, time and temperature, such as GPa,ms or K; repeatable [default: MPa,s]
         starts N The number of starts; 1 is the file's own alone [default: up to 6 more for each constant, and 41 in all]
         max-iterations N The most iterations from each start [default: 200]
         refine N Split each increment of the simulations into N [default: 1]",
    ),
    (
        "The tests (here and below, VALUE holds for all files, FILE=VALUE for one, by name or number)",
        "area MM2 The initial cross-section in mm2, for a column of force
         gauge-length MM The gauge length in mm, for a column of travel or twist
         diameter MM The outer diameter of a twisted bar
         bore MM Its inner diameter, if it is a tube
         rate PER_S The constant strain rate, in place of a time column
         temperature T The temperature [default: the record's own, or else that at the top of the material's file]
         loading KIND uniaxial, plane-strain, equibiaxial (bulge), shear or torsion [default: from the heading, or else uniaxial]
         sign SIGN compression or tension, whatever the signs in the file; or keep them [default: from the title or heading]
         weight WEIGHT The weight of a test's squared misfit [default: 1]",
    ),
    (
        "Reading a file",
        "measure MEASURE true or engineering [default: from the heading, or else engineering]
         time COLUMN The column of time, by name or number from 1; or none
         strain COLUMN The column of strain
         travel COLUMN The column of travel or twist, in place of strain
         stress COLUMN The column of stress; or none
         force COLUMN The column of force or torque, in place of stress
         temperature-column COLUMN The column of temperature; or none
         state NAME A state variable to match, as NAME or NAME=COLUMN; repeatable; or none [default: those that have a column, if at most two do]
         time-unit UNIT ms, s, min, h or d
         strain-unit UNIT fraction, %, um/m and the like; for travel mm, um, m or in; for twist deg or rad
         stress-unit UNIT MPa, N/mm2, Pa, psi and the like; for force N, kN or lbf; for torque Nm
         temperature-unit UNIT C, K or F
         sheet SHEET The sheet of a workbook, by name or number
         encoding NAME The encoding of a text, such as windows-1250, gbk or shift_jis
         delimiter NAME comma, semicolon, tab, bar or space
         decimal MARK The decimal mark: point or comma",
    ),
    (
        "Preparing a record",
        "first-row LINE Leave out what comes before this line of the file
         last-row LINE Leave out what follows this line
         first-time S Leave out what comes before this time, in s or with its unit
         last-time S Leave out what follows this time
         max-strain STRAIN Leave out what follows this strain, as a fraction or with %
         toe WHAT cut or keep what comes before the straight part [default: cut]
         zero WHAT find the zero of strain, or keep it [default: find]
         slope WHAT keep the measured elastic slope, or correct the strain so that it is the material's [default: keep]
         ending WHAT cut or keep a final unloading, and what follows a lost extensometer [default: cut]
         necking WHAT cut or keep what follows necking and fracture [default: cut]
         control COLUMN The column to follow: strain, or stress as in creep [default: from the data]",
    ),
];

/// The values of each flag that was given.
pub(super) struct Flags(Vec<(&'static str, Vec<String>)>);

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        let flag = |heading: &'static str, line: &'static str| {
            let parts: Vec<_> = line.trim_start().splitn(3, ' ').collect();
            let flag = Arg::new(parts[0]).long(parts[0]).value_name(parts[1]).help(parts[2]);
            let flag = flag.help_heading(heading).action(ArgAction::Append);
            match parts[0] {
                "gauge-length" => flag.aliases(["gauge", "gage-length", "length"]),
                "rate" => flag.alias("strain-rate"),
                "strain-unit" => flag.visible_alias("travel-unit"),
                "stress-unit" => flag.visible_alias("force-unit"),
                _ => flag.allow_negative_numbers(true),
            }
        };
        command.args(GROUPS.iter().flat_map(|it| it.1.lines().map(|line| flag(it.0, line))))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |name| Some((name, matches.get_many::<String>(name)?.cloned().collect()));
        Ok(Self(
            FitPlan::NAMES.into_iter().chain(TestSettings::names()).filter_map(given).collect(),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

impl Flags {
    /// Puts the flags in place of what the plan has.
    pub fn apply(&self, plan: &mut FitPlan) -> Result<()> {
        let files: Vec<_> = plan.tests.iter().map(|test| test.0.clone()).collect();
        for (name, values) in &self.0 {
            let wrong = |value: &str, remedy| anyhow!("--{name} {value}: {remedy}");
            if FitPlan::NAMES.contains(name) {
                plan.free.retain(|_| *name != "free");
                values
                    .iter()
                    .try_for_each(|it| plan.set(name, it).map_err(|remedy| wrong(it, remedy)))?;
                continue;
            }
            let is_general =
                |value: &&String| (0..files.len()).all(|i| addressed(&files, i, value).is_none());
            let general: Vec<_> = values.iter().filter(is_general).map(String::as_str).collect();
            if let Some(value) = general.iter().find(|it| it.contains('=') && *name != "state") {
                bail!("--{name} {value}: what stands before = is none of the test files");
            }
            for (i, (file, settings)) in plan.tests.iter_mut().enumerate() {
                let own: Vec<_> = values.iter().filter_map(|it| addressed(&files, i, it)).collect();
                let values = if own.is_empty() { &general } else { &own };
                if *name == "state" {
                    settings.reader.states.retain(|_| values.is_empty());
                } else if values.len() > 1 {
                    let file = file.display();
                    bail!(
                        "--{name} has several values for {file}; give each file its own as --{name} FILE=VALUE"
                    );
                }
                values.iter().try_for_each(|it| {
                    settings.set(name, it).map_err(|remedy| wrong(it, remedy))
                })?;
            }
        }
        Ok(())
    }
}

/// What follows `FILE=`, if a value begins so for the file of this index.
fn addressed<'v>(files: &[PathBuf], index: usize, value: &'v str) -> Option<&'v str> {
    let is_file = |name: &str| {
        name == (index + 1).to_string()
            || !name.is_empty() && files[index].ends_with(Path::new(name))
    };
    let mut cuts = value.match_indices('=').map(|(at, _)| at);
    cuts.find(|&at| is_file(&value[..at])).map(|at| &value[at + 1..])
}
