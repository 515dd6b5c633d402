//! Microstructures that are drawn at random.

use approx::assert_relative_eq;
use phasemat::cell::Rve;

use super::support::{build, ceramic, nphase, perfect};

/// The share of phase 2 that is still phase 2 so many voxels further along each axis.
fn persistence(Rve { counts: [n, ..], voxels, .. }: &Rve, step: usize) -> [f32; 3] {
    let share = |index: usize| voxels[index].share_of(1);
    [n * n, *n, 1].map(|stride| {
        let further = |index: usize| {
            index - index / stride % n * stride + (index / stride + step) % n * stride
        };
        let both: f32 = (0..voxels.len()).map(|index| share(index) * share(further(index))).sum();
        both / (0..voxels.len()).map(share).sum::<f32>()
    })
}

/// Particles that overlapped would lose some of their volume.
#[test]
fn particles_of_every_shape_fill_their_fraction() {
    for (fraction, shape) in [
        (0.55, "'sphere'"),
        (0.3, "'spheroid'\naspect = 3\norientation = 'random'"),
        (0.2, "'spheroid'\naspect = 0.3\norientation = 'random'"),
        (0.3, "'drilled'\norientation = 'random'"),
        (0.3, "'crossed'\norientation = 'random'"),
        (0.3, "'crossed'\norientation = [1, 0, 0]\nsecond_axis = [0, 1, 0]"),
    ] {
        let built = build(&ceramic(fraction, shape), "resolution = 40");
        assert_relative_eq!(built.rve.fractions(2)[1], fraction, epsilon = 3e-4);
        assert_eq!(built.warnings, [""; 0], "{shape}");
    }
}

#[test]
fn the_usual_gap_gives_way_to_particles_that_need_the_room() {
    let built = build(&ceramic(0.5, "'sphere'"), "particles = 1");
    assert!(built.warnings[0].contains("fit only with a gap of 0.008"), "{:?}", built.warnings);
}

#[test]
fn aligned_fibres_lie_along_their_axis() {
    let fibres = ceramic(0.1, "'spheroid'\naspect = 4\norientation = [0, 2, 0]");
    let [x, y, z] = persistence(&build(&fibres, "resolution = 32").rve, 4);
    assert!(y > 0.55 && x < 0.15 && z < 0.15, "{x} {y} {z}");
}

#[test]
fn one_sphere_has_the_packing_of_a_cubic_lattice() {
    let built = build(&ceramic(0.2, "'sphere'"), "particles = 1");
    assert_relative_eq!(
        built.packings[0],
        (std::f64::consts::PI / 6.0 - 0.2) / 0.8,
        epsilon = 1e-12
    );
}

#[test]
fn no_spheres_come_nearer_than_the_gap() {
    // Each coating reaches half way to the nearest neighbour.
    let least = 0.2 * (1.35_f64.powi(3) - 1.0) / 0.8;
    let packing = build(&ceramic(0.2, "'sphere'"), "gap = 0.35\nresolution = 8").packings[0];
    assert!(least <= packing && packing < 1.15 * least, "{packing}");
}

#[test]
fn grains_have_the_fractions_of_their_phases() {
    let law = perfect(100.0);
    let phases = [0.55, 0.0, 0.3, 0.15].map(|fraction| (fraction, 2e5, 0.3, &*law));
    for seed in 1..4 {
        let built =
            build(&nphase("self_consistent", &phases), &format!("resolution = 16\nseed = {seed}"));
        assert!(built.rve.matrix.is_none());
        for (found, phase) in built.rve.fractions(4).into_iter().zip(phases) {
            assert_relative_eq!(found, phase.0, epsilon = 0.005);
        }
    }
}

/// These sums are our own. They hold a seed to its geometry, on any machine and in any release.
#[test]
fn a_seed_keeps_its_geometry() {
    let checksum = |material: &str, cell: &str| {
        let voxels = build(material, cell).rve.voxels;
        (0..).zip(voxels).filter(|it| it.1.share_of(1) > 0.5).map(|it| it.0).sum::<u64>()
    };
    let fibres = ceramic(0.2, "'spheroid'\naspect = 2\norientation = 'random'");
    let grains = nphase("upper", &[(0.6, 2e5, 0.3, &perfect(1.0)), (0.4, 2e5, 0.3, &perfect(2.0))]);
    // At this resolution the fibres have the widest band of cut voxels, whatever their shape.
    let seeded = |seed| checksum(&fibres, &format!("resolution = 44\nseed = {seed}"));
    let sums = [seeded(1), seeded(2), checksum(&grains, "")];
    assert_eq!(sums, [734_221_597, 740_490_104, 239_050_919]);
}
