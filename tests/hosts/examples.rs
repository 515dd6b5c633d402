//! The header, the Fortran module, and the examples that use them.

use phasemat::numerics::Sym;

use crate::common::{self, History, project, succeed};
use crate::tools::{self, assert_close};

/// The material whose constants both examples spell out.
const COMPOSITE: &str = r#"
[material]
model = "div"
particle = { fraction = 0.17, young = 400000, poisson = 0.2 }
[material.matrix]
young = 75000
poisson = 0.3
kinematic_modulus = 0
hardening = { law = "ludwik", yield = 75, k = 416, n = 0.3895 }
"#;

fn replay(strains: &str) -> History {
    History::of(&common::case(&format!("{COMPOSITE}[[step]]\nincrements = 20\n{strains}")))
}

#[test]
fn the_c_example_follows_the_case_driver() {
    let folder = tools::workshop("c-example");
    let mut build = tools::cc(&folder);
    build.arg("-I").arg(project("include")).arg(project("examples/c/tension.c"));
    succeed(build.args(tools::link_arguments()).args(["-o", "tension"]));

    let found = History::from_csv(&succeed(&mut tools::command(folder.join("tension"))).0);
    let expected = replay("e11 = 0.02");
    for name in ["e11", "s11", "MATRIX_PEEQ"] {
        assert_close(name, &found[name], &expected[name][1..], 1e-7);
    }
}

/// Builds a program that uses the Fortran module, and returns what it prints.
fn run_fortran(name: &str, source: &str) -> String {
    let folder = tools::workshop(name);
    let mut build = tools::gfortran(&folder);
    build.args([project("fortran_shim/phasemat.f90"), project(source)]);
    succeed(build.args(tools::link_arguments()).args(["-o", name]));
    succeed(&mut tools::command(folder.join(name))).0
}

#[test]
#[ignore = "needs gfortran; run by make test"]
fn the_fortran_example_follows_the_case_driver() {
    let found = History::from_csv(&run_fortran("shear", "examples/fortran/shear.f90"));
    assert_eq!(found["gamma12"], [0.01, 0.02, 0.04]);
    for (point, gamma) in found["gamma12"].iter().enumerate() {
        let strain = |ij| format!("e{ij} = {:?}\n", if ij == "12" { gamma / 2.0 } else { 0.0 });
        let expected = replay(&Sym::SUFFIXES.map(strain).concat());
        for name in ["s12", "MATRIX_PEEQ"] {
            assert_close(name, &[found[name][point]], &[expected.last(name)], 1e-7);
        }
    }
}

#[test]
#[ignore = "needs gfortran; run by make test"]
fn the_fortran_module_passes_its_checks() {
    let version = run_fortran("module", "tests/hosts/module.f90");
    assert_eq!(version.trim_end(), env!("CARGO_PKG_VERSION"));
}
