//! All that was public in `numerics` when the version was last 0.1.0.

use std::fmt::{Debug, Display};
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub};

use phasemat::numerics::hardening::{Curve, PowerLaw};
use phasemat::numerics::{Failure, Moduli, Sym, Tangent};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::numerics::{Failure, FlowLaw, Hardening, Moduli, Sym, Tangent, TimeShift,
            Varying, all_finite, peak};
        variants!(Failure: NotFinite | NoConvergence | Inadmissible(..) | Invalid(..));
        let _: fn(&'static str) -> Failure = Failure::Inadmissible;
        let _: fn(&'static str) -> Failure = Failure::Invalid;
        implements!(Failure: Copy + Debug + Display + Eq + From<phasemat::declare::Flaw> + Send +
            Sync + std::error::Error);
        implements!(phasemat::host::umat::Trouble: From<Failure>);
        let _: FlowLaw<'_> = FlowLaw::NONE;
        call!(['p] FlowLaw::between: (colder: &'p [[f64; 2]], hotter: &'p [[f64; 2]], weight: f64)
            -> FlowLaw<'p>);
        call!(['s, 'p] FlowLaw::at: (it: &'s FlowLaw<'p>, p: f64) -> Curve<'s>);
        call!(['p] FlowLaw::is_constant: (it: &FlowLaw<'p>) -> bool);
        call!(['p] FlowLaw::least_stress: (it: &FlowLaw<'p>) -> f64);
        implements!(FlowLaw<'static>: Copy + Debug + From<Hardening<'static>> + Send + Sync);
        fn build_hardening<'p>() {
            variants!(Hardening: Linear { .. } | Power(..) | Voce { .. } | Table(..));
            literal!(Hardening::Linear { initial: f64, slope: f64 });
            let _: fn(PowerLaw) -> Hardening<'p> = Hardening::Power;
            literal!(Hardening::Voce { initial: f64, gain: f64, rate: f64 });
            let _: fn(&'p [[f64; 2]]) -> Hardening<'p> = Hardening::Table;
        }
        call!(Hardening::ludwik: (initial: f64, k: f64, n: f64) -> Hardening<'static>);
        call!(Hardening::swift: (initial: f64, e0: f64, n: f64) -> Hardening<'static>);
        call!(Hardening::is_constant: (it: &Hardening<'_>) -> bool);
        call!(['s] Hardening::at: (it: &'s Hardening<'_>, p: f64) -> Curve<'s>);
        implements!(Hardening<'static>: Copy + Debug + Send + Sync);
        implements!(FlowLaw<'static>: From<Hardening<'static>>);
        literal!(Moduli { bulk: f64, shear: f64 });
        let _: fn(f64, f64) -> Moduli = Moduli::from_young;
        let _: fn(Moduli, Sym) -> Sym = Moduli::stress;
        let _: fn(Moduli, Moduli, Sym) -> Sym = Moduli::restress;
        let _: fn(Moduli, Sym) -> f64 = Moduli::energy;
        let _: fn(Moduli) -> Tangent = Moduli::tangent;
        let _: fn(Moduli) -> Moduli = Moduli::constraint;
        call!(Moduli::hashin_shtrikman: (it: Moduli, phases: impl Iterator<Item = (f64, Moduli)> +
            Clone) -> Moduli);
        implements!(Moduli: Copy + Debug + PartialEq + Send + Sync);
        let _: fn([f64; 6]) -> Sym = Sym;
        let _: Sym = Sym::ZERO;
        let _: Sym = Sym::IDENTITY;
        let _: [&str; 6] = Sym::SUFFIXES;
        let _: [f64; 6] = Sym::MULTIPLICITY;
        let _: fn(&[f64]) -> Sym = Sym::read;
        let _: fn(Sym, &mut [f64]) = Sym::write;
        let _: fn(&nalgebra::Matrix3<f64>) -> Sym = Sym::from_matrix;
        let _: fn(Sym) -> nalgebra::Matrix3<f64> = Sym::to_matrix;
        let _: fn(Sym) -> f64 = Sym::trace;
        let _: fn(Sym) -> f64 = Sym::mean;
        let _: fn(Sym, f64) -> Sym = Sym::plus_mean;
        let _: fn(Sym) -> Sym = Sym::deviator;
        let _: fn(Sym, Sym) -> f64 = Sym::dot;
        let _: fn(Sym) -> f64 = Sym::norm;
        let _: fn(Sym) -> f64 = Sym::mises;
        let _: fn(Sym, &nalgebra::Matrix3<f64>) -> Sym = Sym::rotated;
        call!(Sym::map_eigenvalues: (it: Sym, function: impl Fn(f64) -> f64) -> Sym);
        let _: fn(Sym) -> bool = Sym::is_finite;
        implements!(Sym: Add<Output = Sym> + AddAssign + Copy + Debug + Default + Index<usize,
            Output = f64> + IndexMut<usize> + Neg<Output = Sym> + PartialEq + Send + Sub<Output =
            Sym> + Sync);
        implements!(f64: Mul<Sym, Output = Sym>);
        let _: fn([[f64; 6]; 6]) -> Tangent = Tangent;
        let _: Tangent = Tangent::ZERO;
        let _: fn(f64, f64) -> Tangent = Tangent::isotropic;
        let _: fn(&mut Tangent, Sym, Sym) = Tangent::add_outer;
        let _: fn(&Tangent, Sym) -> Sym = Tangent::apply;
        let _: fn(&Tangent) -> f64 = Tangent::largest;
        let _: fn(&Tangent) -> bool = Tangent::is_finite;
        implements!(Tangent: Copy + Debug + Default + Index<(usize, usize), Output = f64> +
            IndexMut<(usize, usize)> + PartialEq + Send + Sync);
        let _: fn(f64, f64, f64) -> TimeShift = TimeShift::wlf;
        let _: fn(f64, f64, f64) -> TimeShift = TimeShift::arrhenius;
        let _: fn(&TimeShift, f64) -> f64 = TimeShift::log_pace;
        let _: fn(&TimeShift, f64, f64) -> f64 = TimeShift::pace;
        implements!(TimeShift: Copy + Debug + Send + Sync);
        fn build_varying<'p>() {
            variants!(Varying: Fixed(..) | Rows(..));
            let _: fn(f64) -> Varying<'p> = Varying::Fixed;
            let _: fn(&'p [[f64; 2]]) -> Varying<'p> = Varying::Rows;
        }
        call!(['p] Varying::rows: (it: Varying<'p>) -> &'p [[f64; 2]]);
        call!(['p] Varying::at: (it: Varying<'p>, temperature: f64) -> f64);
        call!(['p] Varying::integral: (it: Varying<'p>, from: f64, to: f64) -> f64);
        implements!(Varying<'static>: Copy + Debug + Send + Sync);
        let _: fn(&[f64]) -> bool = all_finite;
        call!(['a] peak: (values: impl IntoIterator<Item = &'a f64>) -> f64);
    }
    {
        use phasemat::numerics::balance::{Balance, Resistance};
        literal!(Balance { load: f64, tolerance: f64, floor: f64, ceiling: f64 });
        let _: fn(&Balance, f64, Resistance) -> f64 = Balance::improve;
        call!(Balance::solve: (it: &Balance, guess: f64, resistance: impl FnMut(f64) -> Resistance)
            -> Result<f64, Failure>);
        implements!(Balance: Copy + Debug + Send + Sync);
        literal!(Resistance { value: f64, growth: f64 });
        implements!(Resistance: Copy + Debug + Send + Sync);
    }
    {
        use phasemat::numerics::hardening::{Curve, Flow, FlowLaw, Hardening, PowerLaw};
        fn build_curve<'a>() {
            readable!(Curve<'a> { stress: f64 });
        }
        call!(Curve::slope: (it: &Curve<'_>) -> f64);
        call!(Curve::after: (it: &Curve<'_>, dp: f64) -> Flow);
        call!(Curve::radial_return: (it: &Curve<'_>, stiffness: f64, overstress: f64)
            -> Result<(f64, Flow), Failure>);
        implements!(Curve<'static>: Copy + Debug + Send + Sync);
        literal!(Flow { stress: f64, rise: f64, slope: f64 });
        implements!(Flow: Copy + Debug + Send + Sync);
        fn same_flowlaw<'p>() {
            let _: fn(FlowLaw<'p>) -> phasemat::numerics::FlowLaw<'p> = |it| it;
        }
        fn same_hardening<'p>() {
            let _: fn(Hardening<'p>) -> phasemat::numerics::Hardening<'p> = |it| it;
        }
        implements!(PowerLaw: Copy + Debug + Send + Sync);
    }
    {
        use phasemat::numerics::mixed::Control;
        fn build_control<'a>() {
            literal!(Control { unknown: &'a [usize], target: Sym });
        }
        call!(Control::correction: (it: &Control<'_>, tangent: &Tangent, stress: Sym) -> Sym);
        call!(Control::condense: (it: &Control<'_>, tangent: &mut Tangent));
        call!(Control::equilibrate: (it: &Control<'_>, start: Sym, guess: Sym,
            tangent: &mut Tangent, respond: impl FnMut(Sym, &mut Tangent) -> Result<Sym, Failure>)
            -> Result<Sym, Failure>);
        implements!(Control<'static>: Copy + Debug + Send + Sync);
    }
    {
        use phasemat::numerics::radial::{Sensitivity, Trial};
        literal!(Sensitivity { q_q: f64, q_p: f64, p_q: f64, p_p: f64 });
        let _: fn(f64) -> Sensitivity = Sensitivity::isochoric;
        implements!(Sensitivity: Copy + Debug + Send + Sync);
        literal!(Trial { deviator: Sym, mises: f64, mean: f64 });
        let _: fn(Moduli, Sym, Sym) -> Trial = Trial::new;
        let _: fn(&Trial) -> Sym = Trial::stress;
        let _: fn(&Trial, f64, f64) -> Sym = Trial::returned;
        let _: fn(&Trial, Moduli, f64, Sensitivity) -> Tangent = Trial::tangent;
        implements!(Trial: Copy + Debug + Send + Sync);
    }
    {
        use phasemat::numerics::roots::{Root, Sample, Search, Stop};
        fn build_root<T>() {
            literal!(Root { x: f64, sample: Sample<T>, stop: Stop });
        }
        implements!([T: Clone] Root<T>: Clone);
        implements!([T: Copy] Root<T>: Copy);
        implements!([T: Debug] Root<T>: Debug);
        fn build_sample<T>() {
            literal!(Sample { value: f64, slope: f64, detail: T });
        }
        implements!([T: Clone] Sample<T>: Clone);
        implements!([T: Copy] Sample<T>: Copy);
        implements!([T: Debug] Sample<T>: Debug);
        literal!(Search { low: f64, high: f64, max_step: f64, tolerance: f64 });
        call!([T] Search::rising_root::<T>: (it: &Search, guess: f64, function: impl FnMut(f64)
            -> Result<Sample<T>, Failure>) -> Result<Root<T>, Failure>);
        implements!(Search: Copy + Debug + Send + Sync);
        variants!(Stop: Converged | Collapsed | AtLimit);
        implements!(Stop: Copy + Debug + Eq + Send + Sync);
    }
}
