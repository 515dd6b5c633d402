//! Cells of a million voxels or more, and means over many seeds.

use approx::assert_relative_eq;

use super::support::run_file;

/// Whole voxels, and cut ones without their correction, both tend to a modulus of 12,000.
#[test]
fn short_fibres_have_their_modulus() {
    for name in ["short-fibre-cell", "fibre-count"] {
        let (cell, messages) = run_file(&format!("faults/{name}"), &[]);
        println!("{name}: {}; {messages}", cell.last("s11") / 0.0005);
        assert_relative_eq!(cell.last("s11") / 0.0005, 12_000.0, max_relative = 0.06);
    }
}

#[test]
fn random_fibres_find_room_by_default() {
    let (cell, messages) = run_file("faults/fibre-count-random", &["--resolution", "48"]);
    assert_relative_eq!(cell.last("FRACTION_2"), 0.16, epsilon = 2e-3);
    assert!(messages.contains("use a resolution of 133"), "{messages}");
}

#[test]
fn turned_grains_are_as_strong_in_one_shear_as_in_another() {
    let [along, askew] = ["shear-along", "shear-askew"].map(|name| {
        let cell = run_file(&format!("reference/{name}"), &["--seeds", "8", "--no-estimate"]).0;
        phasemat::numerics::Sym(["s11", "s22", "s33", "s12", "s13", "s23"].map(|it| cell.last(it)))
            .mises()
    });
    println!("along {along}, askew {askew}");
    assert_relative_eq!(along, askew, max_relative = 0.015);
}
