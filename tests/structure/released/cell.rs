//! All that was public in `cell` when the version was last 0.1.0.

use std::fmt::{Debug, Display};

use phasemat::cell::geometry::{Arrangement, Built, Constituent, Design};
use phasemat::cell::{Law, Microstructure};
use phasemat::lab::Goal;
use phasemat::lab::path::History;
use phasemat::material::{KeyError, Material};
use phasemat::numerics::{FlowLaw, Moduli, Sym};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::cell::{Cell, Composite, Creep, Deviation, Effort, Ensemble, Experiment,
            Increment, Law, Local, Means, Microstructure, Moment, PhaseMeans, Strength, Trouble,
            Voxel, memory};
        let _: fn(&Microstructure, &[Law<'_>]) -> Cell = Cell::new;
        let _: fn(&mut Cell, &Increment<'_>) -> Result<f64, Trouble> = Cell::attempt;
        let _: fn(&mut Cell) = Cell::reject;
        let _: fn(&mut Cell) -> Means = Cell::accept;
        let _: fn(&mut Cell) -> Vec<Local> = Cell::locals;
        let _: fn(&Cell) -> Effort = Cell::effort;
        implements!(Cell: Send + Sync);
        fn build_composite<'m>() {
            readable!(Composite<'m> { constituents: Vec<Constituent>, may_be_granular: bool });
        }
        call!(['m] Composite::of: (material: &'m Material) -> Result<Composite<'m>, KeyError>);
        call!(['m] Composite::usual_arrangement: (it: &Composite<'m>) -> Arrangement);
        call!(['m] Composite::laws: (it: &Composite<'m>, dt: f64, origin: f64, temperature: f64)
            -> Result<Vec<Law<'m>>, KeyError>);
        implements!(Composite<'static>: Clone + Debug + Send + Sync);
        literal!(Creep { sensitivity: f64, strain: f64 });
        implements!(Creep: Copy + Debug + Send + Sync);
        readable!(Deviation { component: usize, time: f64 });
        let _: fn(&mut Deviation, f64, &[f64], &[f64]) = Deviation::add;
        let _: fn(&Deviation) -> f64 = Deviation::percent;
        implements!(Deviation: Copy + Debug + Default + Send + Sync);
        literal!(Effort { steps: u64, evaluations: u64, transforms: u64 });
        implements!(Effort: Copy + Debug + Default + Eq + Send + Sync);
        let _: fn(&mut Ensemble, usize, &[f64]) -> (Vec<f64>, Vec<f64>) = Ensemble::add;
        implements!(Ensemble: Clone + Debug + Default + Send + Sync);
        fn build_experiment<'m>() {
            readable!(Experiment<'m> { composite: Composite<'m> });
        }
        call!(['m] Experiment::new: (material: &'m Material, history: History)
            -> Result<Experiment<'m>, KeyError>);
        call!(['m] Experiment::is_adiabatic: (it: &Experiment<'m>) -> bool);
        call!(['m] Experiment::build: (it: &Experiment<'m>, design: &Design) -> Result<Built,
            KeyError>);
        call!(['m, E: From<KeyError>] Experiment::follow::<E>: (it: &Experiment<'m>,
            microstructure: &Microstructure, record: impl FnMut(&Moment, &mut Cell) -> Result<(),
            E>) -> Result<Effort, E>);
        implements!(Experiment<'static>: Send + Sync);
        fn build_increment<'a>() {
            literal!(Increment { goals: [Goal; 6], laws: &'a [Law<'a>], sequel: Option<f64> });
        }
        implements!(Increment<'static>: Copy + Debug + Send + Sync);
        fn build_law<'p>() {
            literal!(Law { moduli: Moduli, kinematic: f64, strength: Option<Strength<'p>>,
                thermal_strain: f64 });
        }
        let _: Law<'_> = Law::VOID;
        call!(Law::is_void: (it: &Law<'_>) -> bool);
        implements!(Law<'static>: Copy + Debug + Send + Sync);
        literal!(Local { stress: [f32; 6], plastic_strain: [f32; 6], peeq: f32 });
        implements!(Local: Copy + Debug + Default + Send + Sync);
        literal!(Means { strain: Sym, stress: Sym, phases: Vec<PhaseMeans> });
        implements!(Means: Clone + Debug + Default + PartialEq + Send + Sync);
        literal!(Microstructure { resolution: usize, voxels: Vec<Voxel>, has_matrix: bool });
        let _: fn(&Microstructure, usize) -> Vec<f64> = Microstructure::fractions;
        implements!(Microstructure: Clone + Debug + PartialEq + Send + Sync);
        literal!(Moment { time: f64, temperature: f64, heating: Option<f64>, prescribed: [bool; 6],
            means: Means });
        implements!(Moment: Clone + Debug + Send + Sync);
        literal!(PhaseMeans { fraction: f64, stress: Sym, peeq: f64, fluctuation: f64 });
        let _: fn(&PhaseMeans, &[PhaseMeans]) -> bool = PhaseMeans::ripples_among;
        implements!(PhaseMeans: Copy + Debug + Default + PartialEq + Send + Sync);
        fn build_strength<'p>() {
            literal!(Strength { hardening: FlowLaw<'p>, has_kinks: bool, creep: Option<Creep> });
        }
        implements!(Strength<'static>: Copy + Debug + Send + Sync);
        variants!(Trouble: Collapse | NoEquilibrium);
        implements!(Trouble: Copy + Debug + Display + Eq + Send + Sync + std::error::Error);
        literal!(Voxel { host: u8, guest: u8, share: f32 });
        const_call!(Voxel::whole: (phase: u8) -> Voxel);
        let _: fn(u8, u8, f64) -> Voxel = Voxel::cut;
        let _: fn(Voxel, usize) -> f32 = Voxel::share_of;
        implements!(Voxel: Copy + Debug + PartialEq + Send + Sync);
        let _: fn(usize) -> f64 = memory;
    }
    {
        use phasemat::cell::geometry::{Arrangement, Built, Constituent, Design, Shape, Sphere};
        variants!(Arrangement: Spheres(..) | Layers(..) | Image(..) | Particles { .. } |
            Grains(..));
        let _: fn(Vec<Sphere>) -> Arrangement = Arrangement::Spheres;
        let _: fn(usize) -> Arrangement = Arrangement::Layers;
        let _: fn(Vec<u8>) -> Arrangement = Arrangement::Image;
        literal!(Arrangement::Particles { count: usize, gap: Option<f64> });
        let _: fn(usize) -> Arrangement = Arrangement::Grains;
        let _: fn(&Arrangement) -> bool = Arrangement::is_random;
        implements!(Arrangement: Clone + Debug + PartialEq + Send + Sync);
        literal!(Built { microstructure: Microstructure, packings: Vec<f64>,
            warnings: Vec<String> });
        implements!(Built: Clone + Debug + Send + Sync);
        literal!(Constituent { fraction: f64, shape: Option<Shape>,
            axes: Option<nalgebra::Matrix3<f64>> });
        implements!(Constituent: Copy + Debug + Send + Sync);
        literal!(Design { resolution: usize, arrangement: Arrangement, seed: u64 });
        let _: fn(&Design, &[Constituent], &[Law<'_>]) -> Result<Built, KeyError> = Design::build;
        implements!(Design: Clone + Debug + PartialEq + Send + Sync);
        variants!(Shape: Spheroid(..) | Drilled | Crossed);
        let _: fn(f64) -> Shape = Shape::Spheroid;
        let _: Shape = Shape::SPHERE;
        implements!(Shape: Copy + Debug + PartialEq + Send + Sync);
        literal!(Sphere { centre: [f64; 3], radius: f64, phase: u8 });
        implements!(Sphere: Copy + Debug + PartialEq + Send + Sync);
    }
}
