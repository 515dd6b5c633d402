//! All that was public in `lab` when the version was last 0.1.0.

use std::fmt::{Debug, Display};

use phasemat::declare::{Prepared, Range};
use phasemat::host::Layout;
use phasemat::lab::Driver;
use phasemat::lab::calibration::prepare::Specimen;
use phasemat::lab::calibration::{Mode, Need, Record, Remark, Test};
use phasemat::material::{KeyError, Material};
use phasemat::models::mrp::Problem;
use phasemat::numerics::{Failure, Sym, Tangent};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::lab::{Driver, Goal, Loading, Outcome, Point};
        fn build_driver<'m>() {
            readable!(Driver<'m> { point: Point<'m>, strain: Sym });
        }
        call!(['m] Driver::new: (material: &'m Prepared<'m>) -> Driver<'m>);
        call!(['m] Driver::at_temperature: (material: &'m Prepared<'m>, temperature: f64)
            -> Driver<'m>);
        call!(['m] Driver::temperature: (it: &Driver<'m>) -> f64);
        call!(['m] Driver::load_to: (it: &mut Driver<'m>, goals: [Goal; 6], dt: f64,
            temperature: f64) -> Result<(), Failure>);
        call!(['m] Driver::deform: (it: &mut Driver<'m>, start: &nalgebra::Matrix3<f64>,
            end: &nalgebra::Matrix3<f64>, dt: f64, temperature: f64) -> Result<(), Failure>);
        implements!(Driver<'static>: Clone + Send + Sync);
        variants!(Goal: Strain(..) | Stress(..));
        let _: fn(f64) -> Goal = Goal::Strain;
        let _: fn(f64) -> Goal = Goal::Stress;
        let _: fn(Goal) -> [Goal; 6] = Goal::uniaxial;
        implements!(Goal: Copy + Debug + PartialEq + Send + Sync);
        literal!(Loading { layout: Layout, strain: Sym, dt: f64, temperature: f64,
            rotation: nalgebra::Matrix3<f64> });
        let _: fn(Sym, f64, f64) -> Loading = Loading::solid;
        implements!(Loading: Copy + Debug + Send + Sync);
        literal!(Outcome { strain: Sym, tangent: Tangent });
        implements!(Outcome: Copy + Debug + Send + Sync);
        fn build_point<'m>() {
            literal!(Point { material: &'m Prepared<'m>, stress: Sym, state: Vec<f64> });
        }
        call!(['m] Point::new: (material: &'m Prepared<'m>) -> Point<'m>);
        call!(['m] Point::advance_from: (it: &mut Point<'m>, start: &Point<'m>, loading: &Loading)
            -> Result<Outcome, Failure>);
        implements!(Point<'static>: Clone + Send + Sync);
    }
    {
        use phasemat::lab::calibration::{Channel, Comparison, Conditions, Constant, Control, Doubt,
            Effort, Estimate, Fit, FitError, Flaw, Free, Measure, Mode, Need, Needs, Observed,
            Progress, Record, Remark, Rival, Search, Signal, Space, Stall, Test, Watcher, digits,
            fit, flaws, search};
        literal!(Channel { signal: Signal, rows: Vec<usize>, values: Vec<f64>, peak: f64 });
        implements!(Channel: Clone + Debug + Send + Sync);
        literal!(Comparison { response: Vec<f64>, misfit: f64, step_error: Option<f64> });
        implements!(Comparison: Clone + Debug + Send + Sync);
        literal!(Conditions { rate_dependent: bool, rate: Option<f64>, temperature: f64,
            control: Control, weight: f64, refinement: usize });
        implements!(Conditions: Copy + Debug + Send + Sync);
        readable!(Constant { key: String, start: f64, free: bool });
        implements!(Constant: Clone + Debug + Send + Sync);
        variants!(Control: Strain | Stress);
        implements!(Control: Copy + Debug + Eq + Send + Sync);
        variants!(Doubt: Bound(..) | NoEffect(..) | Entangled(..) | Loose(..));
        let _: fn(usize) -> Doubt = Doubt::Bound;
        let _: fn(usize) -> Doubt = Doubt::NoEffect;
        let _: fn(Vec<usize>) -> Doubt = Doubt::Entangled;
        let _: fn(usize) -> Doubt = Doubt::Loose;
        implements!(Doubt: Clone + Debug + Eq + Send + Sync);
        literal!(Effort { max_iterations: usize, starts: Option<usize> });
        implements!(Effort: Copy + Debug + Send + Sync);
        literal!(Estimate { constant: Constant, value: f64, error: Option<f64> });
        implements!(Estimate: Clone + Debug + Send + Sync);
        literal!(Fit { material: Material, estimates: Vec<Estimate>,
            comparisons: Vec<Vec<Comparison>>, doubts: Vec<Doubt>, iterations: usize,
            converged: bool });
        implements!(Fit: Clone + Debug + Send + Sync);
        variants!(FitError: Refused(..) | Stalled { .. } | TooFewValues { .. });
        let _: fn(KeyError) -> FitError = FitError::Refused;
        literal!(FitError::Stalled { test: usize, stall: Stall });
        literal!(FitError::TooFewValues { values: usize, unknowns: usize });
        implements!(FitError: Clone + Debug + Display + From<KeyError> + Send + Sync +
            std::error::Error);
        variants!(Flaw: Collapsed(..) | RanAway(..) | Slope { .. } | ProofStress { .. } | Falls {
            .. });
        let _: fn(usize) -> Flaw = Flaw::Collapsed;
        let _: fn(usize) -> Flaw = Flaw::RanAway;
        literal!(Flaw::Slope { test: usize, measured: f64, computed: f64 });
        literal!(Flaw::ProofStress { test: usize, measured: f64, computed: f64 });
        literal!(Flaw::Falls { test: usize, strain: f64 });
        implements!(Flaw: Copy + Debug + PartialEq + Send + Sync);
        literal!(Free { pattern: String, low: Option<f64>, high: Option<f64> });
        implements!(Free: Clone + Debug + Default + PartialEq + Send + Sync);
        variants!(Measure: True | Engineering);
        let _: fn(Measure) -> &'static str = Measure::name;
        implements!(Measure: Copy + Debug + Eq + Send + Sync);
        literal!(Mode::Torsion { bore: f64 });
        let _ = Mode::Uniaxial;
        let _ = Mode::PlaneStrain;
        let _ = Mode::Equibiaxial;
        let _ = Mode::Shear;
        let _: fn(Mode) -> &'static str = Mode::name;
        let _: fn(Mode) -> bool = Mode::shears;
        let _: fn(Mode, &Prepared<'_>) -> f64 = Mode::elastic_slope;
        implements!(Mode: Copy + Debug + Default + PartialEq + Send + Sync);
        literal!(Need { reason: String, setting: &'static str, value: String });
        call!(Need::new: (setting: &'static str, value: impl ToString, reason: impl Into<String>)
            -> Need);
        implements!(Need: Clone + Debug + PartialEq + Send + Sync);
        implements!(Needs: From<Need>);
        let _: fn(Vec<Need>) -> Needs = Needs;
        implements!(Needs: Clone + Debug + Display + From<Need> + Send + Sync + std::error::Error);
        literal!(Observed { name: String, index: usize, values: Vec<Option<f64>> });
        implements!(Observed: Clone + Debug + PartialEq + Send + Sync);
        literal!(Progress { done: usize, starts: usize, misfit: f64 });
        implements!(Progress: Copy + Debug + Send + Sync);
        literal!(Record { time: Option<Vec<f64>>, strain: Vec<f64>, strain_measure: Measure,
            stress: Option<Vec<f64>>, stress_measure: Measure, states: Vec<Observed>,
            simulated: bool });
        let _: fn(&mut Record, usize) = Record::truncate;
        let _: fn(&mut Record, usize) = Record::skip;
        let _: fn(&Record) -> Option<usize> = Record::impossible_strain;
        let _: fn(&Record) -> Option<f64> = Record::strain_offset;
        let _: fn(&Record) -> Option<f64> = Record::initial_slope;
        let _: fn(&Record) -> Option<f64> = Record::elastic_slope;
        let _: fn(&mut Record, f64, f64) = Record::change_slope;
        let _: fn(&Record) -> Option<usize> = Record::fracture;
        let _: fn(&Record) -> Option<usize> = Record::necking;
        let _: fn(&Record) -> bool = Record::mostly_holds;
        let _: fn(&Record) -> bool = Record::looks_like_creep;
        implements!(Record: Clone + Debug + PartialEq + Send + Sync);
        variants!(Remark: Note(..) | Warning(..));
        let _: fn(String) -> Remark = Remark::Note;
        let _: fn(String) -> Remark = Remark::Warning;
        implements!(Remark: Clone + Debug + Display + PartialEq + Send + Sync);
        literal!(Rival { misfit: f64, values: Vec<(usize, f64)> });
        implements!(Rival: Clone + Debug + Send + Sync);
        literal!(Search { fit: Fit, misfit: f64, starts: usize, as_good: usize,
            rivals: Vec<Rival> });
        implements!(Search: Clone + Debug + Send + Sync);
        variants!(Signal: Stress | Strain | State(..));
        let _: fn(usize, String) -> Signal = Signal::State;
        let _: fn(&Signal) -> &str = Signal::name;
        implements!(Signal: Clone + Debug + PartialEq + Send + Sync);
        let _: fn(&Material, &[Free], f64) -> Result<Space, KeyError> = Space::new;
        let _: fn(&Space) -> &Material = Space::material;
        let _: fn(&Space) -> &[Constant] = Space::constants;
        implements!(Space: Clone + Debug + Send + Sync);
        implements!(Stall: Copy + Debug + Display + Send + Sync + std::error::Error);
        let _: fn(Record, Conditions) -> Result<Test, &'static str> = Test::new;
        let _: fn(Record, Conditions, Mode) -> Result<Test, &'static str> = Test::in_mode;
        let _: fn(&Test) -> &Record = Test::record;
        let _: fn(&Test) -> &[Channel] = Test::channels;
        let _: fn(&Test) -> Mode = Test::mode;
        let _: fn(&Test) -> Control = Test::control;
        let _: fn(&Test) -> f64 = Test::weight;
        let _: fn(&Test) -> usize = Test::increments;
        let _: fn(&Test, &Prepared<'_>) -> Result<Vec<Vec<f64>>, Stall> = Test::respond;
        implements!(Test: Clone + Debug + Send + Sync);
        fn same_watcher<'a>() {
            let _: fn(Watcher<'a>) -> &'a dyn Fn(usize, f64) = |it| it;
        }
        let _: fn(f64, usize) -> String = digits;
        let _: fn(&Space, &[Test], usize, Watcher<'_>) -> Result<Fit, FitError> = fit;
        let _: fn(&Fit, &[Specimen]) -> Vec<Flaw> = flaws;
        let _: fn(&Space, &[Test], Effort, &(dyn Fn(Progress) + Sync)) -> Result<Search, FitError> =
            search;
    }
    {
        use phasemat::lab::calibration::prepare::{Choices, Gauge, Logged, Sign, Specimen, Straight,
            Subject, count_as_compression};
        literal!(Choices { lines: [Option<usize>; 2], times: [Option<f64>; 2], sign: Option<Sign>,
            keep_toe: bool, keep_zero: bool, correct_slope: bool, keep_ending: bool,
            keep_necking: bool, max_strain: Option<f64>,
            control: Option<phasemat::lab::calibration::Control>, rate: Option<f64>,
            temperature: Option<f64>, weight: Option<f64> });
        implements!(Choices: Clone + Debug + Default + Send + Sync);
        literal!(Gauge { name: String, setting: String, strain: Option<Vec<f64>> });
        implements!(Gauge: Clone + Debug + Send + Sync);
        literal!(Logged { record: Record, lines: Vec<usize>, remarks: Vec<Remark>, mode: Mode,
            stress_unit: Option<&'static str>, assumed_units: Vec<&'static str>,
            compression: Option<String>, thinning: bool, gauges: Vec<Gauge> });
        implements!(Logged: Clone + Debug + Send + Sync);
        variants!(Sign: Tension | Compression | Keep);
        implements!(Sign: Copy + Debug + Eq + Send + Sync);
        literal!(Specimen { test: Test, remarks: Vec<Remark>, whole: Record, first: usize,
            straight: Option<Straight>, stress_unit: Option<&'static str>,
            peak_stress: Option<f64> });
        let _: fn(Logged, &Choices, &Subject<'_>) -> anyhow::Result<Specimen> = Specimen::prepare;
        implements!(Specimen: Clone + Debug + Send + Sync);
        literal!(Straight { rows: std::ops::Range<usize>, slope: f64, foot: f64, foot_error: f64,
            sense: f64, top: f64, has_toe: bool });
        let _: fn(&[f64], &[f64], f64) -> Option<Straight> = Straight::find;
        implements!(Straight: Clone + Debug + PartialEq + Send + Sync);
        fn build_subject<'a>() {
            literal!(Subject { material: &'a Material, temperature: Option<f64>, fits_modulus: bool,
                refinement: usize });
        }
        call!(Subject::needs_time: (it: &Subject<'_>, choices: &Choices) -> bool);
        call!(Subject::needs_temperature: (it: &Subject<'_>, choices: &Choices) -> Option<Need>);
        implements!(Subject<'static>: Copy + Send + Sync);
        let _: fn(&mut Record) = count_as_compression;
    }
    {
        use phasemat::lab::forming::{Breakdown, Conditions, IMPERFECTIONS, Limit, RATIOS, curve,
            short_tables};
        literal!(Breakdown { ratio: f64, strain: f64, failure: Failure });
        implements!(Breakdown: Copy + Debug + Display + PartialEq + Send + Sync +
            std::error::Error);
        literal!(Conditions { imperfection: f64, rate: f64, temperature: f64, max_strain: f64 });
        implements!(Conditions: Copy + Debug + Send + Sync);
        let _: Range = IMPERFECTIONS;
        literal!(Limit { major: f64, angle: f64 });
        implements!(Limit: Copy + Debug + PartialEq + Send + Sync);
        let _: Range = RATIOS;
        let _: for<'m> fn(&'m Prepared<'m>, Conditions, &[f64], phasemat::declare::Progress<'_>)
            -> Result<Vec<Option<Limit>>, Breakdown> = curve;
        let _: fn(&Material, Conditions, &[(f64, Limit)]) -> Vec<String> = short_tables;
    }
    {
        use phasemat::lab::path::{Block, History, LoadPath, Stage, Stalled, Step, Target, Total};
        literal!(Block { cycles: u64, steps: Vec<Step> });
        implements!(Block: Clone + Debug + PartialEq + Send + Sync);
        let _: fn(&mut History, u64, Vec<(Step, f64)>) = History::push;
        let _: fn(&History) -> &LoadPath = History::path;
        call!(History::stages: (it: &History) -> impl Iterator<Item = Stage<'_>>);
        let _: fn(&History) -> f64 = History::first_temperature;
        call!([E: From<Stalled>] History::replay::<E>: (it: &History, material: &Prepared<'_>,
            record: impl FnMut(f64, &Driver<'_>) -> Result<(), E>) -> Result<(), E>);
        implements!(History: Clone + Debug + Default + From<LoadPath> + PartialEq + Send + Sync);
        let _: fn(Vec<Block>) -> LoadPath = LoadPath;
        let _: fn(&LoadPath) -> u64 = LoadPath::increments;
        call!([E: From<Stalled>] LoadPath::replay::<E>: (it: &LoadPath, material: &Prepared<'_>,
            record: impl FnMut(f64, &Driver<'_>) -> Result<(), E>) -> Result<(), E>);
        implements!(LoadPath: Clone + Debug + Default + PartialEq + Send + Sync);
        implements!(History: From<LoadPath>);
        fn build_stage<'a>() {
            literal!(Stage { block: usize, step: &'a Step, end_temperature: f64 });
        }
        call!(Stage::temperature: (it: &Stage<'_>, share: f64) -> f64);
        implements!(Stage<'static>: Copy + Debug + Send + Sync);
        literal!(Stalled { block: usize, time: f64, failure: Failure });
        implements!(Stalled: Copy + Debug + Display + PartialEq + Send + Sync + std::error::Error);
        literal!(Step { increments: u64, duration: f64, first_increment: Option<f64>,
            temperature: f64, target: Target });
        implements!(Step: Copy + Debug + PartialEq + Send + Sync);
        variants!(Target: Mixed(..) | Gradient(..));
        let _: fn([Total; 6]) -> Target = Target::Mixed;
        let _: fn(nalgebra::Matrix3<f64>) -> Target = Target::Gradient;
        implements!(Target: Copy + Debug + PartialEq + Send + Sync);
        variants!(Total: Strain(..) | Nominal(..) | Stress(..));
        let _: fn(f64) -> Total = Total::Strain;
        let _: fn(f64) -> Total = Total::Nominal;
        let _: fn(f64) -> Total = Total::Stress;
        implements!(Total: Copy + Debug + PartialEq + Send + Sync);
    }
    {
        use phasemat::lab::shapes::tabulate;
        let _: fn(Problem, phasemat::declare::Progress<'_>) -> Result<Vec<f64>, &'static str> =
            tabulate;
    }
    {
        use phasemat::lab::tangent_check::{Comparison, compare};
        literal!(Comparison { error: f64, jump: f64 });
        let _: fn(&Comparison) -> bool = Comparison::at_kink;
        implements!(Comparison: Copy + Debug + Send + Sync);
        let _: fn(&Driver<'_>) -> Result<Comparison, Failure> = compare;
    }
}
