//! Materials of PROPS version 2 while the temperature changes: their derivatives, their heat, and what
//! must stay as it is at any temperature.

use phasemat::material::{Material, Value};
use phasemat::numerics::Sym;

use crate::common::random::Random;
use crate::common::umat::Element;
use crate::common::{distance, largest};
use crate::{MATERIALS, assert_close, for_every_material, models, random_increment};

/// JSTEP(2) of a transient coupled step.
const COUPLED: i32 = 72;

/// Runs a check on each such material, both as one that gives off its heat and as one that keeps it.
fn for_every_thermal_material(check: impl Fn(&Material, &mut Random)) {
    for model in models() {
        let is_its = |material: &Material| material.model().name == model.name;
        assert!(MATERIALS.iter().any(|(_, it)| is_its(it) && it.is_thermal()), "{}", model.name);
    }
    for_every_material(|material, random| {
        if material.is_thermal() {
            // A capacity at which a strain of 1% heats by a degree or two.
            let mut probe = Element::new(material);
            let capacity = 0.005 * probe.strain(random.strain(0.02, 0.0)).mises();
            for capacity in [None, Some(capacity)] {
                check(&with_heat(material, capacity), random);
            }
        }
    });
}

fn with_heat(material: &Material, capacity: Option<f64>) -> Material {
    let Value::Table(mut keys) = material.to_keys() else { unreachable!("keys are a table") };
    let heat = [("fraction", Some(0.7)), ("capacity", capacity)].into_iter();
    let heat = heat.filter_map(|(key, value)| Some((key.into(), Value::Number(value?))));
    keys.retain(|(key, _)| key != "heat");
    keys.push(("heat".into(), Value::Table(heat.collect())));
    Material::from_keys(&Value::Table(keys), &|_| ()).unwrap()
}

/// Sets the next increment of a random path in strain and temperature.
fn load(element: &mut Element, random: &mut Random) {
    let (strain, dt) = random_increment(random);
    let count = element.dstran.len();
    element.dstran.copy_from_slice(&strain.0[..count]);
    element.dtime = dt;
    element.temp += element.dtemp;
    element.dtemp = random.log_uniform(0.1, 8.0) * if random.0.bool() { 1.0 } else { -1.0 };
}

/// The stress, and after it RPL.
fn outputs(element: &Element) -> Vec<f64> {
    [&element.stress[..], &element.heat[..1]].concat()
}

/// Whether derivatives of the stress and of RPL match central differences; false at a kink.
#[track_caller]
fn matches(
    start: &Element,
    predicted: &[f64],
    scales: [f64; 2],
    steps: [f64; 3],
    nudge: impl Fn(&mut Element, f64),
) -> bool {
    let at = |step: f64| {
        let mut probe = start.clone();
        nudge(&mut probe, step);
        assert_eq!(probe.shim().0, 0);
        outputs(&probe)
    };
    let (centre, count) = (at(0.0), start.stress.len());
    let relative = |a: &[f64], b: &[f64]| {
        let heat = (a[count] - b[count]).abs();
        (distance(&a[..count], &b[..count]) / scales[0]).max(if heat > 0.0 {
            heat / scales[1]
        } else {
            0.0
        })
    };
    let comparisons = steps.map(|step| {
        let [forward, backward] = [step, -step].map(|step| {
            at(step).iter().zip(&centre).map(|(a, b)| (a - b) / step).collect::<Vec<_>>()
        });
        let mean: Vec<_> = forward.iter().zip(&backward).map(|(a, b)| 0.5 * (a + b)).collect();
        (relative(&mean, predicted), relative(&forward, &backward))
    });
    let (error, jump) = comparisons.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!(error <= 1e-4 || jump > error, "off by {error:e} from {start:?}");
    error <= 1e-4
}

#[test]
fn ddsdde_ddsddt_drplde_and_drpldt_are_the_derivatives_of_the_update() {
    for_every_thermal_material(|material, random| {
        let mut smooth = Vec::new();
        for (ndi, nshr) in [(3, 3), (2, 1), (3, 1)] {
            let mut start = Element::new(material).with_layout(ndi, nshr);
            start.jstep[1] = COUPLED;
            for _ in 0..5 {
                load(&mut start, random);
                let mut end = start.clone();
                assert_eq!(end.shim().0, 0);
                let (count, power) = (ndi + nshr, end.heat[0]);
                for column in 0..count {
                    let predicted =
                        [&end.ddsdde[column * count..][..count], &[end.drplde[column]]].concat();
                    let scales = [largest(&end.ddsdde), largest(&end.drplde)];
                    let strain = |it: &mut Element, step| it.dstran[column] += step;
                    smooth.push(matches(&start, &predicted, scales, [1e-6, 1e-7, 1e-8], strain));
                }
                // A change below a thousandth per degree counts as that much.
                let scales = [
                    largest(&end.ddsddt).max(1e-3 * largest(&end.stress)),
                    end.heat[1].abs().max(1e-3 * power),
                ];
                let predicted = [&end.ddsddt[..], &end.heat[1..]].concat();
                smooth.push(matches(&start, &predicted, scales, [1e-2, 1e-3, 1e-4], |it, step| {
                    it.dtemp += step
                }));
                start = end;
            }
        }
        let kinks = smooth.iter().filter(|&&it| !it).count();
        assert!(20 * kinks < smooth.len(), "{kinks} kinks in {} directions", smooth.len());
    });
}

#[test]
fn the_heat_is_its_share_of_the_dissipation_and_is_given_or_kept() {
    for_every_thermal_material(|material, random| {
        let heating = material.prepare().state_names().iter().position(|it| it == "HEATING");
        let (mut element, mut given) = (Element::new(material), 0.0);
        for _ in 0..20 {
            load(&mut element, random);
            assert!(element.umat());
            given += element.heat[0] * element.dtime;
        }
        let heat = 0.7 * (element.energies[1] + element.energies[2]);
        assert!(heat > 0.0);
        if let Some(index) = heating {
            let Some(&mut Value::Number(capacity)) = material.to_keys().at_mut("heat.capacity")
            else {
                unreachable!("an adiabatic material has a capacity")
            };
            assert_close(&[capacity * element.statev[index], given], &[heat, 0.0], 1e-12);
        } else {
            assert_close(&[given], &[heat], 1e-12);
        }
    });
}

#[test]
fn calculix_which_passes_only_the_end_temperature_gets_the_same() {
    for_every_thermal_material(|material, random| {
        let mut abaqus = Element::new(material);
        let mut calculix =
            abaqus.clone().named(&format!("@ABAQUS_PHASEMAT_UMAT@{}", material.model().name));
        assert!(abaqus.umat() && calculix.umat());
        for _ in 0..10 {
            load(&mut abaqus, random);
            (calculix.dstran, calculix.dtime) = (abaqus.dstran.clone(), abaqus.dtime);
            calculix.temp = abaqus.temp + abaqus.dtemp;
            assert!(abaqus.umat() && calculix.umat());
            assert_eq!((&calculix.stress, &calculix.statev), (&abaqus.stress, &abaqus.statev));
        }
    });
}

#[test]
fn a_point_that_turns_as_it_warms_gets_the_turned_stress() {
    for_every_thermal_material(|material, random| {
        let mut still = Element::new(material);
        for _ in 0..4 {
            load(&mut still, random);
            assert!(still.umat());
        }
        load(&mut still, random);
        let (mut turned, rotation, strain) =
            (still.clone(), random.rotation(), random.strain(1e-3, 0.05));
        turned.turn(rotation);
        let expected = still.strain(strain).rotated(&rotation);
        assert_close(&turned.strain(strain.rotated(&rotation)).0, &expected.0, 1e-7);
    });
}

#[test]
fn the_answer_is_the_same_when_the_cache_is_full() {
    for_every_thermal_material(|material, random| {
        let end = |prepared: &phasemat::declare::Prepared| {
            let (mut point, mut random) =
                (phasemat::lab::Point::new(prepared), Random(random.0.clone()));
            for temperature in [20.0, 25.0, 22.0] {
                let loading =
                    phasemat::lab::Loading::solid(random.strain(0.01, 0.05), 1.0, temperature);
                point.advance_from(&point.clone(), &loading).unwrap();
            }
            (point.stress, point.state)
        };
        let mut lent = (Sym::ZERO, Vec::new());
        material.model().lend(material.props(), &mut |it| lent = end(it)).unwrap();
        assert_eq!(lent, end(&material.prepare()));
    });
}
