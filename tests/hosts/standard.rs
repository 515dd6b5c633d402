//! The UMAT shim under a mock ABAQUS/Standard.

use std::sync::LazyLock;

use nalgebra::Matrix3;

use crate::common::random::Random;
use crate::common::umat::{Element, NO_CUT};
use crate::mock::{LinkForm, Solver};
use crate::tools::{self, MISES, TEMPERATURE, assert_close, line};

static SOLVER: LazyLock<Solver> =
    LazyLock::new(|| Solver::build("standard", "phasemat_umat.f", "double", LinkForm::List));
const ERROR_ROUTINES: [&str; 2] = ["STDB_ABQERR", "XIT"];

const NLGEOM: usize = 2;
const PERTURBATION: usize = 3;

fn mises() -> Element {
    Element::raw("DIV", &MISES, 40)
}

/// The start of a job for the material and the layout of `element`.
fn heading(element: &Element) -> Vec<u8> {
    let sizes =
        [element.ndi as usize, element.nshr as usize, element.statev.len(), element.props.len()];
    let values = element.props.iter().chain(&element.statev);
    [&element.cmname[..], b"\n", line(sizes).as_bytes(), line(values).as_bytes()].concat()
}

/// The line for a call with the arguments of `element`.
fn call(element: &Element) -> Vec<u8> {
    let Element { dtime, temp, dtemp, jstep, .. } = element;
    let arrays = line(element.dstran.iter().chain(&element.drot));
    format!("{} {} {dtime:?} {temp:?} {dtemp:?} {arrays}", jstep[NLGEOM], jstep[PERTURBATION])
        .into()
}

/// The outputs of a call to a solid.
#[derive(Debug, PartialEq)]
struct Reply {
    pnewdt: f64,
    energies: Vec<f64>,
    stress: Vec<f64>,
    ddsdde: Vec<f64>,
    statev: Vec<f64>,
}

/// Strains a von Mises solid; each call has a DSTRAN and perhaps one flag of JSTEP.
fn strain_mises<const N: usize>(calls: [([f64; 6], Option<usize>); N]) -> [Reply; N] {
    let mut job = heading(&mises());
    for (dstran, flag) in calls {
        let mut element = mises();
        element.dstran = dstran.into();
        flag.into_iter().for_each(|flag| element.jstep[flag] = 1);
        job.extend(call(&element));
    }
    let replies = SOLVER.finish_with_log(job).0.into_iter().map(|row| Reply {
        pnewdt: row[0],
        energies: row[1..4].into(),
        stress: row[4..10].into(),
        ddsdde: row[10..46].into(),
        statev: row[46..].into(),
    });
    replies.collect::<Vec<_>>().try_into().unwrap()
}

const PLASTIC: [f64; 6] = [0.01, -0.002, -0.004, 0.006, 0.003, -0.005];

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn every_model_gives_the_bits_of_a_direct_call() {
    let mut random = Random::new(1);
    for material in tools::example_materials() {
        for (ndi, nshr) in [(3, 3), (3, 1), (2, 1), (1, 0)] {
            let mut element = Element::new(&material).with_layout(ndi, nshr);
            (element.dtime, element.temp, element.dtemp) = (2.5, TEMPERATURE - 3.0, 3.0);
            let (mut job, mut expected) = (heading(&element), Vec::new());
            for _ in 0..10 {
                element.dstran = random.strain(0.005, 0.01).0[..ndi + nshr].into();
                // The stress should turn too, but here it only matters that DROT arrives.
                let turn = Matrix3::new(0.0, -1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0);
                element.drot = if nshr == 3 { turn } else { Matrix3::identity() };
                job.extend(call(&element));
                assert!(element.umat(), "{element:?}");
                let Element { cutback, energies, stress, ddsdde, statev, .. } = &element;
                let pnewdt = cutback.unwrap_or(NO_CUT);
                expected.push([&[pnewdt][..], energies, stress, ddsdde, statev].concat());
            }
            let (rows, log) = SOLVER.finish_with_log(job);
            let is_cut = expected.iter().any(|row| row[0] != NO_CUT);
            assert_eq!(log.contains("a smaller increment is asked for"), is_cut, "{log}");
            assert_eq!(log.lines().count(), usize::from(is_cut), "{log}");
            assert_eq!(rows, expected, "{} ({ndi}, {nshr})", material.model().name);
        }
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_failed_increment_asks_for_a_cut_and_the_job_goes_on() {
    // The overflow would end a host with traps, such as this one, if the library left them on.
    for hopeless in [f64::NAN, 1e300] {
        let calls = [PLASTIC, [hopeless, 0.0, 0.0, hopeless, 0.0, 0.0], PLASTIC];
        let [before, cut, after] = strain_mises(calls.map(|dstran| (dstran, None)));
        assert!(0.0 < cut.pnewdt && cut.pnewdt < 1.0);
        assert!(cut.ddsdde.iter().all(|it| it.is_finite()));
        assert_eq!(
            [cut.stress, cut.statev, cut.energies],
            [before.stress, before.statev, before.energies]
        );
        assert_eq!(after, strain_mises([(PLASTIC, None); 2])[1]);
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn under_nlgeom_the_tangent_is_that_of_the_kirchhoff_stress() {
    let [base] = strain_mises([(PLASTIC, Some(NLGEOM))]);
    let step = 1e-7;
    let column = |j: usize| {
        // The Kirchhoff stress over the volume of `base`.
        let [above, below] = [step, -step].map(|step| {
            let mut dstran = PLASTIC;
            dstran[j] += step;
            let volume = if j < 3 { step.exp() } else { 1.0 };
            let [Reply { stress, .. }] = strain_mises([(dstran, Some(NLGEOM))]);
            stress.into_iter().map(move |it| volume * it)
        });
        above.zip(below).map(|(above, below)| (above - below) / (2.0 * step))
    };
    assert_close("DDSDDE", &base.ddsdde, &(0..6).flat_map(column).collect::<Vec<_>>(), 1e-7);

    let [small] = strain_mises([(PLASTIC, None)]);
    assert_eq!(small.stress, base.stress);
    assert_close("the term", &[base.ddsdde[0] - small.ddsdde[0]], &base.stress[..1], 1e-10);
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_perturbation_step_is_elastic_and_leaves_the_state() {
    let shear = [0.0, 0.0, 0.0, 0.5, 0.0, 0.0];
    let [virgin, loaded, perturbed] =
        strain_mises([([0.0; 6], None), (PLASTIC, None), (shear, Some(PERTURBATION))]);
    assert!(loaded.statev[0] > 0.005);
    assert_eq!([perturbed.statev, perturbed.energies], [loaded.statev, loaded.energies]);
    assert_eq!(perturbed.ddsdde, virgin.ddsdde);
    assert_close(
        "Hooke's law",
        &[perturbed.stress[3] - loaded.stress[3]],
        &[0.5 * 2e5 / 2.6],
        1e-12,
    );
}

/// The pieces of the error with which the job stops, which must add up to the library's text.
#[track_caller]
fn refusal(mut element: Element) -> Vec<String> {
    let pieces = SOLVER.stop([heading(&element), call(&element)].concat(), ERROR_ROUTINES);
    assert_eq!(pieces.concat(), format!("phasemat: {}", element.shim().1));
    pieces
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_wrong_material_stops_the_job_through_the_host() {
    let mut incompressible = mises();
    incompressible.props[5] = 0.5;
    let cases = [
        (incompressible, "material DIV: PROPS(6), matrix.poisson = 0.5: must be"),
        (mises().named("STEEL"), "material STEEL: the name must be one of"),
        (Element::raw("DIV", &MISES[..9], 40), "NPROPS is only 9"),
        (Element::raw("DIV", &MISES, 2), "NSTATV = 2 is too few"),
        (mises().with_layout(3, 2), "NDI = 3, NSHR = 2"),
    ];
    for (element, expected) in cases {
        let pieces = refusal(element);
        assert!(pieces.len() == 1 && pieces[0].contains(expected), "{pieces:?}");
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn percent_signs_and_long_messages_arrive_whole() {
    let pieces = refusal(mises().named("AL_17%SIC_%I%R%"));
    assert!(pieces[0].contains("material AL_17%SIC_%I%R%: "), "{pieces:?}");

    // Each byte of this name is shown as four letters.
    let long = mises().with_layout(3, 2).named(&"Ü".repeat(40));
    assert_eq!(refusal(long).len(), 2);
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_state_that_no_cut_can_mend_stops_the_job_with_its_place_and_name() {
    let (mut damaged, mut stretched) = (mises(), mises());
    damaged.statev[0] = -0.05;
    stretched.drot *= 2.0;
    for (element, cause) in [(damaged, "STATEV(1), MATRIX_PEEQ = -0.05: "), (stretched, "DROT")] {
        let error =
            SOLVER.stop([heading(&element), call(&element)].concat(), ERROR_ROUTINES).concat();
        let opening = format!("phasemat: material DIV, element 57, point 3: {cause}");
        assert!(error.starts_with(&opening), "{error}");
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn the_first_five_cuts_are_warned_of_with_their_cause() {
    let mut element = mises();
    element.dstran[0] = f64::NAN;
    let (rows, log) =
        SOLVER.finish_with_log([heading(&element), call(&element).repeat(8)].concat());
    let opening = "STDB_ABQERR -1 phasemat: warning: material DIV, element 57, point 3: ";
    assert_eq!((rows.len(), log.lines().count()), (8, 5), "{log}");
    assert!(log.lines().all(|it| it.starts_with(opening) && it.contains("not finite")), "{log}");
}
