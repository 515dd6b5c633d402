//! A call that has no answer, from a host that takes no cutback, must not pass for a good one.

#![allow(unsafe_code)]

use std::ptr;

use phasemat::host::ffi::status::PHASEMAT_OK;
use phasemat::numerics::all_finite;

use crate::common;
use crate::common::hosts::LOADED;
use crate::common::umat::{Element, Entry, P, UMAT, symbol};
use crate::tools::{self, MISES};

/// The place of PNEWDT among the arguments.
const PNEWDT: usize = 28;

fn sound() -> Element {
    let mut point = Element::raw("DIV", &MISES, 40);
    point.dstran[0] = 0.01;
    point
}

/// A wrong material, an impossible state, and an increment that overflows.
fn failures() -> [Element; 3] {
    let [mut wrong, mut damaged, mut hopeless] = [sound(), sound(), sound()];
    (wrong.props[4], damaged.statev[0], hopeless.dstran[0]) = (-1.0, -0.05, 1e300);
    [wrong, damaged, hopeless]
}

fn is_void(values: &[f64]) -> bool {
    values.iter().all(|it| it.is_nan())
}

fn entry<R>(name: &str) -> Entry<R> {
    // SAFETY: the tests name only entries with the arguments of a UMAT.
    unsafe { symbol(&common::library(), name) }
}

#[test]
fn without_pnewdt_every_failure_gives_nan_and_keeps_the_state() {
    for name in ["umat_", "UMAT"] {
        for (start, is_lasting) in failures().into_iter().zip([true, true, false]) {
            let mut point = start.clone();
            tools::call_without::<()>(&mut point, entry(name), &[PNEWDT]);
            assert!(is_void(&point.stress) && point.statev == start.statev);
            assert!(if is_lasting { is_void(&point.ddsdde) } else { all_finite(&point.ddsdde) });
        }
    }
}

#[test]
fn a_host_that_takes_a_cutback_or_a_status_keeps_its_stress() {
    for start in failures() {
        let (mut cut, mut told) = (start.clone(), start.clone());
        assert!(!cut.umat());
        let status: i32 = tools::call_without(&mut told, entry("phasemat_umat"), &[PNEWDT]);
        assert_ne!(status, PHASEMAT_OK);
        for point in [cut, told] {
            assert!(point.stress == start.stress && all_finite(&point.ddsdde));
        }
    }
}

#[test]
fn a_wrong_material_in_a_second_increment_shows_that_pnewdt_is_ignored() {
    for (mut point, is_ignored) in failures().into_iter().zip([true, false, false]) {
        point.kinc = 2;
        assert!(!point.umat());
        assert_eq!(is_void(&point.stress), is_ignored);
    }
}

/// CalculiX would find the frequencies of the unit matrix, and finish.
#[test]
fn a_frequency_step_of_calculix_gets_no_stiffness_for_a_wrong_material() {
    let [wrong, ..] = failures();
    for (point, is_wrong) in [(wrong, true), (sound(), false)] {
        let mut point = point.named("@ABAQUS_PHASEMAT_UMAT@DIV");
        point.jstep = vec![1, 2, 0, 0];
        point.call(*UMAT);
        assert!(if is_wrong { is_void(&point.ddsdde) } else { all_finite(&point.ddsdde) });
    }
}

#[test]
fn only_a_failure_is_told_and_without_a_word_of_a_cut() {
    let Some(messages) = tools::standard_error_of(|| {
        let (mut point, mut expected) = (sound(), sound());
        tools::call_without(&mut point, *UMAT, &[PNEWDT]);
        assert!(expected.umat() && point.stress == expected.stress);
        for mut point in failures() {
            tools::call_without(&mut point, *UMAT, &[PNEWDT]);
        }
    }) else {
        return;
    };
    let [wrong, damaged, hopeless] = messages.lines().collect::<Vec<_>>()[..] else {
        panic!("{messages}")
    };
    assert!(wrong.contains("matrix.young = -1") && damaged.contains("STATEV(1)"), "{messages}");
    assert!(hopeless.ends_with("the host takes no cutback, so the stress is NaN"), "{messages}");
}

/// The stress that `usermat_` gives a link of this point's material.
#[rustfmt::skip]
fn stress_in_ansys(mut point: Element, has_keycut: bool, mut isubst: i32, mut hrmflg: f64) -> f64 {
    fn at<T>(value: &mut T) -> P {
        ptr::from_mut(value).cast()
    }
    point.props.insert(0, 4.0);
    let (mut keycut, mut one, mut zero, mut tangent) = (0, 1, 0, 0.0);
    let mut lengths = [point.statev.len(), point.props.len()].map(|it| it as i32);
    let ([nstatev, nprop], one, no) = (lengths.each_mut().map(at), at(&mut one), ptr::null_mut());
    let keycut = if has_keycut { at(&mut keycut) } else { no };
    let [stress, state, strain, props] =
        [&mut point.stress, &mut point.statev, &mut point.dstran, &mut point.props]
            .map(|it| it.as_mut_ptr().cast());
    // SAFETY: every argument is null or has its standard length.
    unsafe {
        (LOADED.usermat)(
            one, one, one, one, one, one, at(&mut isubst), keycut, one, at(&mut zero), one, nstatev,
            nprop, no, at(&mut point.dtime), no, no, stress, state, at(&mut tangent), no, no, no, no,
            strain, no, props, no, no, no, no, no, no, no, no, at(&mut hrmflg), no, no, no, no, no,
        );
    }
    point.stress[0]
}

#[test]
fn ansys_gets_nan_where_it_does_not_bisect() {
    for (point, is_wrong) in failures().into_iter().zip([true, false, false]) {
        assert_eq!(stress_in_ansys(point.clone(), true, 1, 0.0), 0.0);
        assert!(stress_in_ansys(point.clone(), false, 1, 0.0).is_nan());
        assert_eq!(stress_in_ansys(point, true, 2, 0.0).is_nan(), is_wrong);
    }
}

/// ANSYS's template tests `nint(hrmflg)`. The stress is that of linear hardening in closed form.
#[test]
fn only_a_flag_that_rounds_to_other_than_zero_means_a_harmonic_analysis() {
    let expected = (200.0 + 1000.0 * 0.01) / (1.0 + 1000.0 / 2e5);
    for trace in [0.0, 1e-310, -1e-20, 0.49, -0.49, f64::NAN] {
        let stress = stress_in_ansys(sound(), false, 2, trace);
        tools::assert_close("the stress", &[stress], &[expected], 1e-9);
    }
    for flag in [0.5, 0.999, 1.0, -1.0, 2.0] {
        assert!(stress_in_ansys(sound(), true, 1, flag).is_nan());
        assert!(tools::last_loaded_error().contains("a harmonic analysis is not supported"));
    }
}
