//! What a cell cannot be, or cannot do.

use super::support::{PULL, Trial, ceramic, nphase, perfect};
use crate::common::{History, fail, program};

#[test]
fn what_is_beyond_the_theory_is_refused_by_name() {
    for (model, cause) in [("trip", "TRIP has no cell"), ("propellant", "PROPELLANT has no cell")] {
        assert!(
            fail(program().args(["cell", &format!("examples/{model}/tension.toml")]))
                .contains(cause)
        );
    }
    let plain = nphase("matrix", &[(1.0, 2e5, 0.3, &perfect(100.0))]);
    let gradient =
        "[[step]]\nincrements = 1\ndeformation_gradient = [[1, 0.1, 0], [0, 1, 0], [0, 0, 1]]\n";
    Trial::new(&plain, &format!("{PULL}{gradient}"), "")
        .assert_refused(&[], "step.2: has a `deformation_gradient`");
    Trial::new(&plain, "", "").assert_refused(&[], "step: is missing");
    Trial::new(&plain, "[[step]]\nincrements = 1e8\n", "")
        .assert_refused(&[], "at most 1000000 increments");
    for law in [
        "{ law = 'voce', yield = 100, q = -20, b = 1 }",
        "{ law = 'swift', yield = 100, e0 = 1, n = -0.1 }",
        "{ law = 'table', points = [[100, 0], [90, 0.01], [200, 0.1]] }",
    ] {
        let material = nphase("matrix", &[(0.8, 2e5, 0.3, &perfect(100.0)), (0.2, 2e5, 0.3, law)]);
        Trial::new(&material, PULL, "").assert_refused(&[], "material.phase.2.hardening: softens");
    }
}

#[test]
fn moduli_beyond_single_precision_are_refused() {
    for (young, poisson, cause) in [
        (1e15, 0.3, "phase.2.young: is more than 1e8 times"),
        (2e5, 0.4999999, "phase.2.poisson: is too near 0.5"),
    ] {
        let material = nphase(
            "matrix",
            &[(0.8, 2e5, 0.3, &perfect(100.0)), (0.2, young, poisson, &perfect(300.0))],
        );
        Trial::new(&material, PULL, "").assert_refused(&[], cause);
    }
}

#[test]
fn a_wrong_table_is_refused_with_its_key() {
    for (cell, cause) in [
        ("resolutoin = 8", "did you mean `resolution`?"),
        ("resolution = 3", "cell.resolution: must be at least 4"),
        ("resolution = 8.5", "must be a whole number"),
        ("resolution = 100000", "GB of memory"),
        ("resolution = 1e30", "GB of memory"),
        ("particles = 0", "cell.particles: must be at least 1"),
        ("particles = 4\nlayers = 'x'", "give only one of them"),
        ("grains = 20", "for NPHASE only"),
        ("layers = 1", r#"must be "x", "y" or "z""#),
        ("layers = 'x'", "use a resolution of 30"),
        ("layers = 'x'\ngap = 0.1", "only for random `particles`"),
        ("image = 'absent.npy'", "cannot read"),
        ("spheres = [[0, 0, 0, 0.2]]", "cell.spheres.1: must be a row"),
        ("spheres = [[0, 0, 0, 0.2, 3]]", "cell.spheres.1.phase: must be at least 1 and at most 2"),
        ("spheres = [[0, 0, 0, 0.51, 2]]", "overlaps its own periodic image"),
        (
            "spheres = [\n[0.1, 0, 0, 0.2, 2],\n[0.8, 1, 0, 0.2, 2]]",
            ":20: cell.spheres.2: overlaps sphere 1",
        ),
        ("box = [1, 2]", "cell.box: must be the three edges"),
        ("box = [2, 4, 2]", "must have a shortest edge of 1"),
        (
            "box = [1, 1.3, 1]\nresolution = 32",
            "cell.box: takes no whole voxels at a resolution of 32; use a resolution of 30",
        ),
        ("box = [1, 1e4, 1e4]", "GB of memory"),
        ("box = [1, 1, 2]\nimage = 'a.png'", "cell.box: is set by the `image`"),
        ("grey = [[0, 1, 1]]", "cell.grey: is only for an `image`"),
        ("turn = true", r#"cell.turn: must be "random", or"#),
        ("turn = [[1, 2, 0], [-2, -4, 0]]", "cell.turn: has parallel axes"),
        ("turn = [[1, 2, 0], [0, 0, 0]]", "cell.turn.2: has an axis of zeros"),
        ("spheroids = [[0, 0, 0, 0.1, 2]]", "cell.spheroids.1: must be a row"),
        ("spheroids = [[0, 0, 0, 0.1, 2, 3, 0, 0, 0]]", "has an axis of zeros"),
        ("spheroids = [[0, 0, 0, 0.1, 2, 0, 1, 0, 0]]", "cell.spheroids.1.aspect"),
        ("spheroids = [[0, 0, 0, 0.1, 2, 5.1, 1, 0, 0]]", "overlaps its own periodic image"),
        ("spheroids = [[0, 0, 0, 0.01, 2, 1e6, 1, 2, 3]]", "is far larger than the cell"),
        (
            "spheroids = [[0, 0, 0, 0.1, 2, 4, 1, 0, 0], [0.8, 0, 0.9, 0.1, 2, 4, 0, 1, 0]]",
            "cell.spheroids.2: overlaps spheroid 1",
        ),
        ("gap = 0.35", "the particles jam"),
        ("particles = 1\ngap = 0.25", "meets its own periodic image"),
    ] {
        Trial::new(&ceramic(0.3, "'sphere'"), PULL, cell).assert_refused(&[], cause);
    }
}

#[test]
fn particles_that_cannot_be_drawn_are_refused() {
    let polynomial = "'polynomial'\ncoefficients = [[0, 1, 0, 0], [0, 1, 0, 0], [0, 1, 0, 0]]\norientation = 'random'";
    let tensor = |it: &str| format!("'spheroid'\naspect = 5\norientation = {{ tensor = [{it}] }}");
    for (fraction, shape, cause) in [
        (0.6, "'sphere'", "cell.gap: is missing"),
        (0.1, "'spheroid'\naspect = 1000\norientation = [1, 0, 0]", "its own periodic image"),
        (0.1, polynomial, "has no geometry"),
        (0.1, &tensor("0.5, 0.3, 0.1, 0, 0, 0"), "orientation.tensor: must have a trace of 1"),
        (0.1, &tensor("0.5, 0.5, 0, 0.6, 0, 0"), "has the eigenvalue -0.100"),
        (0.1, &tensor("0.5, 0.5, 0"), "must be [a11, a22, a33, a12, a13, a23]"),
    ] {
        Trial::new(&ceramic(fraction, shape), PULL, "").assert_refused(&[], cause);
    }
    let given = Trial::new(&ceramic(0.3, "'sphere'"), PULL, "spheres = []");
    given.assert_refused(&["--seeds", "2"], "--seeds needs random");
}

#[test]
fn a_load_above_the_limit_ends_the_rows_and_names_the_time() {
    let material =
        nphase("matrix", &[(0.8, 2e5, 0.3, &perfect(100.0)), (0.2, 2e5, 0.3, &perfect(300.0))]);
    let trial = Trial::new(
        &material,
        "[[step]]\nincrements = 4\ns11 = 180\n",
        "particles = 3\nresolution = 10",
    );
    trial.assert_refused(&[], "after time 0.5: the strain runs away");
    let printed = String::from_utf8(trial.command().output().unwrap().stdout).unwrap();
    assert_eq!(History::from_csv(&printed)["time"], [0.0, 0.25, 0.5]);
    trial.assert_refused(&["-o", trial.file("cell.csv").to_str().unwrap()], "limit load");
    assert!(!trial.file("cell.csv").exists());
}
