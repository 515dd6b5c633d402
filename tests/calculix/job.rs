//! Writes small decks, runs them through scripts/run-ccx and reads the results.

use std::fmt::Write as _;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use tempfile::TempDir;

pub use crate::common::STEEL;
use crate::common::{self, History, fail, program, project, succeed};

/// Stops CalculiX's iterations below the seven digits that it prints.
pub const TIGHT: &str = "*CONTROLS, PARAMETERS=FIELD\n1e-8, 1e-6, , , 1e-8\n\
                         *CONTROLS, PARAMETERS=TIME INCREMENTATION\n50, 50, 50, 50, 50\n0.25\n";

pub const WRITE: &str = "*RESTART, WRITE\n";

/// The cube's edge. CalculiX takes any unbalanced force below 1e-6 for zero, so forces must be large.
pub const EDGE: f64 = 100.0;

/// The closed form for `STEEL` in plastic uniaxial tension.
pub fn steel_stress(strain: f64) -> f64 {
    (200.0 + 1000.0 * strain) / (1.0 + 1000.0 / 200000.0)
}

static CCX: LazyLock<PathBuf> = LazyLock::new(|| {
    std::env::var_os("PHASEMAT_CCX").map(PathBuf::from).unwrap_or_else(|| {
        succeed(&mut Command::new(project("scripts/build-ccx")));
        project("target/ccx/ccx")
    })
});

/// A script, set to use the library and the program that were built with this test. The increments
/// are fixed, so that a job takes the same ones as [`replay`].
pub fn script(name: &str) -> Command {
    let mut command = Command::new(project("scripts").join(name));
    command
        .env("PHASEMAT_LIBRARY", common::library())
        .env("PHASEMAT_PROGRAM", program().get_program())
        .env("PHASEMAT_CCX", &*CCX)
        .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"))
        .env("PHASEMAT_INCREMENTS", "fixed")
        .env("OMP_NUM_THREADS", "1");
    command
}

/// What the program prints for a case.
pub fn phasemat(command: &str, case: &str, options: &[&str]) -> String {
    let file = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    fs::write(&file, case).unwrap();
    succeed(program().arg(command).arg(file.path()).args(options)).0
}

/// The history that `phasemat run` gives.
pub fn replay(case: &str) -> History {
    History::from_csv(&phasemat("run", case, &["--fixed-increments"]))
}

/// The card that `phasemat card` gives.
pub fn card(material: &str, nlgeom: bool) -> String {
    phasemat("card", material, &["--host", "calculix", "--nlgeom"][..2 + usize::from(nlgeom)])
}

/// A card, and the section that gives its material to the set SOLID.
pub fn section(card: &str) -> String {
    let name = card.lines().find_map(|line| line.strip_prefix("*MATERIAL, NAME=")).unwrap();
    format!("{card}*SOLID SECTION, ELSET=SOLID, MATERIAL={name}\n")
}

/// Where the cube has each of its nodes, counted from 0.
pub fn corner(node: u32) -> [f64; 3] {
    [0, 1, 2].map(|axis| EDGE * f64::from(node >> axis & 1))
}

/// A cube of one element, with the node sets ALL and X0, X1 to Z0, Z1 on its faces.
pub fn cube(card: &str) -> String {
    let mut deck = String::from("*NODE, NSET=ALL\n");
    for node in 0..8 {
        let [x, y, z] = corner(node);
        writeln!(deck, "{}, {x}, {y}, {z}", node + 1).unwrap();
    }
    deck += "*ELEMENT, TYPE=C3D8, ELSET=SOLID\n1, 1, 2, 4, 3, 5, 6, 8, 7\n";
    for (axis, letter) in "XYZ".chars().enumerate() {
        for side in 0..2 {
            writeln!(deck, "*NSET, NSET={letter}{side}").unwrap();
            for node in (0..8).filter(|&node| corner(node)[axis] == EDGE * f64::from(side)) {
                writeln!(deck, "{}", node + 1).unwrap();
            }
        }
    }
    deck + &section(card)
}

/// A static step of unit duration that prints the stress and the state.
pub fn step(nlgeom: bool, increments: u32, loading: &str) -> String {
    let (flag, size) = (if nlgeom { ", NLGEOM" } else { "" }, 1.0 / f64::from(increments));
    format!(
        "*STEP, INC=500{flag}\n{TIGHT}*STATIC\n{size}, 1., 1e-6, {size}\n{loading}\
         *EL PRINT, ELSET=SOLID\nS, SDV\n*END STEP\n"
    )
}

/// The cube in uniaxial tension, to a nominal strain.
pub fn pull(strain: f64) -> String {
    format!("*BOUNDARY\nX0, 1, 1\nY0, 2, 2\nZ0, 3, 3\nX1, 1, 1, {:.6}\n", EDGE * strain)
}

/// The cube, stretched along x by a nominal strain, shortened along y by 0.9 of it, and held in z.
pub fn squeeze(strain: f64) -> String {
    pull(strain) + &format!("Y1, 2, 2, {:.6}\nZ1, 3, 3\n", -0.9 * EDGE * strain)
}

/// A deck of tests/calculix/decks.
pub fn stored(name: &str) -> String {
    fs::read_to_string(project(&format!("tests/calculix/decks/{name}.inp"))).unwrap()
}

/// A deck in a folder of its own.
pub struct Job {
    pub folder: TempDir,
}

impl Job {
    pub fn new(deck: &str) -> Self {
        let job = Self { folder: TempDir::with_prefix("a job ").unwrap() };
        fs::write(job.file("inp"), deck).unwrap();
        job
    }

    /// Runs a deck that must finish.
    #[track_caller]
    pub fn run(deck: &str) -> Self {
        Self::new(deck).finish()
    }

    /// Runs a deck that must fail, whatever `explain` thinks of it, and returns the cause.
    #[track_caller]
    pub fn failure(deck: &str) -> String {
        let messages = fail(Self::new(deck).command().arg("--force"));
        let from_the_job = |line: &&str| !line.contains("job.inp:");
        messages.lines().filter(from_the_job).collect::<Vec<_>>().join("\n")
    }

    /// A job that has the restart file that this one wrote.
    pub fn sequel(&self, deck: &str) -> Self {
        let job = Self::new(deck);
        fs::copy(self.file("rout"), job.file("rin")).unwrap();
        job
    }

    /// Runs the job, which must finish.
    #[track_caller]
    pub fn finish(self) -> Self {
        succeed(&mut self.command());
        self
    }

    /// Puts in the library's place one that fails wherever a strain increment exceeds a limit.
    pub fn fragile_command(&self, limit: f64) -> Command {
        let fragile = self.file("so");
        succeed(
            Command::new("cc")
                .args(["-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"])
                .args([&format!("-DLIMIT={limit}"), "-I"])
                .args([project("include"), project("tests/calculix/fragile.c"), common::library()])
                .arg("-o")
                .arg(&fragile),
        );
        let mut command = self.command();
        // It would fail the trial too.
        command.env("PHASEMAT_LIBRARY", fragile).arg("--trust-ccx");
        command
    }

    pub fn command(&self) -> Command {
        let mut command = script("run-ccx");
        command.arg(self.file("inp"));
        command
    }

    pub fn file(&self, extension: &str) -> PathBuf {
        self.folder.path().join("job").with_extension(extension)
    }

    pub fn read(&self, extension: &str) -> String {
        fs::read_to_string(self.file(extension)).unwrap()
    }

    /// The real numbers of each table in the .dat file whose heading has these words.
    pub fn tables(&self, heading: &str) -> Vec<Vec<f64>> {
        let real = |word: &str| {
            // Fortran drops the E from an exponent of three digits, which here means zero.
            let tiny = !word.contains('E') && word[1..].contains('-');
            if tiny { 0.0 } else { word.parse().unwrap() }
        };
        let starts_with_number =
            |line: &str| line.split_whitespace().next().is_some_and(|it| it.parse::<f64>().is_ok());
        let table = |text: &str| {
            let rows = text.lines().skip(1).skip_while(|line| !starts_with_number(line));
            let words = rows.take_while(|line| !line.is_empty()).flat_map(str::split_whitespace);
            words.filter(|word| word.contains('.')).map(real).collect()
        };
        self.read("dat").split(heading).skip(1).map(table).collect()
    }

    /// One entry of such a table, through time.
    pub fn history(&self, heading: &str, entry: usize) -> Vec<f64> {
        self.tables(heading).iter().map(|table| table[entry]).collect()
    }

    /// The stresses of all points at the end.
    pub fn final_stresses(&self) -> Vec<f64> {
        self.tables("stresses").pop().unwrap()
    }

    /// The state variables of all points at the end.
    pub fn final_state(&self) -> Vec<f64> {
        self.tables("internal state variables").pop().unwrap()
    }

    /// S11 of the first point at the end.
    pub fn final_stress(&self) -> f64 {
        self.final_stresses()[0]
    }

    /// Each attempt at an increment: whether it was accepted, and its iterations.
    pub fn attempts(&self) -> Vec<(bool, u32)> {
        let attempt = |line: &str| {
            let words: Vec<_> = line.split_whitespace().collect();
            (!words[2].ends_with('U'), words[3].parse().unwrap())
        };
        self.read("sta").lines().skip(2).map(attempt).collect()
    }
}
