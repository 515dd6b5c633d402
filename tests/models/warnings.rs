//! What every model tells a user who asks for something that it cannot do.

use std::process::Command;

use phasemat::declare::{Range, Shape};
use phasemat::lab::{Loading, Point};
use phasemat::material::Material;
use phasemat::models::REGISTRY;

use crate::common::{self, fail, program, random::Random, succeed};

/// A steel with a second phase, in each model that can hold one.
fn composites(fraction: f64, young: f64, poisson: f64) -> [Material; 5] {
    let law = "hardening = { law = 'perfect', yield = 250 }";
    let steel = format!("young = 205000, poisson = 0.3, {law}");
    let phase = format!("fraction = {fraction}, young = {young}, poisson = {poisson}");
    let nphase = |scheme| {
        let first = format!("fraction = {}, {steel}", 1.0 - fraction);
        format!(
            "model = 'nphase'\nscheme = '{scheme}'\nphase = [{{ {first} }}, {{ {phase}, {law} }}]"
        )
    };
    [
        format!(
            "model = 'div'\nparticle = {{ {phase} }}\nmatrix = {{ {steel}, kinematic_modulus = 0 }}"
        ),
        format!(
            "model = 'mrp'\nlinearization = 'variational'\nmatrix = {{ {steel} }}
            particles = [{{ {phase}, packing = 1, shape = 'sphere' }}]"
        ),
        nphase("matrix"),
        nphase("upper"),
        nphase("self_consistent"),
    ]
    .map(|keys| common::material(&format!("[material]\n{keys}")))
}

#[test]
fn voids_and_very_soft_particles_draw_a_warning_in_every_model() {
    let voids = common::read_case("tests/faults/div-voids.toml").material;
    let soft = [composites(0.02, 1e-3, 0.3), composites(0.2, 200.0, 0.2)];
    for material in soft.into_iter().flatten().chain([voids]) {
        let warnings = material.warnings();
        assert!(matches!(&warnings[..], [it] if it.contains("high triaxiality")), "{material:?}");
    }
}

#[test]
fn solid_particles_and_rubber_draw_none() {
    let solids = [composites(0.02, 3000.0, 0.35), composites(0.2, 4e5, 0.2)];
    let rubber = composites(0.1, 2.0, 0.4999);
    let no_voids =
        include_str!("../faults/div-voids.toml").replace("fraction = 0.02", "fraction = 0");
    for material in solids.into_iter().flatten().chain(rubber).chain([common::material(&no_voids)])
    {
        assert_eq!(material.warnings(), [""; 0], "{material:?}");
    }
}

#[test]
fn a_fraction_by_mass_is_refused_with_its_conversion_in_every_model() {
    let refusal = |case: &str| common::try_case(case).unwrap_err();
    let fault = refusal(include_str!("../faults/mass-fraction.toml"));
    assert!(
        fault.contains("particles.1.mass_fraction") && fault.contains("(w/ρ)/Σ(w/ρ)"),
        "{fault}"
    );
    for model in REGISTRY {
        let renamed =
            |key| refusal(&model.example.replacen("\nfraction =", &format!("\n{key} ="), 1));
        let names = ["mass_fraction", "weight_fraction", "wt", "Wt_Percent", "massfraction", "w_f"];
        for key in names.into_iter().chain(["mass", "density = 2.5\nfraction_by_weight"]) {
            let said = renamed(key);
            assert!(said.contains("by volume, not by mass") && !said.contains("did you"), "{said}");
        }
        for key in ["fractoin", "volume_fraction"] {
            assert!(!renamed(key).contains("by mass"), "{}", renamed(key));
        }
    }
}

/// `phasemat card` for a stored material, with a rule for deletion.
fn card(file: &str, variable: &str, side: &str, limit: f64) -> Command {
    let mut command = program();
    command.arg("card").arg(common::project(&format!("tests/stored/{file}.toml")));
    command.args(["--explicit", "--delete", variable, &format!("--{side}={limit}")]);
    command
}

#[test]
fn a_limit_for_deletion_that_no_point_can_pass_is_refused() {
    for (file, variable, side, beyond, within) in [
        ("propellant-recovery", "POROSITY", "above", 60.0, 0.6),
        ("propellant-thermal", "POROSITY", "above", 1.0, 0.99),
        ("propellant-recovery", "PARTICLES", "below", 0.0, 0.2),
        ("trip-tension", "F_MARTENSITE", "above", 15.0, 0.1),
        ("trip-thermal", "PROBABILITY", "above", 95.0, 0.95),
    ] {
        let said = fail(&mut card(file, variable, side, beyond));
        assert!(said.contains("no point would ever be deleted"), "{said}");
        succeed(&mut card(file, variable, side, within));
    }
    for (file, variable) in [
        ("nphase-softening", "PEEQ_1"),
        ("div-combined-cycle", "MATRIX_PEEQ"),
        ("mrp-variational", "MISES_PART1"),
    ] {
        assert!(fail(&mut card(file, variable, "below", -0.5)).contains("at least 0"));
        succeed(&mut card(file, variable, "above", 60.0));
    }
}

#[test]
fn each_scalar_has_a_range_unless_it_is_signed_and_keeps_to_it() {
    let signed = ["EP_FLUCT_V", "VISCOUS_VOLUME", "VOLUME_STRAIN", "PRESS_PART{k}", "TEMP_LAST"];
    let mut random = Random::new(60);
    for file in common::files("tests/stored", "toml") {
        let name = file.file_name().unwrap().to_string_lossy();
        // Their shapes take seconds to compute, and add no variable.
        if name.contains("drilled") || name.contains("cubic") {
            continue;
        }
        let material = common::read_case(&format!("tests/stored/{name}")).material;
        let prepared = material.prepare();
        let mut entries = Vec::new();
        prepared.model.state(&mut |variable| {
            let range = prepared.model.state_range(&variable);
            if variable.shape == Shape::Scalar {
                assert_eq!(range == Range::ANY, signed.contains(&variable.pattern), "{variable:?}");
            }
            entries.extend(variable.names().map(|name| (name, range)));
        });
        let mut point = Point::new(&prepared);
        for _ in 0..30 {
            let loading = Loading::solid(random.strain(0.02, 0.01), 1.0, 20.0);
            point.advance_from(&point.clone(), &loading).unwrap();
            for ((entry, range), &value) in entries.iter().zip(&point.state) {
                assert!(range.contains(value), "{name}: {entry} = {value}");
            }
        }
    }
}
