//! Loads that are turned against the cell.

use approx::assert_relative_eq;

use super::support::{ELASTIC, PULL, Trial, build, ceramic, design, nphase, perfect, solve};

#[test]
fn a_quarter_turn_exchanges_the_layers_normal_in_all_columns() {
    let material =
        nphase("matrix", &[(0.25, 7e4, 0.3, &perfect(100.0)), (0.75, 2e5, 0.2, &perfect(400.0))]);
    let steps = "[[step]]\nincrements = 3\ne11 = 0.01\ne12 = 0.002\ns23 = 10\n";
    let plain = solve(&material, steps, "resolution = 4\nlayers = 'x'");
    // The second axis is made orthogonal to the first.
    let turned =
        solve(&material, steps, "resolution = 4\nlayers = 'z'\nturn = [[0, 0, 2], [3, 0, 1]]");
    for name in &plain.names {
        let floor = if name.starts_with(['e', 'P']) { 1e-7 } else { 1e-2 };
        assert_relative_eq!(
            turned.last(name),
            plain.last(name),
            max_relative = 1e-4,
            epsilon = floor
        );
    }
}

#[test]
fn random_turns_are_uniform_and_leave_the_geometry_alone() {
    let material = ceramic(0.2, "'sphere'");
    let rve = |keys: &str| build(&material, &format!("particles = 2\nresolution = 4\n{keys}")).rve;
    assert_eq!(rve("turn = 'random'").voxels, rve("").voxels);
    // The entries of a uniform rotation have a mean of 0, and their fourth powers one of 1/5.
    let turns: Vec<_> =
        (0..600).map(|seed| rve(&format!("turn = 'random'\nseed = {seed}")).load_axes).collect();
    assert!(turns.iter().all(|it| (it.determinant() - 1.0).abs() < 1e-12));
    for entry in 0..9 {
        let mean = |power| turns.iter().map(|it| it[entry].powi(power)).sum::<f64>() / 600.0;
        assert!(mean(1).abs() < 0.08 && (mean(4) - 0.2).abs() < 0.04, "{} {}", mean(1), mean(4));
    }
}

#[test]
fn seeds_turn_a_given_geometry() {
    let material = nphase("matrix", &[(0.5, 1e4, 0.3, ELASTIC), (0.5, 2e5, 0.3, ELASTIC)]);
    let trial = Trial::new(&material, PULL, "resolution = 4\nlayers = 'x'");
    let cell = trial.run(&["--turn", "--seeds", "5"]).0;
    assert!(cell.last("spread_s11") > 0.1 * cell.last("s11"));
    assert!(cell.last("s22").abs() < 2e-3 * cell.last("s11"));
}

#[test]
fn aligned_fibres_turn_with_the_load() {
    let fibres = ceramic(0.1, "'spheroid'\naspect = 4\norientation = [1, 0, 0]");
    let [plain, turned] = ["", "turn = [[1, 2, 3], [0, 1, 0]]"].map(|turn| {
        let pull = "[[step]]\nincrements = 1\ne11 = 1e-4\n";
        solve(&fibres, pull, &format!("particles = 8\n{turn}")).last("S11_2")
    });
    assert_relative_eq!(plain, turned, max_relative = 0.06);
}

#[test]
fn turned_grains_are_more_and_finer_by_default() {
    let grains = nphase("upper", &[(0.6, 2e5, 0.3, &perfect(1.0)), (0.4, 2e5, 0.3, &perfect(2.0))]);
    for (turn, count, resolution) in [("", 60, 32), ("turn = 'random'", 200, 48)] {
        let design = design(&grains, turn);
        assert_eq!(design.counts(), [resolution; 3]);
        assert!(format!("{design:?}").contains(&format!("Grains({count})")));
    }
}
