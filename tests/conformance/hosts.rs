//! The entries of ANSYS and MGIS beside the UMAT, and what MGIS alone can ask for.

use phasemat::host::Layout;
use phasemat::material::Material;
use phasemat::numerics::all_finite;

use crate::common::hosts::{self, DENSITY, Host, LOADED, Reply};
use crate::common::umat::Element;
use crate::common::{self, random::Random};
use crate::{assert_close, for_every_material, random_increment, worked};

#[test]
fn every_entry_gives_the_numbers_of_the_umat_in_each_of_its_layouts() {
    for_every_material(compare_entries);
    let oblique = common::read_case("tests/materials/oblique.toml").material;
    compare_entries(&oblique, &mut Random::new(1));
}

fn compare_entries(material: &Material, random: &mut Random) {
    for (direct, shear) in Layout::KNOWN {
        let mut start = Element::new(material).with_layout(direct, shear);
        for _ in 0..3 {
            let (strain, dt) = random_increment(random);
            start.dstran.copy_from_slice(&strain.0[..direct + shear]);
            (start.dtime, start.dtemp) = (dt, random.uniform(-20.0, 20.0));
            let mut expected = start.clone();
            assert!(expected.umat());
            for host in [Host::Ansys, Host::Mgis].into_iter().filter(|it| it.has((direct, shear))) {
                let mut found = start.clone();
                found.host = host;
                assert!(found.umat());
                assert_close(&found.stress, &expected.stress, 1e-9);
                assert_close(&found.statev, &expected.statev, 1e-9);
                // Rounding moves a tangent that is made of differences by more than the stress.
                assert_close(&found.ddsdde, &expected.ddsdde, 1e-5);
                let [stored, plastic, creep] = expected.energies;
                assert_close(&found.energies, &[stored, plastic + creep, 0.0], 1e-9);
            }
            start = expected;
            start.temp += start.dtemp;
        }
    }
}

fn ask(start: &Element, wish: f64) -> (Element, Reply) {
    let mut end = start.clone();
    let reply = hosts::mgis(&mut end, wish, &LOADED, &|call| call());
    (end, reply)
}

#[test]
fn mgis_gets_the_stiffness_that_it_asks_for() {
    for_every_material(|material, random| {
        let start = worked(material, random);
        let elastic = |state: &[f64]| {
            let mut perturbed = start.clone();
            (perturbed.statev, perturbed.jstep[3]) = (state.to_vec(), 1);
            assert_eq!(perturbed.shim().0, 0);
            perturbed.ddsdde
        };
        let consistent = ask(&start, 4.0).0;
        for wish in -3..=4 {
            let (end, reply) = ask(&start, wish.into());
            assert!(reply.failure.is_none() && reply.sound.is_nan());
            assert_eq!(reply.is_untouched, wish < 0);
            assert_close(
                &end.stress,
                if wish < 0 { &start.stress } else { &consistent.stress },
                1e-12,
            );
            match wish {
                0 => assert!(end.ddsdde[1..].iter().all(|it| it.is_nan())),
                ..=2 => assert_close(&end.ddsdde, &elastic(&end.statev), 1e-14),
                _ => assert_eq!(end.ddsdde, consistent.ddsdde),
            }
        }
        let (end, reply) = ask(&start, 101.0);
        let modulus = (0..3).map(|axis| end.tangent(axis, axis)).fold(0.0, f64::max);
        assert_close(&[reply.sound], &[(modulus / DENSITY).sqrt()], 1e-14);
        assert!(all_finite(&end.ddsdde));
    });
}

#[test]
fn mgis_is_refused_an_unknown_wish_or_hypothesis_with_the_cause() {
    let start = Element::new(&crate::MATERIALS[0].1);
    for wish in [f64::NAN, -4.0, 5.0, 60.0, 2e5] {
        assert!(ask(&start, wish).1.failure.unwrap().1.contains("K[0] = "));
    }
    let (factor, cause) = ask(&start.with_layout(2, 2), 4.0).1.failure.unwrap();
    assert!(factor < 1.0 && cause.contains("layout = 22"), "{cause}");
}

#[test]
fn mgis_without_a_temperature_is_refused_only_where_that_matters() {
    for_every_material(|material, random| {
        let mut start = Element::new(material);
        start.set_strain(random.strain(0.05, 0.05));
        let at = |temp| {
            ask(
                &{
                    let mut it = start.clone();
                    it.temp = temp;
                    it
                },
                4.0,
            )
        };
        let ((cold, _), (hot, _), (unknown, reply)) = (at(20.0), at(70.0), at(f64::NAN));
        match reply.failure {
            Some((_, cause)) => assert!(cause.contains("passes none") && cold.stress != hot.stress),
            None => assert_eq!([&cold.stress, &hot.stress], [&unknown.stress; 2]),
        }
    });
}

#[test]
fn mgis_predicts_with_the_moduli_at_its_temperature() {
    for_every_material(|material, _| {
        let mut virgin = Element::new(material).with_layout(2, 1);
        (virgin.temp, virgin.dtime) = (150.0, 0.0);
        assert_close(&ask(&virgin, -1.0).0.ddsdde, &ask(&virgin, 4.0).0.ddsdde, 1e-6);
    });
}
