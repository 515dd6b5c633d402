//! The commands of `card --host ansys` and the folder of `job --host ansys`, in the mock ANSYS of
//! tests/mock_ansys.

use std::fs;
use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use phasemat::models::REGISTRY;

use crate::common::STEEL;
use crate::common::{self, History, fail, program, project, succeed};
use crate::tools::{self, TEMPERATURE, assert_close};

/// nDirect, nShear and the components, as ANSYS's template lists them.
type Elements = (usize, usize, &'static [&'static str]);
const SOLID: Elements = (3, 3, &["11", "22", "33", "12", "23", "13"]);
const PLANE_STRAIN: Elements = (3, 1, &["11", "22", "33", "12"]);
const SHELL: Elements = (2, 1, &["11", "22", "12"]);
const BEAM: Elements = (1, 2, &["11", "13", "12"]);
const LINK: Elements = (1, 0, &["11"]);

/// A job's folder, with the solver in it.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = tools::workshop("ansys");
    let source = project("tests/mock_ansys/solver.c");
    succeed(tools::cc(&folder).arg(source).args(["-ldl", "-o", "solver"]));
    let (command, _) = succeed(program().arg("job").arg(&folder).args(["--host", "ansys"]));
    assert!(command.starts_with("ANS_USER_PATH="), "{command}");
    folder
});

fn file(text: &str) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new_in(&*FOLDER).unwrap().into_temp_path();
    fs::write(&path, text).unwrap();
    path
}

fn card(material: &str) -> String {
    let mut command = program();
    succeed(command.arg("card").arg(&*file(material)).args(["--host", "ansys", "--id", "5"])).0
}

/// Lends out the command that runs a job.
fn with_solver<T>(card: &str, job: &str, run: impl FnOnce(&mut Command) -> T) -> T {
    let (card, mut input) = (file(card), tempfile::tempfile().unwrap());
    input.write_all(job.as_bytes()).unwrap();
    input.rewind().unwrap();
    let mut solver = tools::command(FOLDER.join("solver"));
    // Only a step with no answer is to be bisected, so that the others can be compared with `run`.
    solver.env("PHASEMAT_INCREMENTS", "fixed");
    run(solver.arg(&*card).env("ANS_USER_PATH", &*FOLDER).stdin(input))
}

/// What the mock prints after a step.
struct End {
    substeps: f64,
    /// sedEl and sedPl.
    energies: Vec<f64>,
    epseq: f64,
    eps_zz: f64,
    tsstif: Vec<f64>,
    stress: Vec<f64>,
    eps_pl: Vec<f64>,
    state: Vec<f64>,
}

/// Runs steps of dTime, dTemp and dStrain, and returns their ends and the messages.
fn solve(card: &str, (direct, shear, _): Elements, steps: &[Vec<f64>]) -> (Vec<End>, String) {
    let steps: String = steps.iter().map(tools::line).collect();
    let job = format!("{direct} {shear} 0 {TEMPERATURE}\n{steps}");
    let (output, log) = with_solver(card, &job, succeed);
    let count = direct + shear;
    let end = |row: Vec<f64>| End {
        substeps: row[0],
        energies: row[1..3].into(),
        epseq: row[3],
        eps_zz: row[4],
        tsstif: row[5..7].into(),
        stress: row[7..][..count].into(),
        eps_pl: row[7 + count..][..count].into(),
        state: row[7 + 2 * count..].into(),
    };
    (tools::rows(&output).into_iter().map(end).collect(), log)
}

/// Replays the steps of a case in the mock, and compares every increment with `run`.
fn assert_follows_run(material: &str, elements: Elements, warming: &str) {
    const COMPONENTS: [&str; 6] = ["11", "22", "33", "12", "13", "23"];
    const ENDS: [[f64; 6]; 2] = [
        [0.01, -0.004, -0.0058, 0.002, 0.004, 0.006],
        [0.006, 0.002, -0.0079, 0.009, -0.003, 0.005],
    ];
    // Within a divided viscous increment `run` strains a solid linearly, while an element keeps its
    // other stresses at zero. The two paths meet only as the increments shrink.
    let is_viscous = common::material(material).prepare().model.traits().rate_dependent;
    let (count, tolerance) = if is_viscous && elements.0 < 3 { (400, 1e-3) } else { (6, 1e-7) };
    let (given, mut case) = (elements.2, format!("temperature = {TEMPERATURE:?}\n{material}"));
    for (index, end) in ENDS.iter().enumerate() {
        case += &format!(
            "\n[[step]]\nincrements = {count}\n{}\n",
            if index == 1 { warming } else { "" }
        );
        for (component, strain) in COMPONENTS.iter().zip(end) {
            if given.contains(component) {
                case += &format!("e{component} = {strain}\n");
            } else if elements == PLANE_STRAIN {
                case += &format!("e{component} = 0.0\n");
            }
        }
    }
    let case = common::case(&case);
    let (run, names) = (History::of(&case), case.material.prepare().state_names());
    let change = |name: &str, row: usize| run[name][row] - run[name][row - 1];
    let step = |row| {
        let engineering = |it: &&str| if it[..1] == it[1..] { 1.0 } else { 2.0 };
        let strains = given.iter().map(|it| engineering(it) * change(&format!("e{it}"), row));
        let warmer = if warming.is_empty() { 0.0 } else { change("temperature", row) };
        [change("time", row), warmer].into_iter().chain(strains).collect()
    };
    let (ends, log) =
        solve(&card(material), elements, &(1..=2 * count).map(step).collect::<Vec<_>>());
    assert_eq!(ends.len(), 2 * count);
    assert!(log.lines().all(|it| is_viscous && it.contains("shorter increments")), "{log}");
    let compare = |columns: Vec<String>, part: &dyn Fn(&End) -> Vec<f64>| {
        let row = |row| columns.iter().map(|name| run[name][row]).collect::<Vec<_>>();
        let expected: Vec<_> = (1..=2 * count).flat_map(row).collect();
        let what = format!("{columns:?} of {} in {given:?}", case.material.model().name);
        assert_close(&what, &ends.iter().flat_map(part).collect::<Vec<_>>(), &expected, tolerance);
    };
    compare(given.iter().map(|it| format!("s{it}")).collect(), &|end| end.stress.clone());
    compare(names.clone(), &|end| end.state[..names.len()].into());
    if elements == SHELL {
        compare(vec!["e33".into(); 2], &|end| vec![end.eps_zz, end.state[names.len()]]);
    }
}

/// The `[material]` of a model's example.
fn material_of(example: &str) -> String {
    phasemat::cli::source::material_toml(&common::material(example).to_keys())
}

fn oblique() -> String {
    fs::read_to_string(project("tests/materials/oblique.toml")).unwrap()
}

#[test]
fn every_model_follows_phasemat_run_in_every_layout() {
    for material in REGISTRY.iter().map(|model| material_of(model.example)).chain([oblique()]) {
        for elements in [SOLID, PLANE_STRAIN, SHELL, BEAM, LINK] {
            assert_follows_run(&material, elements, "");
        }
    }
}

#[test]
fn materials_with_tables_follow_phasemat_run_as_they_warm() {
    for model in REGISTRY {
        let file = project(&format!("tests/stored/{}-thermal.toml", model.name));
        for elements in [SOLID, PLANE_STRAIN] {
            let material = material_of(&fs::read_to_string(&file).unwrap());
            assert_follows_run(&material, elements, "end_temperature = 90.0");
        }
    }
}

/// A stretched link is warmed until its modulus has halved, and its yield stress fallen to a quarter.
#[test]
fn a_change_of_the_moduli_is_no_plastic_strain() {
    let table = |cold: f64, hot: f64| {
        format!("{{ temperature = [{TEMPERATURE:?}, 123.0], value = [{cold:?}, {hot:?}] }}")
    };
    let material = STEEL
        .replace("200000.0", &table(2e5, 1e5))
        .replace("200.0,", &format!("{},", table(200.0, 50.0)));
    let steps = [vec![1.0, 0.0, 9e-4], vec![1.0, 100.0, 0.0]];
    let (ends, _) = solve(&card(&material), LINK, &steps);
    let plastic = (1e5 * 9e-4 - 50.0) / (1e5 + 1000.0);
    assert_close("the stress", &ends[1].stress, &[50.0 + 1000.0 * plastic], 1e-8);
    assert_close("epsPl and epseq", &[ends[1].eps_pl[0], ends[1].epseq], &[plastic; 2], 1e-8);
    assert_close("tsstif", &ends[1].tsstif, &[1e5 / 2.6; 2], 1e-12);
}

/// Phases that expand alike, in a clamped link that cools in its first step.
#[test]
fn expansion_is_no_plastic_strain_and_the_card_warns_of_the_hosts_own() {
    let material = oblique().replace("poisson = ", "expansion = 2e-5\npoisson = ");
    let (cooled, _) = solve(&card(&material), LINK, &[vec![1.0, -200.0, 0.0]]);
    let (pulled, _) = solve(&card(&oblique()), LINK, &[vec![1.0, 0.0, 4e-3]]);
    assert!(pulled[0].eps_pl[0] > 1e-3);
    let [found, expected] = [&cooled[0], &pulled[0]].map(|it| [it.eps_pl[0], it.epseq]);
    assert_close("epsPl and epseq", &found, &expected, 1e-6);

    let thermal = project("tests/stored/mrp-thermal.toml");
    let (card, log) = succeed(program().arg("card").arg(thermal).arg("--host=ansys"));
    assert!(card.contains("no MP,ALPX") && log.contains("twice") && log.contains("`capacity`"));
}

/// The closed forms of linear hardening, in tension, equal biaxial tension and shear.
#[test]
fn the_hosts_own_results_are_those_of_von_mises_plasticity() {
    let (young, poisson, initial, slope) = (2e5, 0.3, 200.0, 1000.0);
    let (card, shear) = (card(STEEL), young / (2.0 * (1.0 + poisson)));
    let (plastic, root) = (0.01, 3_f64.sqrt());
    let flow = initial + slope * plastic;
    let biaxial = (1.0 - poisson) * flow / young + plastic / 2.0;
    let cases = [
        (LINK, vec![flow / young + plastic], vec![plastic], flow * flow / (2.0 * young), 0.0),
        (
            SHELL,
            vec![biaxial, biaxial, 0.0],
            vec![plastic / 2.0, plastic / 2.0, 0.0],
            (1.0 - poisson) * flow * flow / young,
            -2.0 * poisson * flow / young - plastic,
        ),
        (
            BEAM,
            vec![0.0, flow / root / shear + root * plastic, 0.0],
            vec![0.0, root * plastic, 0.0],
            flow * flow / (6.0 * shear),
            0.0,
        ),
    ];
    for (elements, strain, eps_pl, stored, eps_zz) in cases {
        let step = [1.0, 0.0].into_iter().chain(strain.iter().map(|it| it / 100.0)).collect();
        let (ends, _) = solve(&card, elements, &vec![step; 100]);
        let (elastic, end) = (&ends[0], &ends[99]);
        assert_eq!((elastic.epseq, common::largest(&elastic.eps_pl)), (0.0, 0.0));
        assert_close("epsPl", &end.eps_pl, &eps_pl, 1e-8);
        assert_close("epseq and epsZZ", &[end.epseq, end.eps_zz], &[plastic, eps_zz], 1e-8);
        assert_close("tsstif", &end.tsstif, &[shear; 2], 1e-12);
        assert_close("sedEl", &end.energies[..1], &[stored], 1e-8);
        // Each increment books its work at the stress of its end.
        assert_close("sedPl", &end.energies[1..], &[(initial + flow) / 2.0 * plastic], 1e-3);
    }
}

#[test]
fn the_shear_stiffnesses_are_those_of_13_and_then_23() {
    let (card, gamma) = (card(&oblique()), 1e-6);
    let [g23, g13] = [4, 5].map(|place| {
        let mut step = vec![1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        step[2 + place] = gamma;
        solve(&card, SOLID, &[step]).0[0].stress[place] / gamma
    });
    let (ends, _) = solve(&card, SHELL, &[vec![1.0, 0.0, 0.01, 0.0, 0.0]]);
    assert!((g13 / g23 - 1.0).abs() > 0.01);
    assert_close("tsstif", &ends[0].tsstif, &[g13, g23], 1e-9);
}

#[test]
fn a_step_with_no_answer_is_bisected_and_warned_of() {
    const IS_CUT: &str = "so the increment is cut";
    let card = card(&material_of(REGISTRY[2].example));
    let step = [1.0, 0.0, -3.0, 0.0, 0.0];
    let (ends, log) = solve(&card, SHELL, &[step.into()]);
    assert!(log.starts_with("phasemat: warning: material 5, element 12, point 3: "), "{log}");
    assert!(log.lines().next().unwrap().ends_with(IS_CUT), "{log}");
    let parts = vec![step.map(|it| it / 4.0).into(); 4];
    let (expected, log) = solve(&card, SHELL, &parts);
    assert_eq!((ends[0].substeps, log.contains(IS_CUT)), (4.0, false));
    assert_eq!((&ends[0].stress, ends[0].eps_zz), (&expected[3].stress, expected[3].eps_zz));
}

#[test]
fn what_is_unknown_or_wrong_ends_the_job_with_one_message() {
    let sound = card(STEEL);
    let (link, shell) = ("1 0 0 23\n1 0 0.01", "2 1 0 23\n1 0 0.01 0 0");
    let changed = |from: &str, to: &str| {
        assert!(sound.contains(from), "{sound}");
        sound.replace(from, to)
    };
    let cases = [
        (sound.clone(), "1 0 1 23\n1 0 0.01", "a harmonic analysis is not supported"),
        (sound.clone(), "2 0 0 23\n1 0 0.01 0", "nDirect = 2, nShear = 0, ncomp = 2 is no known"),
        (sound.clone(), "1 1 0 23\n1 0 0.01 0", "nDirect = 1, nShear = 1, ncomp = 2 is no known"),
        (
            changed("TBDATA,1,1.0,", "TBDATA,1,1.5,"),
            link,
            "is 1.5, but must select the model: 1 NPHASE, 2 TRIP, 3 PROPELLANT, 4 DIV, 5 MRP",
        ),
        ("TB,USER,5,1,0\n".into(), link, "the first constant of TB,USER is missing"),
        (changed("TBDATA,7,200000.0", "TBDATA,7,-1"), link, "(this is constant 7 of TB,USER)"),
        (changed("TB,STATE,5,,4", "TB,STATE,5,,3"), shell, "TB,STATE must give at least 4"),
    ];
    for (card, job, cause) in cases {
        let log = with_solver(&card, job, fail);
        let [message, end] = log.lines().collect::<Vec<_>>()[..] else { panic!("{log}") };
        assert!(message.starts_with("phasemat: material 5: ") && message.contains(cause), "{log}");
        assert!(end.ends_with("does not converge"));
    }
}

#[test]
fn the_card_has_the_number_the_density_and_advice_on_the_solver() {
    let write = |material: &str, flags: &[&str]| {
        succeed(program().arg("card").arg(&*file(material)).arg("--host=ansys").args(flags)).0
    };
    let plain = write(STEEL, &["--nlgeom"]);
    assert!(plain.contains("\nTB,USER,1,1,12\n") && plain.contains("! SVAR 4: THICKNESS_STRAIN\n"));
    assert!(!plain.contains("NROPT") && !plain.contains("DENS"));
    let flags = ["--id", "matid", "--density", "7.8e-9", "--name", "Steel 780"];
    let named = write(REGISTRY[1].example, &flags);
    for part in ["Steel 780", "TB,USER,matid,", "TB,STATE,matid,,", "MP,DENS,matid,7.8e-9", "UNSYM"]
    {
        assert!(named.contains(part), "{named}");
    }
}

#[test]
fn a_name_that_would_be_code_and_a_flag_that_would_be_ignored_are_refused() {
    let material = file(STEEL);
    let refusal = |host: &str, flags: &[&str]| {
        fail(program().arg("card").arg(&*material).args(["--host", host]).args(flags))
    };
    for word in ["", "a\n/EXIT", "a$/EXIT", "%a%", "a\"", "a*/", "a,b", "stål", &"a".repeat(81)] {
        assert!(refusal("ansys", &["--name", word]).contains("the name"));
        assert!(refusal("mgis", &["--name", word]).contains("the name"));
        assert!(refusal("ansys", &["--id", word]).contains("the material's number"));
    }
    for word in ["0", "1.5", "3000000000", "2a", "a-b"] {
        assert!(refusal("ansys", &["--id", word]).contains("the material's number"));
        assert!(refusal("mgis", &["--name", word]).contains("C functions"));
    }
    let flags = [
        ("ansys", "--explicit"),
        ("ansys", "--element=S4R"),
        ("mgis", "--nlgeom"),
        ("mgis", "--density=1"),
        ("mgis", "--id=1"),
        ("abaqus", "--id=1"),
    ];
    for (host, flag) in flags {
        assert!(refusal(host, &[flag]).contains(flag.split('=').next().unwrap()));
    }
}
