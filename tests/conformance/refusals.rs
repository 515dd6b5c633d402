//! Wrong input gives the refusal or the cut, and leaves the point as it was.

use phasemat::declare::walk::Path;
use phasemat::host::ffi::status::{PHASEMAT_CUT, PHASEMAT_OK, PHASEMAT_REFUSED};
use phasemat::numerics::all_finite;

use crate::common::hosts::Host;
use crate::common::umat::Element;
use crate::{kept, through_every_entry, worked};

/// Makes a call that must end with `status`, and returns its message.
#[track_caller]
fn assert_declined(mut element: Element, status: i32) -> String {
    let (before, energies) = (kept(&element), element.energies);
    element.ddsdde.fill(f64::NAN);
    let (found, message) = element.shim();
    assert_eq!(found, status, "{message}\n{element:?}");
    assert_eq!((kept(&element), element.energies), (before, energies));
    assert!(0.0 < element.pnewdt && element.pnewdt < 1.0 && all_finite(&element.ddsdde));
    message
}

#[test]
fn a_constant_out_of_range_is_named_by_position_and_key() {
    through_every_entry(|material, random| {
        let start = worked(material, random);
        material.for_each_slot(|slot| {
            let outside = match slot.quantity {
                Some(quantity) => [quantity.range.low - 0.5, quantity.range.high + 0.5],
                // The temperature of a row may be any finite number.
                None if matches!(slot.path, Path::Item(..)) => [f64::NEG_INFINITY; 2],
                None => [-1.0, start.props[slot.index] + 0.5],
            };
            for value in [f64::NAN, f64::INFINITY].into_iter().chain(outside) {
                let mut damaged = start.clone();
                damaged.props[slot.index] = value;
                let message = assert_declined(damaged, PHASEMAT_REFUSED);
                let opening =
                    format!("{}: PROPS({}), {} = ", start.subject(), slot.index + 1, slot.path);
                assert!(message.starts_with(&opening) && message.contains("must"), "{message}");
            }
        });
    });
}

#[test]
fn short_or_long_props_and_short_state_are_refused() {
    through_every_entry(|material, random| {
        let start = worked(material, random);
        for length in 0..start.props.len() {
            let mut short = start.clone();
            short.props.truncate(length);
            assert!(
                assert_declined(short, PHASEMAT_REFUSED)
                    .contains(&format!("NPROPS is only {length}"))
            );
        }
        let mut long = start.clone();
        long.props.push(1.0);
        assert!(assert_declined(long, PHASEMAT_REFUSED).contains("one too many"));
        for length in [0, start.statev.len() - 1] {
            let mut short = start.clone();
            short.statev.truncate(length);
            assert!(
                assert_declined(short, PHASEMAT_REFUSED)
                    .contains(&format!("at least {}", start.statev.len()))
            );
        }
    });
}

#[test]
fn nan_in_any_input_asks_for_a_cut() {
    through_every_entry(|material, random| {
        let start = worked(material, random);
        for poison in [f64::NAN, f64::NEG_INFINITY] {
            // To MGIS a temperature of NaN is none, which is no fault.
            let scalars = if start.host == Host::Mgis && poison.is_nan() { 1 } else { 2 };
            for index in 0..start.statev.len() + 12 + scalars {
                let mut it = start.clone();
                let arrays = it.stress.iter_mut().chain(&mut it.dstran).chain(&mut it.statev);
                *arrays.chain([&mut it.dtime, &mut it.temp]).nth(index).unwrap() = poison;
                assert_declined(it, PHASEMAT_CUT);
            }
        }
    });
}

/// Values that a slip of the hand, a shifted line or a foreign restart file puts anywhere.
const STRAYS: [f64; 12] =
    [0.0, 1.0, 2.0, 3.0, -1.0, 0.5, 0.499_999_999_999, 17.0, 1e-300, 1e-12, 1e12, 1e300];

#[test]
fn random_damage_gives_a_finite_answer_or_changes_nothing() {
    through_every_entry(|material, random| {
        let start = worked(material, random);
        for _ in 0..300 {
            let mut damaged = start.clone();
            for _ in 0..random.0.usize(1..4) {
                let values = match random.0.u8(..6) {
                    0 => &mut damaged.statev,
                    1 => &mut damaged.dstran,
                    _ => &mut damaged.props,
                };
                let index = random.0.usize(..values.len());
                values[index] = STRAYS[random.0.usize(..STRAYS.len())];
            }
            let mut end = damaged.clone();
            match end.shim() {
                (PHASEMAT_OK, _) => {
                    assert!(all_finite(&[&end.stress[..], &end.statev, &end.ddsdde].concat()))
                }
                (status, _) => {
                    assert!(!assert_declined(damaged, status).contains("internal fault"), "{end:?}")
                }
            }
        }
    });
}
