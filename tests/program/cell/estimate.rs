//! The estimate of the grid's error, and the cells that must draw its warning.

use approx::assert_relative_eq;

use super::support::{ELASTIC, PULL, Trial, ceramic, image, nphase, number_after, perfect};
use crate::common::distance;

const NOTE: &str = "note: half the resolution changes the stress by ";
const WARNING: &str = "warning: half the resolution changes the stress by ";

#[test]
fn it_is_the_change_of_the_first_seed_at_half_the_resolution() {
    let trial = Trial::new(&ceramic(0.25, "'sphere'"), PULL, "particles = 2\nresolution = 16");
    let ((fine, messages), (coarse, _)) = (trial.run(&[]), trial.run(&["--resolution", "8"]));
    let change = 100.0 * distance(&fine["s11"], &coarse["s11"]) / fine.peak("s11");
    assert_relative_eq!(number_after(&messages, NOTE), change, epsilon = 0.051);
    assert_eq!(number_after(&trial.run(&["--seeds", "2"]).1, NOTE), number_after(&messages, NOTE));
    let (declined, messages) = trial.run(&["--no-estimate"]);
    assert!(declined.columns == fine.columns && !messages.contains("half the resolution"));
}

#[test]
fn layers_and_tiny_grids_have_none() {
    let material = ceramic(0.375, "'sphere'");
    for trial in [
        Trial::new(&material, PULL, "layers = 'x'\nresolution = 8"),
        Trial::new(&material, PULL, "particles = 1\nresolution = 7"),
        Trial::with_image(&material, PULL, &image([8, 8, 8], |[.., z]| z < 3.0).0),
    ] {
        let messages = trial.run(&[]).1;
        assert!(!messages.contains("half the") && !messages.contains("warning"), "{messages}");
    }
}

#[test]
fn under_a_given_stress_it_tells_the_strain() {
    let load = "[[step]]\nincrements = 2\ns11 = 150\n";
    let trial = Trial::new(&ceramic(0.25, "'sphere'"), load, "particles = 2\nresolution = 16");
    let ((fine, messages), (coarse, _)) = (trial.run(&[]), trial.run(&["--resolution", "8"]));
    let change = 100.0 * distance(&fine["e11"], &coarse["e11"]) / fine.peak("e11");
    assert_relative_eq!(number_after(&messages, "and the strain by "), change, epsilon = 0.051);
}

/// The truth is the same laminate with the grid along its layers, which is exact.
#[test]
fn a_stiff_layer_askew_in_an_image_draws_a_warning_until_it_is_thick() {
    let pull = "[[step]]\nincrements = 3\ne11 = 0.03\n";
    for [matrix, layer] in [[3e3, 72e3], [7e4, 4e5]] {
        let material =
            nphase("matrix", &[(0.75, matrix, 0.3, &perfect(60.0)), (0.25, layer, 0.3, ELASTIC)]);
        let truth = Trial::new(&material, pull, "layers = 'y'\nresolution = 4").run(&[]).0;
        // The layers are 5.7, 8.5, 8.0, 8.2, 8.0 and 23 voxels thick.
        for (n, rise) in [(32, 1.0), (48, 1.0), (72, 2.0), (104, 3.0), (164, 5.0), (128, 1.0)] {
            let side = n as f64;
            let file = image([n, n, 1], |[x, y, _]| (rise * x + y) % side < 0.25 * side).0;
            let turn = format!("image = 'scan.npy'\nturn = [[1, -{rise}, 0], [{rise}, 1, 0]]");
            let (cell, messages) =
                Trial::new(&material, pull, &turn).with_file("scan.npy", &file).run(&[]);
            let error = 100.0 * (1.0 - cell.last("s11") / truth.last("s11"));
            let estimate = number_after(&messages, "stress by ");
            println!(
                "{n} voxels, rise {rise}: too soft by {error:.1}%, and the estimate is {estimate}%"
            );
            assert!(error.abs() < estimate + 3.0, "{error}: {messages}");
            assert_eq!(messages.contains("runs through the image"), n != 128, "{messages}");
        }
    }
}

#[test]
fn islands_in_an_image_draw_no_warning() {
    let from_face = |it: f64| it.min(20.0 - it);
    let (file, fraction) = image([20, 20, 1], |[x, y, _]| from_face(x).hypot(from_face(y)) < 6.0);
    let messages = Trial::with_image(&ceramic(fraction, "'sphere'"), PULL, &file).run(&[]).1;
    assert!(messages.contains(NOTE) && !messages.contains("warning"), "{messages}");
}

#[test]
fn flat_voids_of_three_voxels_draw_a_warning() {
    let voids =
        ceramic(0.05, "'spheroid'\naspect = 0.1\norientation = [1, 0, 0]").replace("400000", "0");
    let messages = Trial::new(&voids, PULL, "particles = 2\nresolution = 40").run(&[]).1;
    assert!(messages.contains("only 3.1 voxels wide"), "{messages}");
}

#[test]
fn fibres_on_a_coarse_grid_draw_the_warning() {
    let fibres = ceramic(0.1, "'spheroid'\naspect = 10\norientation = [1, 0, 0]");
    let messages = Trial::new(&fibres, PULL, "resolution = 32").run(&[]).1;
    assert!(
        number_after(&messages, WARNING) > 10.0 && messages.contains("48 or more"),
        "{messages}"
    );
}

#[test]
fn thin_features_that_lie_askew_draw_a_warning() {
    let (file, fraction) = image([16, 16, 1], |[x, y, _]| (x + y) % 16.0 < 1.0);
    let material = ceramic(fraction, "'sphere'").replace("400000", "0");
    let messages = Trial::with_image(&material, PULL, &file).run(&[]).1;
    assert!(messages.contains("100% of phase 2 lies in features that are too thin"), "{messages}");
}
