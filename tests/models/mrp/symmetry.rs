//! One material described in two ways, which take different paths through the code.

use nalgebra::Matrix3;
use phasemat::numerics::Sym;

use super::support::*;
use crate::common::random::Random;

const CUBIC: &str = r#"shape = "polynomial", coefficients = [[0, 0.9, 0.3, 0], [0, 1, 0, -0.2], [0, 1.3, -1.4, 2.2]]"#;

/// Compares two materials along a random path, which the second sees turned by `rotation`, under
/// the tangent and the variational linearization.
#[track_caller]
fn assert_same_when_turned(first: &Composite, second: &Composite, rotation: &Matrix3<f64>) {
    assert_same_path(first, second, rotation);
    assert_same_path(&first.clone().variational(), &second.clone().variational(), rotation);
}

#[track_caller]
fn assert_same_path(first: &Composite, second: &Composite, rotation: &Matrix3<f64>) {
    let mut random = Random::new(11);
    let (mut first, mut second) = (first.virgin().element, second.virgin().element);
    for _ in 0..60 {
        let size = random.log_uniform(1e-4, 1e-2);
        let strain = random.strain(size, 0.3);
        let expected = first.strain(strain).rotated(rotation);
        assert_close(&second.strain(strain.rotated(rotation)).0, &expected.0, 1e-7);
        assert_close(&second.energies, &first.energies, 1e-7);
        if *rotation == Matrix3::identity() {
            assert_close(&second.ddsdde, &first.ddsdde, 1e-5);
        }
    }
}

#[track_caller]
fn assert_same(first: &Composite, second: &Composite) {
    assert_same_when_turned(first, second, &Matrix3::identity());
}

fn axis(axes: &Matrix3<f64>, i: usize) -> String {
    format!("{:?}", axes.column(i).as_slice())
}

fn cubic(axes: &Matrix3<f64>, [first, second]: [usize; 2]) -> String {
    format!("{CUBIC}, orientation = {}, second_axis = {}", axis(axes, first), axis(axes, second))
}

#[test]
fn every_shape_and_algebra_can_be_a_sphere() {
    let identity = r#"shape = "polynomial", orientation = [1, 2, 3], coefficients = [[0, 1, 0, 0], [0, 1, 0, 0], [0, 1, 0, 0], [0, 1, 0, 0]]"#;
    let with = |first: &str, second: &str| {
        Composite::of([family(0.2, CERAMIC, 0.1, first), family(0.05, VOID, 0.3, second)])
    };
    let spheres = with(SPHERE, SPHERE);
    assert_same(&spheres, &with(&spheroid(1.0, RANDOM), SPHERE));
    assert_same(&spheres, &with(&spheroid(1.0, "[1, 1, 0]"), &spheroid(1.0, RANDOM)));
    assert_same(&spheres, &with(identity, &spheroid(1.0, "[0, 1, 0]")));
}

#[test]
fn a_family_may_be_split_into_equal_parts() {
    for shape in [SPHERE.into(), spheroid(3.0, "[1, 2, -1]")] {
        for parts in [2, 16, 24] {
            let share = 1.0 / f64::from(parts);
            let split = (0..parts).map(|_| family(0.3 * share, CERAMIC, 0.4 * share, &shape));
            assert_same(&Composite::ceramic(0.4, &shape), &Composite::of(split));
        }
    }
}

#[test]
fn full_matrices_agree_with_the_axial_algebra() {
    let axes = Random::new(3).rotation();
    let with = |shape: String, cubic_axes| {
        Composite::of([
            family(0.1, CERAMIC, 0.2, &shape),
            family(0.2, CERAMIC, 0.0, &cubic(&axes, cubic_axes)),
        ])
    };
    let fibres = |direction: &str| spheroid(5.0, direction);
    // The same cube by other axes, which then are not the fibres'.
    assert_same(&with(fibres(&axis(&axes, 0)), [0, 1]), &with(fibres(&axis(&axes, 0)), [2, 0]));
    assert_same(&with(fibres(&axis(&axes, 0)), [0, 1]), &with(fibres(&axis(&-axes, 0)), [0, 2]));
}

#[test]
fn turning_the_axes_turns_the_response() {
    let rotation = Random::new(4).rotation();
    let materials = |axes: &Matrix3<f64>| {
        let fibres = |i| family(0.1, CERAMIC, 0.1, &spheroid(4.0, &axis(axes, i)));
        let cubes = family(0.2, CERAMIC, 0.3, &cubic(axes, [0, 1]));
        [vec![fibres(0)], vec![cubes.clone()], vec![fibres(1), fibres(2), cubes]].map(Composite::of)
    };
    for (straight, turned) in materials(&Matrix3::identity()).iter().zip(materials(&rotation)) {
        assert_same_when_turned(straight, &turned, &rotation);
        // The host may as well turn the material after it is made.
        let mut spun = straight.virgin().element;
        spun.turn(rotation);
        assert_close(&spun.strain(E1).0, &turned.virgin().element.strain(E1).0, 1e-9);
    }
}

#[test]
fn directions_may_have_any_length_and_need_not_be_orthogonal() {
    let cubes = |axes: &str| Composite::ceramic(0.2, &format!("{CUBIC}, {axes}"));
    assert_same(
        &cubes("orientation = [1, 1, 0], second_axis = [0, 0, 1]"),
        &cubes("orientation = [3e200, 3e200, 0], second_axis = [5e-200, 5e-200, 1e-200]"),
    );
}

#[test]
fn random_orientation_is_close_to_six_icosahedral_families() {
    let golden = 0.5 * (1.0 + 5_f64.sqrt());
    let directions = (0..6).map(|k| {
        let mut direction = [0.0, if k < 3 { 1.0 } else { -1.0 }, golden];
        direction.rotate_left(k % 3);
        format!("{direction:?}")
    });
    let six = Composite::of(directions.map(|it| family(0.05, CERAMIC, 0.05, &spheroid(2.0, &it))));
    let random = Composite::ceramic(0.3, &spheroid(2.0, RANDOM));
    // Their mean of a fourth-order tensor is exactly isotropic.
    let small = |composite: &Composite| composite.virgin().strained(Sym::ZERO, 1).element.ddsdde;
    assert_close(&small(&six), &small(&random), 1e-13);
    assert_within("six families", six.strength(E1), random.strength(E1), 0.001);
}

#[test]
fn the_spheroids_series_meets_its_closed_forms() {
    for edge in [1.001_f64.sqrt(), 0.999_f64.sqrt()] {
        let [inside, outside] = [-1e-12, 1e-12].map(|step| spheroid(edge + step, ALONG_1));
        assert_same(&Composite::ceramic(0.0, &inside), &Composite::ceramic(0.0, &outside));
    }
}

/// With equal Poisson's ratios, long fibres and wide layers follow the rule of mixtures exactly.
#[test]
fn extreme_spheroids_are_continuous_fibres_and_layers() {
    let stiff = "young = 400000, poisson = 0.3";
    for (aspect, orientation) in [(1e6, ALONG_1), (1e-6, "[0, 1, 0]")] {
        let composite = Composite::of([family(0.3, stiff, 1.0, &spheroid(aspect, orientation))]);
        for composite in [composite.clone(), composite.variational()] {
            let stress =
                composite.virgin().element.strain(Sym([1e-5, -3e-6, -3e-6, 0.0, 0.0, 0.0]));
            assert_close(&stress.0, &[0.3 * 4.0 + 0.7 * 0.75, 0.0, 0.0, 0.0, 0.0, 0.0], 1e-5);
        }
    }
}
