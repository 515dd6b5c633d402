//! DDSDDE against central differences of the stress.

use phasemat::numerics::Sym;

use crate::common::umat::Element;
use crate::common::{distance, largest};
use crate::{
    assert_close, for_every_material, random_increment, shorten, through_every_entry, worked,
};

/// The six columns, then two isochoric directions, whose response a large bulk modulus would hide.
const DIRECTIONS: [[f64; 6]; 8] = [
    [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [0.0, 1.0, 0.0, 0.0, 0.0, 0.0],
    [0.0, 0.0, 1.0, 0.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 1.0, 0.0],
    [0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
    [1.0, -1.0, 0.0, 0.0, 0.0, 0.0],
    [0.0, 1.0, -1.0, 0.0, 0.0, 0.0],
];

fn predicted(end: &Element, direction: &[f64; 6]) -> [f64; 6] {
    std::array::from_fn(|row| {
        (0..6).map(|column| end.tangent(row, column) * direction[column]).sum()
    })
}

/// The error of the prediction, and the disagreement of the one-sided differences.
fn compare(start: &Element, end: &Element, direction: &[f64; 6], step: f64) -> (f64, f64) {
    let difference = |step: f64| {
        let mut probe = start.clone();
        probe.dstran.iter_mut().zip(direction).for_each(|(strain, share)| *strain += step * share);
        assert!(probe.umat());
        step.recip() * (Sym::read(&probe.stress) - Sym::read(&end.stress))
    };
    let (forward, backward) = (difference(step), difference(-step));
    (
        distance(&(0.5 * (forward + backward)).0, &predicted(end, direction)),
        distance(&forward.0, &backward.0),
    )
}

#[test]
fn the_tangent_is_the_derivative_of_the_update() {
    through_every_entry(|material, random| {
        let (mut checked, mut kinks) = (0, 0);
        for _ in 0..6 {
            let mut start = Element::new(material);
            for _ in 0..12 {
                let (strain, dt) = random_increment(random);
                start.set_strain(strain);
                start.dtime = dt;
                let mut end = start.clone();
                assert!(end.umat());
                let isochoric = largest(
                    DIRECTIONS[3..]
                        .iter()
                        .map(|it| predicted(&end, it))
                        .collect::<Vec<_>>()
                        .as_flattened(),
                );
                for (index, direction) in DIRECTIONS.iter().enumerate() {
                    let scale = if index < 3 { largest(&end.ddsdde) } else { isochoric };
                    let comparisons =
                        [1e-6, 1e-7, 1e-8].map(|step| compare(&start, &end, direction, step));
                    let (error, jump) =
                        comparisons.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                    if error <= 1e-5 * scale {
                        checked += 1;
                    } else {
                        assert!(
                            jump > error,
                            "off by {:e} along {direction:?} from {start:?}",
                            error / scale
                        );
                        kinks += 1;
                    }
                }
                start = end;
            }
        }
        assert!(20 * kinks < checked, "{kinks} kinks against {checked} smooth directions");
    });
}

#[test]
fn a_tangent_that_is_declared_symmetric_is_so() {
    through_every_entry(|material, random| {
        let mut element = worked(material, random);
        let traits = material.prepare().model.traits();
        if traits.rate_dependent {
            shorten(&mut element);
            assert!(element.umat());
        }
        let transposed: Vec<_> =
            (0..36).map(|entry| element.tangent(entry / 6, entry % 6)).collect();
        if traits.symmetric {
            assert_close(&transposed, &element.ddsdde, 1e-9);
        }
    });
}

#[test]
fn only_abaqus_under_nlgeom_gets_the_kirchhoff_term() {
    for_every_material(|material, random| {
        let mut plain = worked(material, random);
        let mut finite = plain.clone();
        finite.jstep[2] = 1;
        let mut unknown_host = finite.clone();
        let mut calculix =
            finite.clone().named(&format!("@ABAQUSNL_PHASEMAT_UMAT@{}", material.model().name));
        assert_eq!([plain.shim().0, finite.shim().0, calculix.shim().0], [0; 3]);
        assert!(unknown_host.umat());
        assert_eq!((&unknown_host.ddsdde, &calculix.ddsdde), (&plain.ddsdde, &plain.ddsdde));
        let term = |entry: usize| if entry < 18 { plain.stress[entry % 6] } else { 0.0 };
        let expected: Vec<_> = (0..36).map(|entry| plain.ddsdde[entry] + term(entry)).collect();
        assert_close(&finite.ddsdde, &expected, 1e-14);
    });
}

#[test]
fn a_perturbation_is_elastic_and_leaves_the_state() {
    for_every_material(|material, random| {
        let start = worked(material, random);
        let mut perturbed = Element::clone(&start);
        perturbed.jstep[3] = 1;
        perturbed.stress.fill(0.0);
        perturbed.set_strain(random.strain(1e4, 1.0));
        assert_eq!(perturbed.shim().0, 0);
        assert_eq!((&perturbed.statev, perturbed.energies), (&start.statev, start.energies));
        assert_eq!(
            perturbed.ddsdde,
            material.prepare().model.stiffness(&start.statev).0.as_flattened()
        );
        assert_close(
            &perturbed.stress,
            &predicted(&perturbed, &Sym::read(&perturbed.dstran).0),
            1e-12,
        );

        // That stiffness is the one with which a virgin point answers a small, sudden strain.
        let mut virgin = Element::new(material);
        virgin.dtime = 0.0;
        let (strain, stiffness) = (
            random.strain(1e-7, 0.05),
            material.prepare().stiffness_at(&virgin.statev, virgin.temp),
        );
        let stress = virgin.strain(strain);
        assert_close(&stress.0, &stiffness.apply(strain).0, 1e-6);
        assert_close(&virgin.ddsdde, stiffness.0.as_flattened(), 1e-6);
        assert_close(&virgin.energies, &[0.5 * stress.dot(strain), 0.0, 0.0], 1e-6);
    });
}
