//! Jobs for the mock ABAQUS/Explicit.

use std::ffi::c_int;
use std::sync::LazyLock;

use phasemat::material::Material;

use crate::mock::{LinkForm, Solver};
use crate::tools::{TEMPERATURE, line};

const SHIM: &str = "phasemat_vumat.f";
pub static SINGLE: LazyLock<Solver> =
    LazyLock::new(|| Solver::build("explicit", SHIM, "single", LinkForm::Text));
pub static DOUBLE: LazyLock<Solver> =
    LazyLock::new(|| Solver::build("explicit", SHIM, "double", LinkForm::List));
pub const ERROR_ROUTINES: [&str; 2] = ["XPLB_ABQERR", "XPLB_EXIT"];

/// Each solver with its tolerance. Single precision stores a Poisson's ratio of 0.4999 to 1.5e-8,
/// which alone moves the bulk modulus by 1.5e-4.
pub fn solvers() -> [(&'static Solver, f64); 2] {
    [(&SINGLE, 5e-4), (&DOUBLE, 1e-8)]
}

pub const DENSITIES: [f64; 3] = [7.8e-9, 2.0, 7800.0];
pub const POINTS: usize = DENSITIES.len();
pub const DT: f64 = 0.5;
/// The value of a state variable that is the user's own, after the material's.
pub const SPARE: f64 = 7.0;

/// A kind of element, as each of the two hosts sees it.
#[derive(Clone, Copy)]
pub struct Kind {
    pub suffix: &'static str,
    pub ndir: usize,
    pub nshr: usize,
    /// NDI and NSHR of the UMAT.
    pub layout: (usize, usize),
    /// The VUMAT's column for each component of the UMAT.
    pub columns: &'static [usize],
}

pub const SOLID: Kind =
    Kind { suffix: "", ndir: 3, nshr: 3, layout: (3, 3), columns: &[0, 1, 2, 3, 5, 4] };
pub const PLANE_STRAIN: Kind =
    Kind { suffix: "_PSTRAIN", ndir: 3, nshr: 1, layout: (3, 1), columns: &[0, 1, 2, 3] };
pub const AXISYMMETRIC: Kind = Kind { suffix: "-axis_2", ..PLANE_STRAIN };
pub const SHELL: Kind =
    Kind { suffix: "_PSTRESS", layout: (2, 1), columns: &[0, 1, 3], ..PLANE_STRAIN };
pub const TRUSS: Kind = Kind { suffix: "", ndir: 1, nshr: 0, layout: (1, 0), columns: &[0] };

/// The input of the mock solver for one block.
pub struct Job {
    pub kind: Kind,
    pub text: String,
    pub time: f64,
}

/// What the VUMAT returns for one point.
pub struct Reply {
    pub internal: f64,
    pub inelastic: f64,
    pub stress: Vec<f64>,
    pub strain: Vec<f64>,
    pub state: Vec<f64>,
}

impl Job {
    pub fn new(name: &str, props: &[f64], state: &[f64], kind: Kind) -> Self {
        let sizes = line([POINTS, kind.ndir, kind.nshr, state.len(), props.len()]);
        let states = state.iter().flat_map(|value| [value; POINTS]);
        let arrays = line(props.iter().chain(&DENSITIES).chain(states));
        Self { kind, text: format!("{name}{}\n{sizes}{arrays}", kind.suffix), time: 0.0 }
    }

    pub fn of(material: &Material, kind: Kind) -> Self {
        let state = [vec![0.0; material.prepare().state_len], vec![SPARE]].concat();
        Self::new(&material.model().name.to_uppercase(), material.props(), &state, kind)
    }

    /// The same job in one of the mock's releases, which differ in what stands for jInfoArray.
    pub fn in_release(mut self, release: usize) -> Self {
        let end_of_sizes = self.text.match_indices('\n').nth(1).unwrap().0;
        self.text.insert_str(end_of_sizes, &format!(" {release}"));
        self
    }

    /// Adds a call with each point's DSTRAN, in the UMAT's convention.
    pub fn call(&mut self, lanneal: c_int, dstrans: [&[f64]; POINTS], temperatures: [f64; 2]) {
        let Kind { ndir, nshr, columns, .. } = self.kind;
        // A shell's thickness strain comes as rubbish.
        let mut strain_inc = vec![[0.3; POINTS]; ndir + nshr];
        for (point, dstran) in dstrans.iter().enumerate() {
            for (&column, value) in columns.iter().zip(*dstran) {
                strain_inc[column][point] = if column < 3 { *value } else { value / 2.0 };
            }
        }
        let temperatures = temperatures.map(|it| [it; POINTS]);
        let arrays = line(temperatures.iter().chain(&strain_inc).flatten());
        self.text += &format!("{lanneal} {0:?} {0:?} {DT:?} {arrays}", self.time);
    }

    pub fn increment(&mut self, dstrans: [&[f64]; POINTS]) {
        self.time += DT;
        self.call(0, dstrans, [TEMPERATURE - 30.0, TEMPERATURE]);
    }

    /// The replies of the points to the first call, then to the second.
    #[track_caller]
    pub fn finish(&self, solver: &Solver) -> Vec<Reply> {
        let n = self.kind.ndir + self.kind.nshr;
        let reply = |row: Vec<f64>| Reply {
            internal: row[0],
            inelastic: row[1],
            stress: row[2..2 + n].into(),
            strain: row[2 + n..2 + 2 * n].into(),
            state: row[2 + 2 * n..].into(),
        };
        solver.finish(&self.text).into_iter().map(reply).collect()
    }

    /// The stress of a reply in the UMAT's order.
    pub fn stress(&self, reply: &Reply) -> Vec<f64> {
        self.kind.columns.iter().map(|&column| reply.stress[column]).collect()
    }
}

/// The error with which both precisions stop a job.
#[track_caller]
pub fn error_of(job: &Job) -> String {
    let [single, double] =
        solvers().map(|(solver, _)| solver.stop(&job.text, ERROR_ROUTINES).concat());
    assert_eq!(single, double);
    double
}
