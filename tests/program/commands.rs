//! `new`, `run` and `describe` as a user calls them. Expected values are closed forms of von Mises
//! plasticity with linear hardening, and of hypoelasticity.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use crate::common::{History, fail, program, succeed, try_case};
use approx::assert_relative_eq;
use phasemat::models::REGISTRY;
use tempfile::TempDir;

const STEEL: &str = r#"[material]
model = "nphase"
scheme = "matrix"
[[material.phase]]
fraction = 1
young = 200000
poisson = 0.3
hardening = { law = "linear", yield = 200, slope = 1000 }
"#;

/// The stress of that steel at a strain, in uniaxial tension beyond yield.
fn tensile_stress(strain: f64) -> f64 {
    (200.0 + 1000.0 * strain) / (1.0 + 1000.0 / 200_000.0)
}

fn history(steps: &str) -> History {
    History::of(&crate::common::case(&format!("{STEEL}{steps}")))
}

/// A folder with `case.toml`, and the command that runs it there.
fn run(case: impl AsRef<[u8]>) -> (TempDir, Command) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("case.toml"), case).unwrap();
    let mut command = program();
    command.current_dir(folder.path()).args(["run", "case.toml"]);
    (folder, command)
}

#[test]
fn each_models_new_case_runs_draws_and_has_a_true_tangent() {
    let list = succeed(program().arg("new")).0;
    for model in REGISTRY {
        assert!(list.contains(model.summary));
        let (folder, mut command) =
            run(succeed(program().args(["new", &model.name.to_uppercase()])).0);
        let (csv, report) = succeed(command.args(["--plot", "a.svg", "--check-tangent"]));
        assert!(csv.starts_with("time,e11,e22,e33,e12,e13,e23,s11,s22,s33,s12,s13,s23,"));
        assert_eq!(
            csv.lines().count() as u64,
            2 + crate::common::case(model.example).path.increments()
        );
        let error: f64 = report
            .strip_prefix("tangent: largest error ")
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        assert!(error < 1e-5, "{report}");
        let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
        assert!(
            svg.contains("<polyline")
                && svg.contains("Cauchy stress")
                && svg.contains("logarithmic strain")
        );
    }
    assert!(fail(program().args(["new", "j2"])).contains("use one of nphase"));
}

#[test]
fn every_example_runs() {
    for model in REGISTRY {
        let examples = crate::common::files(&format!("examples/{}", model.name), "toml");
        assert!(!examples.is_empty(), "{} has no example", model.name);
        for example in examples {
            assert!(succeed(program().arg("run").arg(example)).0.lines().count() > 2);
        }
    }
}

#[test]
fn strain_stress_and_nominal_control_meet_the_closed_form() {
    let history = history(
        "[[step]]\nincrements = 2\nnominal11 = 0.5\n[[step]]\nincrements = 3\n\
         [[step]]\nincrements = 1\ns11 = -700\n[[step]]\nincrements = 4\ne12 = 0.001",
    );
    let (e11, s11) = (&history["e11"], &history["s11"]);
    assert_relative_eq!(e11[1], 1.25_f64.ln(), max_relative = 1e-15);
    let peak = tensile_stress(1.5_f64.ln());
    assert_relative_eq!(s11[2], peak, max_relative = 1e-9);
    assert_relative_eq!(s11[3], 2.0 / 3.0 * peak, max_relative = 1e-9);
    assert_relative_eq!(e11[5], e11[2] - peak / 200_000.0, max_relative = 1e-9);
    assert_relative_eq!(history["PEEQ"][6], 0.5, max_relative = 1e-8);
    assert_relative_eq!(history.last("s12"), 0.001 * 200_000.0 / 1.3, max_relative = 1e-9);
    assert_eq!(history.last("time"), 4.0);
}

#[test]
fn elastic_simple_shear_follows_the_jaumann_solution_and_a_turn_swaps_the_stresses() {
    let elastic = STEEL.replace("yield = 200,", "yield = 1e9,");
    let shear =
        "[[step]]\nincrements = 1000\ndeformation_gradient = [[1, 1, 0], [0, 1, 0], [0, 0, 1]]";
    let sheared = History::of(&crate::common::case(&format!("{elastic}{shear}")));
    let modulus = 200_000.0 / 2.6;
    assert_relative_eq!(sheared.last("s12"), modulus * 1_f64.sin(), max_relative = 1e-6);
    assert_relative_eq!(sheared.last("s11"), modulus * (1.0 - 1_f64.cos()), max_relative = 1e-6);

    let turned = history(
        "[[step]]\nincrements = 5\ne11 = 0.1\ne22 = -0.05\ne33 = -0.05\n[[step]]\nincrements = 1\ndeformation_gradient = \
         [[0, -0.951229424500714, 0], [1.1051709180756477, 0, 0], [0, 0, 0.951229424500714]]",
    );
    assert_relative_eq!(turned.last("s22"), turned["s11"][5], max_relative = 1e-9);
    assert_relative_eq!(turned.last("e22"), 0.1, max_relative = 1e-12);
}

#[test]
fn cycles_equal_their_steps_written_out() {
    let cycle = "[[step]]\nincrements = 3\ne11 = 0.01\n[[step]]\nincrements = 3\ne11 = -0.01\n";
    let repeated =
        history(&format!("[[step]]\ncycles = 3\n{}", cycle.replace("step", "step.step")));
    assert_eq!(repeated.columns, history(&cycle.repeat(3)).columns);
    assert_eq!(repeated["time"].len(), 19);
}

#[test]
fn logarithmic_increments_end_a_decade_apart() {
    let history = history(
        "[[step]]\nincrements = 5\nduration = 100\nspacing = \"log\"\nfirst_increment = 0.01\ne11 = 1e-4",
    );
    assert_relative_eq!(
        &history["time"],
        &[0.0, 0.01, 0.1, 1.0, 10.0, 100.0][..],
        max_relative = 1e-12
    );
    assert_relative_eq!(history["e11"][4], 1e-5, max_relative = 1e-12);
}

#[test]
fn mistakes_name_the_line_the_key_and_the_remedy() {
    let good = format!("{STEEL}[[step]]\nincrements = 2\ne11 = 0.01\n");
    for (from, to, expected) in [
        (
            "young",
            "yuong",
            "case.toml:6: material.phase.1.yuong: is not a key here; did you mean `young`?",
        ),
        (
            "slope",
            "k",
            "case.toml:8: material.phase.1.hardening.k: is not a key here; use one of law, yield, slope",
        ),
        ("poisson = 0.3\n", "", "case.toml:4: material.phase.1.poisson: is missing"),
        (
            "0.3",
            "0.5",
            "case.toml:7: material.phase.1.poisson: must be above -1 and below 0.5 (found 0.5)",
        ),
        ("0.3", "nan", "case.toml:7: material.phase.1.poisson: must be above -1"),
        (
            "0.3",
            "\"0.3\"",
            "case.toml:7: material.phase.1.poisson: must be a number, but is the text \"0.3\"",
        ),
        ("0.3", "0,3", "case.toml:7: not valid TOML"),
        (
            "fraction = 1",
            "fraction = 0.9",
            "case.toml:5: material.phase.1.fraction: the fractions must sum to 1",
        ),
        (
            "\"matrix\"",
            "\"matirx\"",
            "case.toml:3: material.scheme: \"matirx\" is not known; did you mean `matrix`?",
        ),
        (
            "[[material.phase]]",
            "[material.phase]",
            "case.toml:4: material.phase: must be a list of tables",
        ),
        (
            "\"linear\", yield = 200, slope = 1000",
            "\"table\", points = [[200, 0], [300, 0]]",
            "points.2.2: must be above 0",
        ),
        ("[[step]]", "[[steps]]", "case.toml:9: steps: is not a key here; did you mean `step`?"),
        (
            "increments = 2",
            "increments = 2.5",
            "case.toml:10: step.1.increments: must be a whole number",
        ),
        ("increments = 2", "increments = 0", "case.toml:10: step.1.increments: must be at least 1"),
        (
            "e11 = 0.01",
            "e11 = 0.01\ns11 = 5",
            "case.toml:12: step.1.s11: controls the same component as `e11`",
        ),
        ("e11 = 0.01", "nominal11 = -1", "case.toml:11: step.1.nominal11: must be above -1"),
        ("e11 = 0.01", "cycles = 2", "case.toml:11: step.1.cycles: has nothing to repeat"),
        (
            "e11 = 0.01",
            "deformation_gradient = [[1,0,0],[0,1,0],[0,0,-1]]",
            "must have a determinant above 0",
        ),
    ] {
        let message = try_case(&good.replacen(from, to, 1)).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
    let (_folder, mut command) = run(STEEL);
    assert!(fail(&mut command).contains("step: is missing"));
}

#[test]
fn a_run_that_fails_leaves_the_old_file_and_says_why() {
    let (folder, mut command) =
        run(STEEL.replace("slope = 1000", "slope = 0") + "[[step]]\nincrements = 4\ns11 = 300");
    let result = folder.path().join("out.csv");
    fs::write(&result, "old").unwrap();
    let message = fail(command.args(["-o", "out.csv", "--plot", "out.svg"]));
    assert!(
        message.contains("case.toml:9: step.1: the increment after time 0.5")
            && message.contains("unable to carry"),
        "{message}"
    );
    assert_eq!(fs::read_to_string(result).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn an_output_never_replaces_the_input() {
    let (_folder, mut command) = run(format!("{STEEL}[[step]]\nincrements = 1"));
    assert!(fail(command.args(["-o", "./case.toml"])).contains("also an input"));
}

#[test]
fn a_plot_is_not_written_under_the_name_of_another_format() {
    let (_folder, mut command) = run(format!("{STEEL}[[step]]\nincrements = 1"));
    assert!(fail(command.args(["--plot", "a.png"])).contains("must end in .svg"));
}

#[test]
fn files_from_windows_give_the_same_result() {
    let case =
        format!("# 20 °C\n{STEEL}[[step]]\nincrements = 1\ne11 = 0.01\n").replace('\n', "\r\n");
    let wide: Vec<u8> = case.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy: Vec<u8> = case.chars().map(|letter| letter as u8).collect();
    for bytes in
        [format!("\u{feff}{case}").into_bytes(), [&[0xff, 0xfe][..], &wide].concat(), wide, legacy]
    {
        let (_folder, mut command) = run(bytes);
        assert_relative_eq!(
            History::from_csv(&succeed(&mut command).0).last("s11"),
            tensile_stress(0.01),
            max_relative = 1e-9
        );
    }
}

#[test]
fn check_fails_beyond_the_tolerance() {
    let case = format!(
        "{STEEL}[[step]]\nincrements = 2\ne11 = 0.01\n[check]\ntolerance = 1e-6\ncolumns = [\"s11\"]"
    );
    let (folder, mut command) = run(case);
    let expect = |time: f64, stress: f64| {
        fs::write(folder.path().join("case.csv"), format!("time,s11\n{time},{stress}")).unwrap()
    };
    expect(1.0, tensile_stress(0.01));
    succeed(command.arg("--check"));
    expect(1.0, 1.000_01 * tensile_stress(0.01));
    assert!(fail(&mut command).contains("1.00e-5 in s11"));
    expect(2.0, tensile_stress(0.01));
    assert!(fail(&mut command).contains("after the end of the run"));
}

// Windows allows no such name.
#[cfg(unix)]
#[test]
fn a_files_name_stays_text_in_the_plot() {
    let (folder, _) = run("");
    fs::write(
        folder.path().join("<b>&.toml"),
        format!("{STEEL}[[step]]\nincrements = 20000\ne11 = 0.01"),
    )
    .unwrap();
    succeed(program().current_dir(folder.path()).args([
        "run",
        "<b>&.toml",
        "-o",
        "a.csv",
        "--plot",
        "a.svg",
        "-y",
        "peeq",
    ]));
    let svg = fs::read_to_string(folder.path().join("a.svg")).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;") && svg.contains("PEEQ") && svg.len() < 200_000);
}

#[cfg(target_os = "linux")]
#[test]
fn a_million_increments_stream_within_a_small_heap() {
    let (folder, _) = run(format!("{STEEL}[[step]]\nincrements = 1000000\ne11 = 0.5"));
    // The rows alone would take 128 MB.
    let script = r#"ulimit -d 32000 && "$0" run case.toml --plot a.svg | tail -n 1"#;
    let mut shell = Command::new("sh");
    let last = succeed(shell.current_dir(folder.path()).args([
        "-c",
        script,
        env!("CARGO_BIN_EXE_phasemat"),
    ]))
    .0;
    let stress: f64 = last.split(',').nth(7).unwrap().parse().unwrap();
    assert_relative_eq!(stress, tensile_stress(0.5), max_relative = 1e-8);
}

#[test]
fn a_hold_stays_one_when_its_strain_is_off_by_rounding() {
    let propellant = REGISTRY.iter().find(|model| model.name == "propellant").unwrap();
    let material = propellant.example.split("\n[[step]]").next().unwrap();
    let step = |strain: f64| format!("\n[[step]]\nincrements = 1\ne11 = {strain:?}");
    let [found, expected] = [0.03_f64.next_up(), 0.03].map(|held| {
        History::of(&crate::common::case(&[material, &step(0.03), &step(held)].concat()))
    });
    assert_relative_eq!(found.last("s11"), expected.last("s11"), max_relative = 1e-12);
}

#[test]
fn describe_lists_a_files_constants_by_position() {
    let table = succeed(program().args(["describe", "tests/reference/div-metal-tension.toml"])).0;
    assert!(
        table.contains("| 2 | `particle.fraction` | 0.25 |")
            && table.contains("| 34 | `EP_FLUCT_V` |")
    );
}

#[test]
fn an_interrupted_command_leaves_the_folder_as_it_was() {
    let (folder, mut command) = run(format!("{STEEL}[[step]]\nincrements = 1e9\ne11 = 0.1\n"));
    let earlier = folder.path().join("earlier.svg");
    fs::write(&earlier, "whole").unwrap();
    // The plot is opened before the first row is printed.
    let mut child = command.args(["--plot", "earlier.svg"]).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    // No handler can tidy up after this signal, so it stands for all the others.
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    assert_eq!(fs::read_to_string(earlier).unwrap(), "whole");
}
