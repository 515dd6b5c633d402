//! The rules of the UMAT entry that do not depend on the model.

use crate::common::umat::{Element, NO_CUT, UMAT};
use nalgebra::Matrix3;
use phasemat::host::ffi::status::{PHASEMAT_OK, PHASEMAT_REFUSED};
use phasemat::numerics::Sym;

const SHEAR: Sym = Sym([0.0, 0.0, 0.0, 0.02, 0.0, 0.0]);

fn div() -> Element {
    let mut element =
        Element::new(&crate::common::read_case("tests/reference/div-metal-tension.toml").material);
    element.set_strain(SHEAR);
    element
}

#[test]
fn the_name_selects_the_model() {
    for name in [
        "DIV",
        "div",
        "Div_780",
        "DIV-",
        "DIV 2",
        "DIV\0junk",
        "@ABAQUS_PHASEMAT@DIV-A",
        &format!("DIV_{}", "X".repeat(76)),
    ] {
        assert_eq!(div().named(name).shim().0, PHASEMAT_OK, "{name}");
    }
    for name in ["", "DI", "DIVA", " DIV", "MY_DIV", "@DIV", "@ABAQUS_PHASEMAT@", "DÏV"] {
        let (status, message) = div().named(name).shim();
        assert!(
            status == PHASEMAT_REFUSED && message.contains("NPHASE, TRIP, PROPELLANT, DIV"),
            "{name}: {message}"
        );
    }
}

#[test]
fn an_unknown_layout_is_refused() {
    for (ndi, nshr) in [(3, 2), (3, 0), (2, 2), (0, 0), (0, 3), (4, 3)] {
        let (status, message) = div().with_layout(ndi, nshr).shim();
        assert!(
            status == PHASEMAT_REFUSED && message.contains(&format!("NDI = {ndi}, NSHR = {nshr}"))
        );
    }
    let mut inconsistent = div().with_layout(3, 1);
    inconsistent.nshr = 3;
    assert_eq!(inconsistent.shim().0, PHASEMAT_REFUSED);
}

#[test]
fn pnewdt_is_written_only_to_ask_for_a_deeper_cut() {
    for (incoming, after_failure) in
        [(NO_CUT, 0.25), (1.0, 0.25), (-1.0, 0.25), (0.0, 0.25), (0.1, 0.1)]
    {
        for (strain, expected) in [(0.01, incoming), (f64::NAN, after_failure)] {
            let mut element = div();
            (element.dstran[0], element.pnewdt) = (strain, incoming);
            element.call(*UMAT);
            assert_eq!(element.pnewdt, expected);
        }
    }
}

#[test]
fn dissipation_accumulates_except_under_calculix() {
    let mut fresh = div();
    let (mut abaqus, mut calculix) = (div(), div().named("@ABAQUS_PHASEMAT@DIV"));
    (abaqus.energies, calculix.energies) = ([9.0, 2.0, 3.0], [1e300; 3]);
    assert!(fresh.umat() && abaqus.umat() && calculix.umat());
    let [stored, plastic, _] = fresh.energies;
    assert!(plastic > 0.0);
    assert_eq!(
        (abaqus.energies, calculix.energies),
        ([stored, 2.0 + plastic, 3.0], fresh.energies)
    );
}

#[test]
fn a_zero_drot_is_no_rotation_and_a_stretched_one_is_declined() {
    let mut turned = div();
    assert!(turned.umat());
    let (mut zero, mut stretched) = (turned.clone(), turned.clone());
    (zero.drot, stretched.drot) = (Matrix3::zeros(), 2.0 * Matrix3::identity());
    assert_eq!(zero.strain(SHEAR), turned.strain(SHEAR));
    assert_eq!(stretched.shim(), (PHASEMAT_REFUSED, "material DIV: DROT is not a rotation".into()));
}

#[test]
fn a_calculix_name_must_match_the_steps_nlgeom() {
    let status = |name: &str, jstep: [i32; 4], kinc: i32, strain: Sym| {
        let mut element = div().named(name);
        (element.jstep, element.kinc) = (jstep.into(), kinc);
        element.set_strain(strain);
        element.shim().0
    };
    let (small, finite) = ("@ABAQUS_PHASEMAT@DIV", "@ABAQUSNL_PHASEMAT@DIV");
    assert_eq!(status(small, [1, 1, 1, 0], 1, SHEAR), PHASEMAT_REFUSED);
    assert_eq!(status(finite, [1, 1, 0, 0], 1, SHEAR), PHASEMAT_REFUSED);
    assert_eq!(status(finite, [1, 1, 0, 0], 2, Sym::ZERO), PHASEMAT_REFUSED);
    // The pass that opens a step, without and with heating, and a frequency step.
    assert_eq!(status(finite, [3, 1, 0, 0], 1, Sym::ZERO), PHASEMAT_OK);
    assert_eq!(status(finite, [1, 1, 0, 0], 1, -1e-3 * Sym::IDENTITY), PHASEMAT_OK);
    assert_eq!(status(finite, [2, 2, 0, 1], 1, SHEAR), PHASEMAT_OK);
}

#[test]
fn messages_reach_standard_error_a_bounded_number_of_times() {
    let Some(messages) = crate::tools::standard_error_of(|| {
        let mut element = div().named("DIV_A");
        element.dtime = -1.0;
        for index in 0..10_000 {
            assert!(!element.umat());
            element.props[1] = 2.0 + f64::from(index / 100);
        }
    }) else {
        return;
    };
    let lines: Vec<_> = messages.lines().collect();
    assert_eq!(lines.len(), 32);
    assert_eq!(lines[0], "phasemat: material DIV_A: the increment of time is negative");
    assert_eq!(
        lines[1],
        "phasemat: material DIV_A: PROPS(2), particle.fraction = 2: must be at least 0 and below 1"
    );
    assert!(lines[2].contains("= 3:"));
}
