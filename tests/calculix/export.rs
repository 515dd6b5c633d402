//! `phasemat export` on jobs whose files are rounded, foreign, damaged or cut short. The arrays of
//! the frames are tested in python/tests/export, with an independent reader.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::common::{History, fail, program, succeed};
use crate::job::{Job, STEEL, card, cube, pull, step, stored};

const PRINT: &str = "*NODE PRINT, NSET=X1, TOTALS=ONLY\nRF\n";
const FILE: &str = "*NODE FILE\nU\n*EL FILE\nS\n";

impl Job {
    fn export(&self) -> Command {
        let mut command = program();
        command.arg("export").arg(self.file("inp")).arg("-o").arg(self.exported(""));
        command
    }

    fn exported(&self, name: &str) -> PathBuf {
        self.folder.path().join("out").join(name)
    }

    /// Every file in the export's folder.
    fn snapshot(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let paths = self.exported("").read_dir().unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), fs::read(path).unwrap_or_default())).collect()
    }

    fn sheet(&self, name: &str) -> String {
        fs::read_to_string(self.exported(&format!("job-{name}.csv"))).unwrap()
    }

    fn times(&self) -> Vec<f64> {
        let sheet = self.sheet("history");
        sheet.lines().skip(1).map(|row| row.split(',').next().unwrap().parse().unwrap()).collect()
    }

    fn edit(&self, extension: &str, change: impl FnOnce(String) -> String) {
        fs::write(self.file(extension), change(self.read(extension))).unwrap();
    }
}

/// Four increments, each with a frame and with tables of the total force, the stress and the state.
fn pulled() -> Job {
    Job::run(&(cube(&card(STEEL, false)) + &step(false, 4, &(pull(0.01) + PRINT + FILE))))
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn short_increments_after_a_long_hold_keep_their_own_times() {
    let deck = stored("history-time");
    let holding = |hold: f64| {
        deck.replace("18000000.0", &format!("{:e}", hold / 2.0))
            .replace("36000000.0", &format!("{hold:e}"))
    };
    for hold in [3.6e7, 4e9, 3.15e11] {
        let ends = [hold / 2.0, hold, hold + 0.25, hold + 0.5, hold + 0.75, hold + 1.0];
        let expected: Vec<_> = [0.5, 1.0].into_iter().chain(ends.map(|it| it + 1.0)).collect();
        for fields in ["*NODE FILE\nU\n", ""] {
            let job = Job::run(&holding(hold).replace("*NODE FILE\nU\n", fields));
            assert!(!succeed(&mut job.export()).1.contains("warning"));
            assert_eq!(job.times(), expected);
        }
    }
    // The .sta file has six digits of this hold, and the .dat file seven.
    let job = Job::run(&holding(36_000_124.0).replace("*NODE FILE\nU\n", ""));
    succeed(&mut job.export());
    assert!(job.times()[3..].windows(2).all(|pair| pair[1] - pair[0] == 0.25), "{:?}", job.times());
    fs::remove_file(job.file("sta")).unwrap();
    assert!(succeed(&mut job.export()).1.contains("warning: several increments have the time"));
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn the_numbers_of_a_build_for_windows_give_the_same_frames() {
    let job = pulled();
    let widen = |line: &str, first: Option<&str>| {
        let (head, values) = line.as_bytes().split_at(13);
        let values = values.chunks(12).map(|it| str::from_utf8(it).unwrap().trim());
        let mut values: Vec<_> =
            values.map(|it| it.replace("E+", "E+0").replace("E-", "E-0")).collect();
        values[0] = first.map_or(values[0].clone(), String::from);
        values.iter().fold(String::from_utf8_lossy(head).into(), |line: String, it| {
            format!("{line}{it:>12}")
        })
    };
    let original = job.read("frd");
    let exported = |first: Option<&str>| {
        let mut is_in_results = false;
        let lines = original.lines().map(|line| {
            is_in_results |= line.starts_with("  100C");
            let has_values = line.starts_with(" -1") && line.contains('E');
            let first = first.filter(|_| is_in_results);
            (if has_values { widen(line, first) } else { line.into() }) + "\r\n"
        });
        fs::write(job.file("frd"), lines.collect::<String>()).unwrap();
        succeed(&mut job.export());
        job.snapshot()
    };
    succeed(&mut job.export());
    let expected = job.snapshot();
    assert!(exported(None) == expected);
    let with_nan = exported(Some("NAN"));
    assert!(with_nan != expected);
    for spelling in ["-NAN(IND)", "-1.#IND0E+00", "-1.#IND0E+000", "1.#QNANE+000"] {
        assert!(exported(Some(spelling)) == with_nan, "{spelling}");
    }
    assert!(exported(Some("-1.#INF0E+000")) == exported(Some("-INF")));
}

/// In axes at 45° to a uniaxial stress σ, both normal stresses are σ/2.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn the_name_of_local_axes_is_no_value_and_a_note_tells_of_them() {
    for name in ["45", "1E2", "SKEW"] {
        let axes = format!(
            "*ORIENTATION, NAME={name}\n1, 1, 0, -1, 1, 0\n*SOLID SECTION, ORIENTATION={name},"
        );
        let model = cube(&card(STEEL, false)).replace("*SOLID SECTION,", &axes);
        let job = Job::run(&(model.clone() + &step(false, 1, &pull(1e-4))));
        assert!(
            succeed(&mut job.export()).1.contains("job-SOLID-S.csv has values in the local axes")
        );
        assert!(job.sheet("SOLID-S").starts_with("time,element,point,S11,S22,S33,S12,S13,S23\n"));
        assert_eq!(History::from_csv(&job.sheet("SOLID-S")).last("S22"), 10.0);

        let global = "*EL PRINT, ELSET=SOLID, GLOBAL=YES\nS\n";
        let job = Job::run(&(model + &step(false, 1, &(pull(1e-4) + global))));
        assert!(!succeed(&mut job.export()).1.contains("warning"));
        let s11 = |sheet| History::from_csv(&job.sheet(sheet)).last("S11");
        assert_eq!([s11("SOLID-S"), s11("SOLID-local-S")], [20.0, 10.0]);
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn printed_tables_that_end_at_any_earlier_line_draw_a_warning() {
    let job = pulled();
    assert_eq!(succeed(&mut job.export()).1, "");
    let whole = job.read("dat");
    for (end, _) in whole.trim_end().match_indices('\n').step_by(3) {
        fs::write(job.file("dat"), &whole[..=end]).unwrap();
        let messages = succeed(&mut job.export()).1;
        assert!(messages.contains("job.dat") && messages.contains("cut short"), "{messages}");
    }

    let first = cube(&card(STEEL, false)) + &step(false, 2, &(pull(0.01) + PRINT + FILE));
    for requests in [
        "*EL PRINT, ELSET=SOLID\nS\n",
        "*NODE PRINT, NSET=X1, FREQUENCY=0\n*EL PRINT, ELSET=SOLID, FREQUENCY=0\n",
    ] {
        let job = Job::run(&format!("{first}*STEP\n*STATIC\n{requests}*END STEP\n"));
        assert_eq!(succeed(&mut job.export()).1, "");
    }
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_export_that_fails_leaves_the_earlier_one_as_it_was() {
    let job = pulled();
    succeed(&mut job.export());
    let (earlier, whole) = (job.snapshot(), job.read("frd"));
    job.edit("frd", |mut text| {
        text.insert(text.rfind("E+0").unwrap(), '?');
        text.replace("E+01", "E+02")
    });
    assert!(fail(&mut job.export()).contains("damaged"));
    assert!(job.snapshot() == earlier);

    job.edit("frd", |_| whole.replace("E+02", "E+03"));
    let last = job.exported("job-SOLID-SDV.csv");
    fs::remove_file(&last).and_then(|()| fs::create_dir(&last)).unwrap();
    let earlier = job.snapshot();
    assert!(fail(&mut job.export()).contains("job-SOLID-SDV.csv: it is not a file"));
    assert!(job.snapshot() == earlier);
}

/// Whenever the signal comes, the folder ends with one whole export, and the status tells which.
#[test]
#[ignore = "needs CalculiX; run by make test"]
fn an_interrupted_export_leaves_the_earlier_one_or_completes() {
    let job = pulled();
    let short = job.read("frd");
    let (mesh, frames) = short.split_at(short.find("    1PSTEP").unwrap());
    let long = [mesh, &frames.replace(" 9999\n", "").repeat(150), " 9999\n"].concat();
    let exported = |results: &str| {
        job.edit("frd", |_| results.into());
        succeed(&mut job.export());
        job.snapshot()
    };
    let complete = exported(&long);
    for delay in (0..).map(|doublings| 0.002 * 2_f64.powi(doublings)) {
        let earlier = exported(&short);
        job.edit("frd", |_| long.clone());
        let mut child = job.export().stdout(std::process::Stdio::null()).spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_secs_f64(delay));
        succeed(Command::new("bash").args(["-c", &format!("kill -INT {}", child.id())]));
        let has_finished = child.wait().unwrap().success();
        assert!(job.snapshot() == *(if has_finished { &complete } else { &earlier }), "{delay} s");
        if has_finished {
            break;
        }
    }
}
