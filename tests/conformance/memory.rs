//! Outputs are all set, nothing else is written, and nothing is allocated.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use phasemat::numerics::all_finite;

use crate::common::hosts::{self, Entries, Host, Mgis, Usermat};
use crate::common::umat::{Element, Entry, UMAT, invoke};
use crate::{for_every_material, kept, random_increment, through_every_entry, worked};

/// A sound call in each layout, then one of each kind that fails.
fn sound_and_failing(material: &phasemat::material::Material) -> Vec<Element> {
    let layouts = phasemat::host::Layout::KNOWN.into_iter().chain([(3, 2)]);
    let mut calls: Vec<_> =
        layouts.map(|(ndi, nshr)| Element::new(material).with_layout(ndi, nshr)).collect();
    calls.iter_mut().for_each(|call| call.dstran[0] = 0.005);
    let damages: [fn(&mut Element); 4] = [
        |it| it.dstran[1] = f64::NAN,
        |it| it.props.truncate(3),
        |it| it.statev.clear(),
        |it| it.cmname[0] = b'?',
    ];
    for damage in damages {
        calls.push(calls[0].clone());
        damage(calls.last_mut().unwrap());
    }
    calls
}

#[test]
fn outputs_prefilled_with_nan_come_back_finite() {
    for_every_material(|material, _| {
        for mut call in sound_and_failing(material) {
            for output in [
                &mut call.ddsdde[..],
                &mut call.ddsddt,
                &mut call.drplde,
                &mut call.heat,
                &mut call.energies,
            ] {
                output.fill(f64::NAN);
            }
            call.shim();
            assert!(
                all_finite(
                    &[&call.ddsdde[..], &call.ddsddt, &call.drplde, &call.heat, &call.energies]
                        .concat()
                ),
                "{call:?}"
            );
        }
    });
}

#[test]
fn guard_words_and_inputs_stay_intact() {
    const GUARD: u64 = 0x7ff8_dead_7ff8_beef;
    const MARGIN: usize = 64;
    /// STRESS to DRPLDT, and PNEWDT.
    const OUTPUTS: [usize; 11] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 27];
    for_every_material(|material, _| {
        for mut call in sound_and_failing(material) {
            // A scalar KSTEP: the guard behind it would read as NLGEOM and as a perturbation.
            call.jstep.truncate(1);
            let arguments = call.arguments();
            let mut blocks =
                arguments.map(|(_, length)| vec![GUARD; 2 * MARGIN + length.div_ceil(8)]);
            // SAFETY: each block has room for its argument behind the margin.
            let fill = |(block, (source, length)): (&mut Vec<u64>, (*mut _, usize))| unsafe {
                block[MARGIN..].as_mut_ptr().cast::<std::ffi::c_void>().copy_from(source, length);
            };
            blocks.iter_mut().zip(arguments).for_each(fill);
            let before = blocks.clone();
            // SAFETY: the blocks hold the arguments.
            unsafe {
                invoke(*UMAT, &blocks.each_mut().map(|block| block[MARGIN..].as_mut_ptr().cast()))
            };
            for (index, (block, before)) in blocks.iter().zip(&before).enumerate() {
                let mut guards = block[..MARGIN].iter().chain(&block[block.len() - MARGIN..]);
                assert!(
                    guards.all(|&word| word == GUARD),
                    "a guard of argument {} changed",
                    index + 1
                );
                assert!(OUTPUTS.contains(&index) || block == before, "input {} changed", index + 1);
            }
            // Had a guard been read, the answers would differ.
            call.umat();
            let inner = |index: usize| &blocks[index][MARGIN..blocks[index].len() - MARGIN];
            assert_eq!([inner(0), inner(1)].concat(), kept(&call));
        }
    });
}

#[test]
fn spare_state_variables_and_padded_props_change_nothing() {
    through_every_entry(|material, random| {
        let mut exact = worked(material, random);
        let mut roomy = exact.clone();
        roomy.statev.extend([f64::NAN, 7.0]);
        roomy.props.extend([0.0; 5]);
        assert!(exact.umat() && roomy.umat());
        assert_eq!(
            kept(&roomy),
            [kept(&exact), vec![f64::NAN.to_bits(), 7_f64.to_bits()]].concat()
        );
    });
}

#[test]
fn a_call_fits_the_small_stack_of_a_hosts_thread() {
    through_every_entry(|material, _| {
        // Padding makes the constants new to the cache, so the call also prepares the material.
        let mut element = Element::new(material).with_layout(2, 1);
        element.props.extend([0.0; 3]);
        element.dstran[0] = 0.02;
        let thread = std::thread::Builder::new().stack_size(256 << 10);
        // A long hold after a quick strain has the shortest substeps.
        let calls = move || {
            element.dtime = 1e-3;
            let is_loaded = element.umat();
            (element.dstran[0], element.dtime) = (0.0, 1e6);
            is_loaded && element.umat()
        };
        assert!(thread.spawn(calls).unwrap().join().unwrap());
    });
}

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: it only counts, and leaves the work to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn an_update_allocates_nothing() {
    // A loaded library has its own allocator, so this test calls the copy that is linked in.
    // SAFETY: the two types differ only in what the pointers point to.
    let linked: Entry =
        unsafe { std::mem::transmute(phasemat::host::ffi::umat::umat_ as *const ()) };
    assert_eq!(allocations(|| drop(std::hint::black_box(Box::new(1)))), 1);
    for_every_material(|material, random| {
        // The first call fills the cache. When that is full, every call prepares the material.
        Element::new(material).call(linked);
        assert_eq!(
            allocations(|| material.model().lend(material.props(), &mut |_| ()).unwrap()),
            0
        );
        for (ndi, nshr) in [(3, 3), (2, 1)] {
            let mut element = Element::new(material).with_layout(ndi, nshr);
            for index in 0..20 {
                let (strain, dt) = random_increment(random);
                element.dstran.copy_from_slice(&strain.0[..ndi + nshr]);
                (element.dtime, element.drot) =
                    (if index == 19 { f64::NAN } else { dt }, random.rotation());
                element.dtemp = f64::from(index % 7);
                assert_eq!(allocations(|| element.call(linked)), 0);
            }
        }
    });
}

#[test]
fn an_update_for_ansys_or_mgis_allocates_nothing() {
    use phasemat::host::ffi::{ansys::USERMAT, mgis::phasemat_mgis};

    // SAFETY: the types differ only in what the pointers point to.
    let linked = unsafe {
        Entries {
            usermat: std::mem::transmute::<*const (), Usermat>(USERMAT as *const ()),
            mgis: std::mem::transmute::<*const (), Mgis>(phasemat_mgis as *const ()),
        }
    };
    crate::check_through(&[Host::Ansys, Host::Mgis], |material, random| {
        let mut element = Element::new(material).with_layout(2, 1);
        hosts::call(&mut element, &linked, &|call| call());
        for dt in [1.0, 10.0, f64::NAN] {
            element.dstran.copy_from_slice(&random.strain(0.01, 0.05).0[..3]);
            element.dtime = dt;
            let cut = hosts::call(&mut element, &linked, &|call| assert_eq!(allocations(call), 0));
            assert_eq!(cut == Some(crate::common::umat::FAILED), dt.is_nan());
        }
    });
}
