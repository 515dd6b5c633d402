//! Cells that are no cubes.

use approx::assert_relative_eq;

use super::support::{PULL, Trial, build, ceramic, image, nphase, perfect, run_file, solve};

const SKEW: &str = "[[step]]\nincrements = 2\ne11 = 0.01\ne23 = 0.004\ns12 = 10\n";

#[track_caller]
fn assert_alike(a: &crate::common::History, b: &crate::common::History) {
    for name in ["s11", "s23", "e22", "e33", "e12", "S11_2", "S23_2", "PEEQ_1"] {
        assert_relative_eq!(a.last(name), b.last(name), max_relative = 2e-3);
    }
}

#[test]
fn a_box_of_repeated_cubes_is_that_cube() {
    let material = ceramic(0.1, "'sphere'");
    let spheroid = |[x, y, z]: [usize; 3]| format!("[{x}.1, {y}.2, {z}.3, 0.2, 2, 3, 1, 2, 3]");
    let [cube, boxes @ ..] =
        [[1, 1, 1], [3, 1, 2], [1, 2, 1], [1, 2, 3]].map(|edges @ [x, y, z]| {
            let rows: Vec<_> =
                (0..x * y * z).map(|i| spheroid([i % x, i / x % y, i / (x * y)])).collect();
            solve(
                &material,
                SKEW,
                &format!("resolution = 11\nbox = {edges:?}\nspheroids = [{}]", rows.join(",")),
            )
        });
    boxes.iter().for_each(|cell| assert_alike(cell, &cube));
}

/// The sides 43 and 41 are primes, whose transforms are convolutions.
#[test]
fn a_flat_image_is_its_prism() {
    for [nx, ny] in [[12, 20], [43, 41]] {
        let is_inside = |[x, y, _]: [f64; 3]| (x - 0.3 * y - 3.0).hypot(0.6 * y - 5.0) < 4.0;
        let [flat, prisms @ ..] = [1, 3, 8].map(|depth| {
            let (file, fraction) = image([nx, ny, depth], is_inside);
            Trial::with_image(&ceramic(fraction, "'sphere'"), SKEW, &file).run(&[]).0
        });
        prisms.iter().for_each(|prism| assert_alike(prism, &flat));
    }
}

/// Between the bounds of Reuss and Voigt.
#[test]
fn an_array_of_two_dimensions_is_solved() {
    let modulus = run_file("faults/flat-image", &[]).0.last("s11") / 0.001;
    assert!((3952.0..5166.0).contains(&modulus), "{modulus}");
}

#[test]
fn random_particles_and_grains_fill_a_box() {
    let grains = nphase("upper", &[(0.7, 2e5, 0.3, &perfect(1.0)), (0.3, 2e5, 0.3, &perfect(2.0))]);
    let fibres = ceramic(0.3, "'spheroid'\naspect = 2\norientation = 'random'");
    for material in [ceramic(0.3, "'sphere'"), fibres, grains] {
        let rve = build(&material, "resolution = 24\nbox = [1, 2, 1.5]").rve;
        assert_eq!(rve.counts, [24, 48, 36]);
        assert_relative_eq!(rve.fractions(2)[1], 0.3, epsilon = 2e-3);
        let far_half = rve.voxels.chunks(48 * 36).flat_map(|plane| &plane[24 * 36..]);
        let share = far_half.map(|it| it.share_of(1)).sum::<f32>() / (24.0 * 24.0 * 36.0);
        assert!((0.2..0.4).contains(&share), "{share}");
    }
}

#[test]
fn layers_are_the_same_in_a_box() {
    let material = ceramic(0.25, "'sphere'");
    let [cube, long] = ["", "box = [1, 3, 2]"]
        .map(|it| solve(&material, PULL, &format!("resolution = 4\nlayers = 'y'\n{it}")));
    assert_relative_eq!(long.last("s11"), cube.last("s11"), max_relative = 1e-3);
}
