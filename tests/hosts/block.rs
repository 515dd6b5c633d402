//! The C entries under the VUMAT shim, for what a mock host cannot see.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::ptr::null;

use phasemat::host::ffi::status::{PHASEMAT_CUT, PHASEMAT_OK};
use phasemat::host::ffi::vumat::phasemat_vumat_single;
use phasemat::material::{Material, model_of};

use crate::common::{read_case, umat::Element};
use crate::heap::allocations;
use crate::tools::{self, last_error};

const POINTS: usize = 3;

/// The stress, the state and the two energies of a block of solids.
type Values = [Vec<f32>; 4];

struct Block {
    cmname: String,
    props: Vec<f32>,
    strain_inc: Vec<f32>,
    /// The old and the new temperature of all points.
    temperatures: [f32; 2],
    total_time: f64,
    old: Values,
}

impl Block {
    fn new(material: &Material) -> Self {
        Self {
            cmname: format!("{:80}", material.model().name),
            props: material.props().iter().map(|&it| it as f32).collect(),
            strain_inc: (0..6 * POINTS)
                .map(|i| if i < 3 * POINTS { 0.0 } else { 1e-3 * i as f32 })
                .collect(),
            temperatures: [1.0; 2],
            total_time: 1.0,
            old: [6, material.prepare().state_len, 1, 1].map(|columns| vec![0.0; columns * POINTS]),
        }
    }

    /// Integrates an increment into `new`, or else in place.
    #[rustfmt::skip]
    fn update(&mut self, new: Option<&mut Values>) -> c_int {
        let (nstatev, nprops) = ((self.old[1].len() / POINTS) as c_int, self.props.len() as c_int);
        let old = self.old.each_mut().map(|it| it.as_mut_ptr());
        let new = new.map_or(old, |new| new.each_mut().map(|it| it.as_mut_ptr()));
        let (ones, [start, end]) = ([1.0; POINTS], self.temperatures.map(|it| [it; POINTS]));
        // SAFETY: every array has its standard length.
        unsafe {
            phasemat_vumat_single(
                POINTS as c_int, 3, 3, nstatev, nprops, 0, 1.0, self.total_time, 1.0,
                self.cmname.as_ptr().cast(), null(), self.props.as_ptr(), ones.as_ptr(),
                self.strain_inc.as_mut_ptr(), start.as_ptr(), old[0], old[1], old[2], old[3],
                end.as_ptr(), new[0], new[1], new[2], new[3],
            )
        }
    }

    fn unset(&self) -> Values {
        self.old.each_ref().map(|it| vec![f32::NAN; it.len()])
    }
}

/// Holds a block for as many increments as it has points. The last is `point`, and the rest are virgin.
pub fn hold_last_point(point: &Element) {
    let model = model_of(&point.cmname).unwrap();
    let mut block = Block::new(&Material::from_props(model, &point.props).unwrap());
    block.strain_inc.fill(0.0);
    for (all, own) in block.old.iter_mut().zip([&point.stress, &point.statev]) {
        all.chunks_mut(POINTS).zip(own).for_each(|(column, &it)| column[POINTS - 1] = it as f32);
    }
    for _ in 0..POINTS {
        assert_eq!(block.update(None), PHASEMAT_OK);
        block.total_time += 1.0;
    }
}

#[test]
fn a_block_updates_in_place_and_without_allocating() {
    for material in tools::example_materials() {
        let mut block = Block::new(&material);
        assert_eq!(block.update(None), PHASEMAT_OK);
        let mut new = block.unset();
        assert_eq!(allocations(|| assert_eq!(block.update(Some(&mut new)), PHASEMAT_OK)), 0);
        assert_ne!(block.old, new);
        assert_eq!(block.update(None), PHASEMAT_OK);
        assert_eq!(block.old, new);
    }
}

#[test]
fn the_points_from_a_failed_one_keep_their_old_values() {
    for material in tools::example_materials() {
        let mut block = Block::new(&material);
        assert_eq!(block.update(None), PHASEMAT_OK);
        let [mut sound, mut failed] = [(); 2].map(|()| block.unset());
        assert_eq!(block.update(Some(&mut sound)), PHASEMAT_OK);
        block.strain_inc[1] = f32::NAN;
        assert_eq!(block.update(Some(&mut failed)), PHASEMAT_CUT);
        assert!(last_error().contains(", point 2 of its block, "), "{}", last_error());

        let [old, sound, failed] = [&block.old, &sound, &failed].map(|values| values.concat());
        for (index, value) in failed.iter().enumerate() {
            assert_eq!(*value, if index % POINTS == 0 { sound[index] } else { old[index] });
        }
    }
}

#[test]
fn a_point_s_result_depends_on_neither_its_place_nor_its_neighbours() {
    for material in tools::example_materials() {
        let (mut block, mut shifted) = (Block::new(&material), Block::new(&material));
        shifted.strain_inc.chunks_mut(POINTS).for_each(|column| {
            (column[0], column[2]) = (column[2], -column[0]);
        });
        for _ in 0..5 {
            assert_eq!([block.update(None), shifted.update(None)], [PHASEMAT_OK; 2]);
        }
        let [own, moved] = [&block, &shifted].map(|it| it.old.concat());
        assert!(own.chunks(POINTS).zip(moved.chunks(POINTS)).all(|(a, b)| a[1..] == [b[1], b[0]]));
    }
}

#[test]
fn a_block_that_cools_follows_the_umat_and_then_keeps_its_stress_in_single_precision() {
    for model in ["nphase", "trip", "propellant", "div", "mrp"] {
        let material = read_case(&format!("tests/stored/{model}-thermal.toml")).material;
        let (mut block, mut element) = (Block::new(&material), Element::new(&material));
        let first_point = |values: &[f32]| {
            values.iter().step_by(POINTS).map(|&it| it.into()).collect::<Vec<f64>>()
        };
        block.strain_inc.fill(0.0);
        (block.strain_inc[3 * POINTS], element.dstran[3]) = (1e-3, 2e-3);
        for temperature in (0..20_u8).map(|step| 70.0 - 2.5 * f32::from(step)) {
            block.temperatures = [temperature, temperature - 2.5];
            (element.temp, element.dtemp) = (temperature.into(), -2.5);
            assert!(block.update(None) == PHASEMAT_OK && element.umat());
        }
        // The two hosts order the last two shears differently.
        tools::assert_close(model, &first_point(&block.old[0])[..4], &element.stress[..4], 1e-4);
        if !material.prepare().model.traits().rate_dependent {
            (block.temperatures, block.strain_inc[3 * POINTS]) = ([20.0; 2], 0.0);
            (0..2000).for_each(|_| assert_eq!(block.update(None), PHASEMAT_OK));
            tools::assert_close(
                model,
                &first_point(&block.old[0])[..4],
                &element.stress[..4],
                1e-4,
            );
        }
    }
}
