//! PROPELLANT against its paper, against closed forms, and on paths that no test machine follows.

mod contact;
mod exact;
mod limits;
mod paper;
mod random;
mod refusals;

use phasemat::declare::Refusal;
use phasemat::lab::{Loading, Point};
use phasemat::material::Material;
use phasemat::numerics::Sym;

const POROSITY: usize = 0;
const PARTICLES: usize = 1;
const MATRIX: usize = 2;
const MATRIX_STRAIN: usize = 3;
const VISCOUS_STRAIN: usize = 4;
const VISCOUS_VOLUME: usize = 5;
const BACK_11: usize = 6;

/// New values for some keys.
type Changes<'a> = &'a [(&'a str, f64)];

/// What turns the paper's back stress (ii) into its (i).
const SET_I: Changes = &[("back_stress.modulus_exponent", 0.3), ("back_stress.recovery", 5.0)];

/// The paper's material with the back stress (ii), and these changes.
fn try_material(changes: Changes) -> Result<Material, Refusal> {
    let paper = crate::common::read_case("examples/propellant/tension.toml").material;
    let (mut props, mut changed) = (paper.props().to_vec(), 0);
    paper.for_each_slot(|slot| {
        if let Some((_, value)) = changes.iter().find(|(key, _)| *key == slot.path.to_string()) {
            props[slot.index] = *value;
            changed += 1;
        }
    });
    assert_eq!(changed, changes.len(), "a key of {changes:?} does not exist");
    Material::from_props(paper.model(), &props)
}

fn material(changes: Changes) -> Material {
    try_material(changes).unwrap()
}

fn dilatation(volume: f64) -> [f64; 6] {
    (volume / 3.0 * Sym::IDENTITY).0
}

/// The point after one increment of strain.
fn strained<'m>(start: &Point<'m>, strain: [f64; 6], dt: f64) -> Point<'m> {
    let mut end = start.clone();
    end.advance_from(start, &Loading::solid(Sym(strain), dt, 0.0)).unwrap();
    end
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    let error = (value / expected - 1.0).abs();
    assert!(error <= tolerance, "{value} differs from {expected} by {error:e}, relatively");
}
