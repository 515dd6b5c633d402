//! The behaviour of `card --host code-aster`, as far as it can be tested without code_aster.
//! `scripts/test-solvers` runs the real solver.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char};

use nalgebra::Rotation3;

use crate::common::umat::{Element, symbol};
use crate::common::{program, project, succeed};
use crate::tools::{self, MISES};

fn card(file: &str, host: &str, flags: &[&str]) -> (String, String) {
    let mut command = program();
    succeed(
        command.arg("card").arg(project(file)).args(["--host", host, "--name=Steel"]).args(flags),
    )
}

/// The material properties of a built behaviour, found as the loader of MGIS finds them.
fn properties(host: &str) -> Vec<String> {
    let folder = tools::workshop(host);
    let (source, log) = card("tests/materials/oblique.toml", host, &[]);
    assert_eq!(log, "");
    std::fs::write(folder.join("steel.c"), source).unwrap();
    let flags = ["-shared", "-fPIC", "steel.c", "-o", "libsteel.so"];
    succeed(tools::cc(&folder).args(flags).args(tools::link_arguments()));
    let library = folder.join("libsteel.so");
    // SAFETY: the types are those of MFront's generic interface.
    unsafe {
        let count = *symbol::<*const u16>(&library, "Steel_nMaterialProperties");
        let name = |index| {
            let names = symbol::<*const *const c_char>(&library, "Steel_MaterialProperties");
            CStr::from_ptr(*names.add(index)).to_string_lossy().into()
        };
        (0..count.into()).map(name).collect()
    }
}

#[test]
fn only_the_behaviour_for_code_aster_has_the_two_properties_that_it_needs() {
    assert_eq!(properties("code-aster"), ["Unused1", "Unused2"]);
    assert_eq!(properties("mgis"), [""; 0]);
}

#[test]
fn the_commands_suit_the_material() {
    let (plain, _) = card("tests/stored/nphase-softening.toml", "code-aster", &[]);
    let flags = ["--nlgeom", "--density=7.8e-9"];
    let (trip, log) = card("tests/stored/trip-thermal.toml", "code-aster", &flags);
    for part in [r#"SYME_MATR_TANG="OUI""#, r#""PETIT""#, " MFRONT=_F(", "\nV1 PEEQ\n"] {
        assert!(plain.contains(part) && !trip.contains(part), "{part}: {plain}");
    }
    for part in ["E=2.200000e5, NU=0.300000000", "RHO=7.8e-9", "GDEF_LOG", "MFRONT_FO", r#""NON""#]
    {
        assert!(trip.contains(part), "{part}: {trip}");
    }
    assert!(!log.contains("OpenGeoSys"), "{log}");
}

#[test]
fn the_build_command_has_the_name_of_the_file_only_if_that_is_plain() {
    let folder = tools::workshop("code-aster-names");
    for (file, shown) in [("dp-600.c", "dp-600.c"), ("a;b.c", "Steel.c"), ("-x.c", "Steel.c")] {
        let path = folder.join(file);
        card("tests/materials/oblique.toml", "code-aster", &["-o", path.to_str().unwrap()]);
        let text = std::fs::read_to_string(path).unwrap();
        assert!(text.contains(&format!("\ncc -shared -fPIC {shown} -o libSteel.so ")), "{text}");
    }
}

/// Its UMAT always has the name UMAT, and the fixed material axes in place of a rotation.
#[test]
fn its_call_of_the_umat_is_refused_with_the_way_to_the_behaviour() {
    for first in [&[][..], &[-4.0]] {
        let mut point = Element::raw("UMAT", &[first, &MISES].concat(), 40);
        point.drot = Rotation3::from_euler_angles(0.0, 0.0, 0.5).into_inner();
        assert!(!point.umat());
        assert!(tools::last_loaded_error().contains("`phasemat card --host code-aster`"));
    }
    assert!(!Element::raw("STEEL", &MISES, 40).shim().1.contains("code-aster"));
}
