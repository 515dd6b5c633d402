//! Fibres, platelets and thin layers, against independent references and the rule of mixtures.

use approx::assert_relative_eq;

use super::support::{
    ELASTIC, Trial, ceramic, checked, design, image, nphase, perfect, run_file, solve,
};

const STRETCH: &str = "[[step]]\nincrements = 1\ne33 = 0.001\n";

/// The heads of these files say where their values come from.
#[test]
fn each_reference_is_met_within_its_tolerance_and_its_estimate() {
    for name in [
        "aligned-fibres",
        "hard-fibres",
        "oblique-fibres",
        "platelets",
        "section",
        "spheroid-calculix",
        "tensor",
        "turned-layers",
    ] {
        checked(name);
    }
}

/// With one Poisson's ratio, phases that run along the load obey the rule of mixtures.
#[test]
fn images_of_fibres_and_layers_obey_the_rule_of_mixtures() {
    for (name, stress) in [
        ("fibre-image", 0.0005 * (0.75 * 3000.0 + 0.25 * 72000.0)),
        ("image-fibres", 0.001 * (23.0 * 3000.0 + 13.0 * 72000.0) / 36.0),
        ("image-thin-layer", 0.001 * (0.75 * 70000.0 + 0.25 * 420000.0)),
        ("image-smoothed", 0.734375 * 105.0 / (1.0 + 500.0 / 70000.0) + 0.265625 * 4000.0),
    ] {
        let (cell, messages) = run_file(&format!("faults/{name}"), &[]);
        println!("{name}: {} for {stress}; {messages}", cell.last("s11"));
        assert_relative_eq!(cell.last("s11"), stress, max_relative = 0.03);
    }
}

#[test]
fn fibres_of_any_width_and_contrast_obey_it_too() {
    for (width, youngs) in [
        (2.0, [3e3, 7e4]),
        (3.0, [3e3, 7e4]),
        (7.0, [1e3, 1e6]),
        (7.0, [7e4, 3e3]),
        (15.0, [7e4, 2e4]),
    ] {
        let is_fibre = |[x, y, _]: [f64; 3]| (x - 9.8).hypot(y - 10.1) < 0.5 * width;
        let (file, fraction) = image([21, 20, 1], is_fibre);
        let phases =
            [(1.0 - fraction, youngs[0], 0.3, ELASTIC), (fraction, youngs[1], 0.3, ELASTIC)];
        // The shear makes the load a transverse one, for which the image is smoothed and corrected.
        let sheared = format!("{STRETCH}e12 = 0.004\n");
        let cell = Trial::with_image(&nphase("matrix", &phases), &sheared, &file).run(&[]).0;
        let mixed = (1.0 - fraction) * youngs[0] + fraction * youngs[1];
        assert_relative_eq!(cell.last("s33"), 0.001 * mixed, max_relative = 0.01);
    }
}

#[test]
fn a_weak_layer_of_one_voxel_slides_at_its_own_strength() {
    let (file, fraction) = image([8, 8, 8], |[_, y, _]| y < 1.0);
    let phases =
        [(1.0 - fraction, 2e5, 0.3, &*perfect(400.0)), (fraction, 2e5, 0.3, &*perfect(100.0))];
    let shear = "[[step]]\nincrements = 3\ne12 = 0.01\n";
    let (cell, messages) = Trial::with_image(&nphase("matrix", &phases), shear, &file).run(&[]);
    assert_relative_eq!(cell.last("s12"), 100.0 / 3_f64.sqrt(), max_relative = 2e-3);
    assert!(!messages.contains("warning"), "{messages}");
}

#[test]
fn a_crack_through_the_image_carries_nothing() {
    assert!(run_file("faults/image-smoothed-crack", &[]).0.peak("s11") < 1e-3);
    // Askew, a crack has to part the corners of the voxels too.
    for width in 2..=6 {
        let (file, fraction) = image([24, 24, 1], |[x, y, _]| (x + y) % 24.0 < f64::from(width));
        let material = ceramic(fraction, "'sphere'").replace("400000", "0");
        let pull = "[[step]]\nincrements = 1\ne11 = 0.001\ne22 = 0.001\ne12 = 0.001\n";
        let cell = Trial::with_image(&material, pull, &file).run(&[]).0;
        assert!(cell.peak("s11") < 0.05, "{width}: {}", cell.peak("s11"));
    }
}

#[test]
fn without_a_matrix_the_order_of_an_images_phases_does_not_matter() {
    let is_island = |[x, y, _]: [f64; 3]| (x - 12.0).hypot(y - 12.0) < 7.5;
    let [(file, fraction), (inverse, _)] =
        [true, false].map(|inside| image([24, 24, 1], |it| is_island(it) == inside));
    let [soft, hard] =
        [(1.0 - fraction, 7e4, 0.3, &*perfect(100.0)), (fraction, 2e5, 0.3, &*perfect(900.0))];
    let stresses = [([soft, hard], file), ([hard, soft], inverse)].map(|(phases, file)| {
        let pull = "[[step]]\nincrements = 2\ne11 = 0.01\n";
        Trial::with_image(&nphase("upper", &phases), pull, &file).run(&[]).0.last("s11")
    });
    assert_relative_eq!(stresses[0], stresses[1], max_relative = 1e-5);
}

#[test]
fn the_phases_stresses_add_up_where_voxels_are_corrected() {
    let material =
        nphase("matrix", &[(0.9, 7e4, 0.3, &perfect(100.0)), (0.1, 2e5, 0.2, &perfect(300.0))]);
    let fibre = "resolution = 16\nbox = [1, 1, 2]\nspheroids = [[0, 0, 0, 0.23, 2, 4, 0.2, 0, 1]]";
    let cell = solve(&material, "[[step]]\nincrements = 2\ne33 = 0.02\n", fibre);
    let part = |phase| cell.last(&format!("FRACTION_{phase}")) * cell.last(&format!("S33_{phase}"));
    assert_relative_eq!(part(1) + part(2), cell.last("s33"), max_relative = 1e-6);
    assert!(cell.last("PEEQ_2") > 0.0);
}

/// The counts are (6/π) f (1 + gap)³ max(a², 1/a), and at least 30.
#[test]
fn the_defaults_fit_the_shape() {
    for (fraction, aspect, cell, count, counts) in [
        (0.16, 2.0, "", 30, [32; 3]),
        (0.1, 5.0, "", 30, [56; 3]),
        (0.16, 20.0, "", 163, [128; 3]),
        (0.16, 20.0, "gap = 0", 123, [128; 3]),
        (0.16, 20.0, "box = [3, 1, 1]", 30, [168, 56, 56]),
        (0.2, 0.01, "", 51, [128; 3]),
    ] {
        let shape = format!("'spheroid'\naspect = {aspect}\norientation = [1, 0, 0]");
        let design = design(&ceramic(fraction, &shape), cell);
        assert_eq!(design.counts(), counts, "{aspect}");
        assert!(format!("{design:?}").contains(&format!("count: {count},")), "{design:?}");
    }
}

#[test]
fn too_few_particles_are_refused_with_a_count_that_works() {
    for (shape, count) in [
        ("aspect = 10\norientation = [1, 0, 0]", 8),
        ("aspect = 0.05\norientation = [0, 0, 1]", 1),
        ("aspect = 3\norientation = { tensor = [0.5, 0.3, 0.2, 0, 0, 0] }", 2),
    ] {
        let material = ceramic(0.15, &format!("'spheroid'\n{shape}"));
        let trial =
            |count| Trial::new(&material, STRETCH, &format!("resolution = 8\nparticles = {count}"));
        let message = crate::common::fail(&mut trial(count).command());
        assert!(message.contains("cell.particles"), "{message}");
        trial(message.trim().rsplit_once("use ").unwrap().1.parse().unwrap()).run(&[]);
    }
}

#[test]
fn a_tensor_of_one_axis_stiffens_that_axis_of_the_load() {
    let tensor =
        "'spheroid'\naspect = 4\norientation = { tensor = [0, 1, 0, 0, 0, 0], slack = 0.3 }";
    let swell = "[[step]]\nincrements = 1\ne11 = 1e-4\ne22 = 1e-4\ne33 = 1e-4\n";
    let cell = "particles = 8\nresolution = 24\nturn = 'random'";
    let (cell, messages) = Trial::new(&ceramic(0.1, tensor), swell, cell).run(&[]);
    assert!(cell.last("S22_2") > 1.2 * cell.last("S11_2").max(cell.last("S33_2")));
    assert!(cell.last("model_s11").is_nan() && messages.contains("not compared"), "{messages}");
}
