//! Each element layout against a solid whose other components the test itself constrains.

use nalgebra::{DMatrix, DVector};

use crate::common::hosts::HOST;
use crate::common::largest;
use crate::common::umat::Element;
use crate::{assert_close, shorten, through_every_entry};

/// NDI, the components that the element has, and those that are free of stress.
const LAYOUTS: [(usize, &[usize], &[usize]); 6] = [
    (3, &[0, 1, 2, 3], &[]),
    (2, &[0, 1, 3], &[2, 4, 5]),
    (2, &[0, 1], &[2, 3, 4, 5]),
    (1, &[0, 3, 4], &[1, 2, 5]),
    (1, &[0, 3], &[1, 2, 4, 5]),
    (1, &[0], &[1, 2, 3, 4, 5]),
];

fn block(solid: &Element, rows: &[usize], columns: &[usize]) -> DMatrix<f64> {
    DMatrix::from_fn(rows.len(), columns.len(), |i, j| solid.tangent(rows[i], columns[j]))
}

fn pick(values: &[f64], components: &[usize]) -> DVector<f64> {
    DVector::from_iterator(components.len(), components.iter().map(|&i| values[i]))
}

/// Damped Newton on the solid's free strains, from an increment that keeps the volume.
fn constrained(mut start: Element, free: &[usize]) -> Element {
    let lateral: Vec<_> = free.iter().filter(|&&i| i < 3).collect();
    let swelling: f64 = start.dstran[..3].iter().sum();
    lateral.iter().for_each(|&&i| start.dstran[i] = -swelling / lateral.len() as f64);
    let (mut best, mut step) = (f64::INFINITY, DVector::zeros(free.len()));
    for _ in 0..200 {
        let mut end = start.clone();
        free.iter().zip(&step).for_each(|(&i, change)| end.dstran[i] -= change);
        assert!(end.umat());
        let residual = pick(&end.stress, free);
        if residual.norm() <= 1e-9 * largest(&end.stress) {
            return end;
        }
        if residual.norm() < best {
            best = residual.norm();
            start.dstran.clone_from(&end.dstran);
            step = block(&end, free, free).lu().solve(&residual).unwrap();
        } else {
            step *= 0.5;
        }
    }
    panic!("the test's own iteration stopped at a residual of {best:e}");
}

#[test]
fn each_layout_equals_the_constrained_solid() {
    through_every_entry(|material, random| {
        for (ndi, given, free) in LAYOUTS {
            if !HOST.get().has((ndi, given.len() - ndi)) {
                continue;
            }
            let mut element = Element::new(material).with_layout(ndi, given.len() - ndi);
            let mut solid = Element::new(material);
            for _ in 0..8 {
                let size = random.log_uniform(1e-3, 2e-2);
                let strain = random.strain(size, 0.05);
                element.dstran = given.iter().map(|&component| strain[component]).collect();
                element.dtime = 1.0;
                // Within a divided increment, only the element keeps its other stresses at zero.
                if material.prepare().model.traits().rate_dependent && !free.is_empty() {
                    assert!(element.umat(), "{element:?}");
                    shorten(&mut element);
                }
                // Both start alike, but the solid keeps the stresses that the element has no room for.
                solid.statev.clone_from(&element.statev);
                solid.dstran.fill(0.0);
                solid.dtime = element.dtime;
                free.iter().for_each(|&component| solid.stress[component] = 0.0);
                for (slot, &component) in given.iter().enumerate() {
                    solid.dstran[component] = element.dstran[slot];
                    solid.stress[component] = element.stress[slot];
                }
                assert!(element.umat(), "{element:?}");
                solid = constrained(solid, free);
                assert_close(&element.stress, pick(&solid.stress, given).as_slice(), 1e-7);
                for (found, expected) in element.statev.iter().zip(&solid.statev) {
                    assert!(
                        (found - expected).abs()
                            <= 1e-6 * (expected.abs() + largest(&solid.stress).min(1.0)),
                        "{element:?}\n{solid:?}"
                    );
                }
                let mut condensed = block(&solid, given, given);
                if !free.is_empty() {
                    condensed -= block(&solid, given, free)
                        * block(&solid, free, free)
                            .lu()
                            .solve(&block(&solid, free, given))
                            .unwrap();
                }
                // A truss of a perfectly plastic material has no stiffness to measure errors by.
                let error = crate::common::distance(&element.ddsdde, condensed.as_slice());
                assert!(
                    error <= 1e-5 * condensed.amax().max(solid.tangent(3, 3).abs()),
                    "{element:?}\n{condensed}"
                );
            }
        }
    });
}
