//! The VUMAT shim under a mock ABAQUS/Explicit, in both precisions, against the UMAT.

mod deletion;
mod job;

use job::{
    AXISYMMETRIC, DENSITIES, DOUBLE, DT, ERROR_ROUTINES, Job, Kind, PLANE_STRAIN, POINTS, Reply,
    SHELL, SINGLE, SOLID, SPARE, TRUSS, error_of, solvers,
};
use phasemat::host::Layout;
use phasemat::lab::{Loading, Point};
use phasemat::material::Material;
use phasemat::numerics::Sym;

use crate::common::random::Random;
use crate::common::umat::Element;
use crate::tools::{self, MISES, TEMPERATURE, assert_close};

fn element(material: &Material, kind: Kind) -> Element {
    let mut element = Element::new(material).with_layout(kind.layout.0, kind.layout.1);
    (element.dtime, element.temp) = (DT, TEMPERATURE);
    element
}

/// A DSTRAN for `kind`, close to isochoric in a solid so that the pressure hides nothing.
fn random_dstran(random: &mut Random, kind: Kind, size: f64) -> Vec<f64> {
    let strain = random.strain(size, 1e-3).0;
    kind.columns.iter().map(|&column| strain[column]).collect()
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn every_model_gives_the_answers_of_the_umat() {
    let mut random = Random::new(2);
    for material in tools::example_materials() {
        for kind in [SOLID, PLANE_STRAIN, AXISYMMETRIC, SHELL, TRUSS] {
            compare_with_umat(&material, kind, &mut random);
        }
    }
}

fn compare_with_umat(material: &Material, kind: Kind, random: &mut Random) {
    let mut job = Job::of(material, kind);
    let mut elements = [(); POINTS].map(|()| element(material, kind));
    let (mut expected, mut works) = (Vec::new(), [0.0; POINTS]);
    for _leg in 0..2 {
        elements.iter_mut().for_each(|it| it.dstran = random_dstran(random, kind, 0.003));
        for _ in 0..25 {
            job.increment(elements.each_ref().map(|it| &it.dstran[..]));
            for (element, work) in elements.iter_mut().zip(&mut works) {
                let power = |it: &Element| -> f64 {
                    it.stress.iter().zip(&it.dstran).map(|(s, e)| s * e).sum()
                };
                *work += 0.5 * power(element);
                assert!(element.umat(), "{element:?}");
                *work += 0.5 * power(element);
                expected.push((element.clone(), *work));
            }
        }
    }
    let dissipations: Vec<f64> =
        expected.iter().map(|(it, _)| it.energies[1] + it.energies[2]).collect();
    assert!(dissipations.iter().any(|&it| it > 0.0), "the path must be inelastic");

    for (solver, tolerance) in solvers() {
        let replies = job.finish(solver);
        let check = |what: &str, found: Vec<f64>, expected: Vec<f64>| {
            let what = format!("{} {:?}: {what}", material.model().name, kind.layout);
            assert_close(&what, &found, &expected, tolerance);
        };
        let per_volume = |energy: fn(&Reply) -> f64| {
            replies
                .iter()
                .zip(DENSITIES.iter().cycle())
                .map(|(it, density)| energy(it) * density)
                .collect()
        };
        check(
            "the stress",
            replies.iter().flat_map(|it| job.stress(it)).collect(),
            expected.iter().flat_map(|(it, _)| it.stress.clone()).collect(),
        );
        check(
            "the internal energy",
            per_volume(|it| it.internal),
            expected.iter().map(|it| it.1).collect(),
        );
        check("the dissipation", per_volume(|it| it.inelastic), dissipations.clone());

        // The components of one tensor share a scale, as some of them are zero but for rounding.
        let mut first = 0;
        material.prepare().model.state(&mut |variable| {
            let entries = first..first + variable.shape.suffixes().len();
            // TRIP's dip is a difference of probabilities, so its scale is theirs.
            let scale = (variable.pattern == "WARM_TAU").then_some(1.0);
            check(
                variable.pattern,
                replies
                    .iter()
                    .flat_map(|it| it.state[entries.clone()].to_vec())
                    .chain(scale)
                    .collect(),
                expected
                    .iter()
                    .flat_map(|(it, _)| it.statev[entries.clone()].to_vec())
                    .chain(scale)
                    .collect(),
            );
            first = entries.end;
        });
        assert!(replies.iter().all(|it| it.state[first..] == [SPARE]));
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_shell_gets_the_thickness_strain_that_frees_it_of_stress() {
    let dstran = [0.004, 0.001, 0.002];
    for material in tools::example_materials() {
        let mut job = Job::of(&material, SHELL);
        (0..10).for_each(|_| job.increment([&dstran; POINTS]));
        let [single, double] = solvers().map(|(solver, _)| job.finish(solver));
        let thinning =
            |replies: &[Reply]| replies.iter().map(|it| it.strain[2]).collect::<Vec<_>>();
        assert_close("the thickness strain", &thinning(&single), &thinning(&double), 5e-4);

        // A solid does not keep the stress 33 at zero within a divided increment, but a sheet does.
        let prepared = material.prepare();
        if prepared.model.traits().rate_dependent {
            let strain = Sym([dstran[0], dstran[1], 0.0, 0.5 * dstran[2], 0.0, 0.0]);
            let solid = Loading::solid(strain, DT, TEMPERATURE);
            let (loading, mut sheet) =
                (Loading { layout: Layout::PLANE_STRESS, ..solid }, Point::new(&prepared));
            for reply in double.iter().step_by(POINTS) {
                let found = sheet.advance_from(&sheet.clone(), &loading).unwrap().strain[2];
                assert_close("the thickness strain", &reply.strain[2..3], &[found], 1e-6);
                assert_close("the stress", &reply.stress, &sheet.stress.0[..4], 1e-6);
            }
            continue;
        }
        let mut solid = element(&material, PLANE_STRAIN);
        for reply in double.iter().step_by(POINTS) {
            solid.dstran = vec![dstran[0], dstran[1], reply.strain[2], dstran[2]];
            assert!(solid.umat());
            assert_eq!(reply.stress[2], 0.0);
            assert_close("the stress", &reply.stress, &solid.stress, 1e-6);
        }
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn the_data_check_is_elastic_and_leaves_the_state() {
    let mut random = Random::new(3);
    for material in tools::example_materials() {
        for kind in [SOLID, PLANE_STRAIN, SHELL, TRUSS] {
            let mut perturbed = element(&material, kind);
            (perturbed.dstran, perturbed.jstep[3]) = (random_dstran(&mut random, kind, 0.5), 1);
            assert_eq!(perturbed.shim().0, 0);

            let mut job = Job::of(&material, kind);
            job.call(0, [&perturbed.dstran; POINTS], [f64::NAN; 2]);
            for (solver, tolerance) in solvers() {
                for reply in job.finish(solver) {
                    assert_close("the stress", &job.stress(&reply), &perturbed.stress, tolerance);
                    assert_eq!(reply.state, [&perturbed.statev[..], &[SPARE]].concat());
                    assert_eq!([reply.internal, reply.inelastic], [0.0; 2]);
                }
            }
        }
    }
}

const PLASTIC: [f64; 6] = [0.02, -0.01, -0.01, 0.03, 0.01, -0.02];

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn annealing_makes_the_points_virgin() {
    for material in tools::example_materials() {
        let mut job = Job::of(&material, SOLID);
        job.increment([&PLASTIC; POINTS]);
        job.call(1, [&PLASTIC; POINTS], [TEMPERATURE; 2]);
        job.increment([&PLASTIC; POINTS]);
        for (solver, _) in solvers() {
            let replies = job.finish(solver);
            let [first, annealed, again] = [0, 1, 2].map(|call| &replies[call * POINTS]);
            assert!(first.inelastic > 0.0);
            assert_eq!(annealed.stress, [0.0; 6]);
            assert_eq!(annealed.state, [vec![0.0; first.state.len() - 1], vec![SPARE]].concat());
            assert_eq!([annealed.internal, annealed.inelastic], [first.internal, first.inelastic]);
            assert_eq!([&again.stress, &again.state], [&first.stress, &first.state]);
        }
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_wrong_material_stops_the_data_check_through_the_host() {
    let mut incompressible = MISES;
    incompressible[5] = 0.5;
    let state = [0.0; 40];
    let mises = |name, kind| Job::new(name, &MISES, &state, kind);
    let cases = [
        (
            Job::new("DIV_5%", &incompressible, &state, SOLID),
            "DIV_5%: PROPS(6), matrix.poisson = 0.5",
        ),
        (Job::new("DIV", &MISES, &state[..2], SOLID), "nstatev = 2 is too few"),
        (mises("STEEL", SOLID), "material STEEL: the name must be one of"),
        (mises("DIV", Kind { suffix: "", ..SHELL }), "exactly one of _PSTRESS"),
        (mises("DIV_PRAXIS", Kind { suffix: "", ..SHELL }), "exactly one of _PSTRESS"),
        (mises("DIV_PSTRAIN", SHELL), "exactly one of _PSTRESS"),
        (mises("DIV_PSTRESS", SOLID), "the elements are solids"),
        (mises("DIV", Kind { nshr: 2, ..TRUSS }), "ndir = 1, nshr = 2 is no supported element"),
    ];
    for (mut job, expected) in cases {
        job.call(0, [&PLASTIC; POINTS], [TEMPERATURE; 2]);
        let error = error_of(&job);
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_hopeless_increment_stops_the_job_and_says_where() {
    let mut job = Job::new("DIV", &MISES, &[0.0; 40], SOLID);
    job.increment([&PLASTIC, &[f64::NAN, 0.0, 0.0, 0.0, 0.0, 0.0], &PLASTIC]);
    assert_eq!(
        error_of(&job),
        "phasemat: material DIV, point 2 of its block at x = 2.0, y = 4.0, z = 6.0, even in 4096 \
         substeps: the increment holds or produces a number that is not finite"
    );

    // This pressure is finite in the library, but not in the host's arrays.
    let mut job = Job::new("DIV", &MISES, &[0.0; 40], SOLID);
    job.increment([&[1e34, 1e34, 1e34, 0.0, 0.0, 0.0]; POINTS]);
    assert!(SINGLE.stop(&job.text, ERROR_ROUTINES)[0].ends_with("not finite"));
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn single_precision_refuses_more_constants_than_it_holds() {
    let padded = |length| {
        let props: Vec<f64> =
            MISES.into_iter().chain(std::iter::repeat(0.0)).take(length).collect();
        let mut job = Job::new("DIV", &props, &[0.0; 40], SOLID);
        job.increment([&PLASTIC; POINTS]);
        job
    };
    assert_eq!(padded(8192).finish(&SINGLE).len(), POINTS);
    assert_eq!(padded(8193).finish(&DOUBLE).len(), POINTS);
    assert!(SINGLE.stop(padded(8193).text, ERROR_ROUTINES)[0].ends_with("run with double=both"));
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn a_damaged_state_stops_the_job_with_its_element_and_its_name() {
    let mut state = [0.0; 40];
    state[0] = -0.25;
    let place = "material DIV, point 1 of its block at x = 1.0, y = 2.0, z = 3.0";
    for (release, element) in [(0, ""), (1, ""), (2, "element 101, integration point 3: ")] {
        let mut job = Job::new("DIV", &MISES, &state, SOLID).in_release(release);
        job.increment([&PLASTIC; POINTS]);
        let (error, cause) = (error_of(&job), "STATEV(1), MATRIX_PEEQ = -0.25: ");
        assert!(error.starts_with(&format!("phasemat: {element}{place}: {cause}")), "{error}");
    }

    let mut job = Job::new("DIV", &MISES, &[0.0; 40], SOLID).in_release(2);
    job.increment([&PLASTIC, &PLASTIC, &[f64::NAN; 6]]);
    assert!(error_of(&job).starts_with("phasemat: element 103, integration point 3: material DIV"));
}

#[test]
#[ignore = "needs gfortran and python3; run by make test"]
fn effmod_stops_the_data_check_and_nothing_else_is_taken_for_it() {
    let job = |release| {
        let mut job = Job::new("DIV", &MISES, &[0.0; 40], SOLID).in_release(release);
        job.call(0, [&PLASTIC; POINTS], [TEMPERATURE; 2]);
        job.increment([&PLASTIC; POINTS]);
        job
    };
    assert!(error_of(&job(3)).starts_with("phasemat: EFFMOD: "));
    for release in 0..3 {
        assert_eq!(job(release).finish(&DOUBLE).len(), 2 * POINTS);
    }
}
