//! A model's shortcut for plane stress, against its own update in three dimensions.

use phasemat::declare::Increment;
use phasemat::material::Material;
use phasemat::numerics::{Sym, Tangent};

use crate::common::{self, random::Random};
use crate::{assert_close, for_every_material};

const INCREMENTS: u32 = 300;
const ALIGNED: &str = "tests/reference/mrp-variational-prolate.toml";

/// Takes a sheet along a wavering path, and counts the increments that its shortcut answered.
fn shortcuts(material: &Material, random: &mut Random, size: f64) -> u32 {
    let prepared = material.prepare();
    let model = &prepared.model;
    let mut sheet = common::umat::Element::new(material).with_layout(2, 1);
    let (mut direction, mut count) = (random.strain(1.0, 0.0), 0);
    for step in 0..INCREMENTS + 20 {
        // The first increments take it well into flow.
        let size = if step < 20 { 1e-3 } else { size };
        direction += random.strain(0.02, 0.0);
        let mut strain = size * Sym([direction[0], direction[1], 0.0, direction[3], 0.0, 0.0]);
        let stress = Sym([sheet.stress[0], sheet.stress[1], 0.0, sheet.stress[2], 0.0, 0.0]);
        let increment = Increment { stress, strain, dt: 1e3 * size, temperature: sheet.temp };
        let (mut state, mut tangent) = (sheet.statev.clone(), Tangent::ZERO);
        if let Ok(end) =
            model.update_plane_stress(&increment, &mut state, Some(&mut tangent), &mut strain[2])
        {
            let (mut solid_state, mut solid_tangent) = (sheet.statev.clone(), Tangent::ZERO);
            let increment = Increment { strain, ..increment };
            let solid = model.update(&increment, &mut solid_state, Some(&mut solid_tangent));
            assert_close(&end.stress.0, &solid.unwrap().stress.0, 1e-8);
            assert_close(tangent.0.as_flattened(), solid_tangent.0.as_flattened(), 1e-5);
            assert_close(&state, &solid_state, 1e-6);
            count += u32::from(step >= 20 && end.stress[2].abs() <= 1e-10 * end.stress.norm());
        }
        (sheet.dstran, sheet.dtime) = (vec![strain[0], strain[1], 2.0 * strain[3]], increment.dt);
        assert!(sheet.umat());
    }
    count
}

#[test]
fn the_shortcut_gives_what_a_solid_gives_at_its_thickness_strain() {
    for_every_material(|material, random| {
        for size in [2e-6, 1e-4, 2e-3] {
            shortcuts(material, random, size);
        }
    });
}

#[test]
fn particles_that_lie_in_the_plane_take_the_shortcut_and_tilted_ones_do_not() {
    let text = std::fs::read_to_string(common::project(ALIGNED)).unwrap();
    let count = |axis: &str| {
        let material = common::material(&text.replace("[2.0, 1.0, 0.0]", axis));
        shortcuts(&material, &mut Random::new(1), 2e-6)
    };
    for axis in ["[2.0, 1.0, 0.0]", "[1.0, 0.0, 0.0]", "[0.0, 0.0, 1.0]"] {
        assert!(count(axis) >= INCREMENTS - 10, "{axis}");
    }
    assert_eq!(count("[2.0, 1.0, 0.5]"), 0);
}

#[test]
fn each_model_s_example_takes_the_shortcut_in_small_increments() {
    for model in crate::models() {
        for size in [2e-6, 1e-4] {
            let count = shortcuts(&common::material(model.example), &mut Random::new(1), size);
            assert!(count >= INCREMENTS - 10, "{count} for {} in {size}", model.name);
        }
    }
}
