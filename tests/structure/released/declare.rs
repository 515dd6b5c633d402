//! All that was public in `declare` when the version was last 0.1.0.

use std::fmt::{Debug, Display};

use phasemat::declare::{Key, MAX_STATE, Quantity, Refusal, Springs, Table};
use phasemat::material::KeyError;
use phasemat::numerics::{Failure, FlowLaw, Hardening, Moduli, Sym, Tangent, TimeShift, Varying};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::declare::{Alternative, Change, Definition, Flaw, Heat, Increment, Isotherm,
            Key, Kind, MAX_STATE, Memory, Model, Prepared, Presence, Progress, Quantity, Range,
            Refusal, Registration, Response, Settings, Shape, Short, Springs, Swelling,
            THERMAL_KEYS, Table, Thermal, Traits, Unit, Variable, WithState};
        literal!(Alternative { name: &'static str, meaning: &'static str, keys: &'static [Key] });
        implements!(Alternative: Copy + Debug + Send + Sync);
        fn build_change<'a>() {
            literal!(Change { springs: &'a [f64], swelling: &'a [f64] });
        }
        call!(Change::moduli: (it: &Change<'_>, index: usize) -> Moduli);
        implements!(Change<'static>: Copy + Debug + Send + Sync);
        fn read_name<Any: Definition>() -> &'static str { Any::NAME }
        fn read_summary<Any: Definition>() -> &'static str { Any::SUMMARY }
        fn read_keys<Any: Definition>() -> &'static [Key] { Any::KEYS }
        fn read_example<Any: Definition>() -> &'static str { Any::EXAMPLE }
        call!([Any: Definition] Any::prepare: (material: Table<'_>) -> Result<Any::Model<'_>,
            Refusal>);
        call!([Any: Definition] Any::springs: (material: Table<'_>, springs: &mut Springs));
        call!([Any: Definition] Any::lend: (material: Table<'_>,
            borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal>);
        call!([Any: Definition] Any::derive: (material: Table<'_>, progress: Progress<'_>)
            -> Result<Vec<Vec<f64>>, Refusal>);
        struct LeastDefinition;
        impl Definition for LeastDefinition {
            const NAME: &'static str = unreachable!();
            const SUMMARY: &'static str = unreachable!();
            const KEYS: &'static [Key] = unreachable!();
            const EXAMPLE: &'static str = unreachable!();
            type Model<'p> = LeastModel;
            fn prepare(_: Table<'_>) -> Result<Self::Model<'_>, Refusal> { unreachable!() }
        }
        struct WholeDefinition;
        impl Definition for WholeDefinition {
            const NAME: &'static str = unreachable!();
            const SUMMARY: &'static str = unreachable!();
            const KEYS: &'static [Key] = unreachable!();
            const EXAMPLE: &'static str = unreachable!();
            type Model<'p> = LeastModel;
            fn prepare(_: Table<'_>) -> Result<Self::Model<'_>, Refusal> { unreachable!() }
            fn springs(_: Table<'_>, _: &mut Springs) { unreachable!() }
            fn lend(_: Table<'_>, _: &mut dyn FnMut(&dyn Model)) -> Result<(), Refusal> {
                unreachable!() }
            fn derive(_: Table<'_>, _: Progress<'_>) -> Result<Vec<Vec<f64>>, Refusal> {
                unreachable!() }
        }
        literal!(Flaw { index: usize, problem: &'static str });
        implements!(Flaw: Copy + Debug + Eq + Send + Sync);
        implements!(Failure: From<Flaw>);
        fn build_heat<'p>() {
            literal!(Heat { fraction: f64, capacity: Option<Varying<'p>> });
        }
        implements!(Heat<'static>: Copy + Debug + Send + Sync);
        literal!(Increment { stress: Sym, strain: Sym, dt: f64, temperature: f64 });
        implements!(Increment: Copy + Debug + Send + Sync);
        fn build_isotherm<'p>() {
            readable!(Isotherm<'p> { temperature: Option<f64>, rows: &'p [[f64; 2]] });
        }
        implements!(Isotherm<'static>: Copy + Debug + Send + Sync);
        literal!(Key { name: &'static str, meaning: &'static str, kind: Kind, presence: Presence });
        const_call!(Key::new: (name: &'static str, meaning: &'static str, kind: Kind) -> Key);
        const_call!(Key::number: (name: &'static str, meaning: &'static str, unit: Unit,
            range: Range) -> Key);
        const_call!(Key::table: (name: &'static str, meaning: &'static str, keys: &'static [Key])
            -> Key);
        const_call!(Key::with: (it: Key, presence: Presence) -> Key);
        let _: fn(&Key) -> bool = Key::is_thermal;
        let _: fn(&Key) -> bool = Key::may_vary;
        implements!(Key: Copy + Debug + Send + Sync);
        variants!(Kind: Number(..) | Numbers(..) | Rows { .. } | Choice(..) | Table(..) | List {
            .. });
        let _: fn(Quantity) -> Kind = Kind::Number;
        let _: fn(&'static [Quantity]) -> Kind = Kind::Numbers;
        literal!(Kind::Rows { columns: &'static [Quantity], count: (usize, usize) });
        let _: fn(&'static [Alternative]) -> Kind = Kind::Choice;
        let _: fn(&'static [Key]) -> Kind = Kind::Table;
        literal!(Kind::List { keys: &'static [Key], count: (usize, usize) });
        implements!(Kind: Copy + Debug + Send + Sync);
        let _: usize = MAX_STATE;
        literal!(Memory { host: Option<f64>, heating: f64, seen: f64 });
        implements!(Memory: Copy + Debug + Default + Send + Sync);
        let _: &dyn Model;
        implements!([Any: Model] Any: Send + Sync);
        call!([Any: Model] Any::state: (it: &Any, declare: &mut dyn FnMut(Variable)));
        call!([Any: Model] Any::traits: (it: &Any) -> Traits);
        call!([Any: Model] Any::warnings: (it: &Any, warn: &mut dyn FnMut(&str)));
        call!([Any: Model] Any::admit: (it: &Any, state: &mut [f64]) -> Result<(), Flaw>);
        call!([Any: Model] Any::stiffness: (it: &Any, state: &[f64]) -> Tangent);
        call!([Any: Model] Any::held_stress: (it: &Any, state: &[f64]) -> Sym);
        call!([Any: Model] Any::greatest_spin: (it: &Any, increment: &Increment, state: &[f64])
            -> f64);
        call!([Any: Model] Any::follow: (it: &Any, change: &Change<'_>, stress: Sym,
            state: &mut [f64]) -> Sym);
        call!([Any: Model] Any::reads_temperature: (it: &Any) -> bool);
        call!([Any: Model] Any::thermal: (it: &Any) -> Option<&dyn Thermal>);
        call!([Any: Model] Any::update: (it: &Any, increment: &Increment, state: &mut [f64],
            tangent: Option<&mut Tangent>) -> Result<Response, Failure>);
        call!([Any: Model] Any::update_sheet: (it: &Any, increment: &Increment, state: &mut [f64],
            tangent: Option<&mut Tangent>, thickness: &mut f64) -> Result<Response, Failure>);
        struct LeastModel;
        impl Model for LeastModel {
            fn state(&self, _: &mut dyn FnMut(Variable)) { unreachable!() }
            fn traits(&self) -> Traits { unreachable!() }
            fn stiffness(&self, _: &[f64]) -> Tangent { unreachable!() }
            fn update(&self, _: &Increment, _: &mut [f64], _: Option<&mut Tangent>)
                -> Result<Response, Failure> { unreachable!() }
        }
        struct WholeModel;
        impl Model for WholeModel {
            fn state(&self, _: &mut dyn FnMut(Variable)) { unreachable!() }
            fn traits(&self) -> Traits { unreachable!() }
            fn warnings(&self, _: &mut dyn FnMut(&str)) { unreachable!() }
            fn admit(&self, _: &mut [f64]) -> Result<(), Flaw> { unreachable!() }
            fn stiffness(&self, _: &[f64]) -> Tangent { unreachable!() }
            fn held_stress(&self, _: &[f64]) -> Sym { unreachable!() }
            fn greatest_spin(&self, _: &Increment, _: &[f64]) -> f64 { unreachable!() }
            fn follow(&self, _: &Change<'_>, _: Sym, _: &mut [f64]) -> Sym { unreachable!() }
            fn reads_temperature(&self) -> bool { unreachable!() }
            fn thermal(&self) -> Option<&dyn Thermal> { unreachable!() }
            fn update(&self, _: &Increment, _: &mut [f64], _: Option<&mut Tangent>)
                -> Result<Response, Failure> { unreachable!() }
            fn update_sheet(&self, _: &Increment, _: &mut [f64], _: Option<&mut Tangent>,
                _: &mut f64) -> Result<Response, Failure> { unreachable!() }
        }
        fn same_prepared<'p>() {
            let _: fn(&'p Prepared<'p>) -> &'p WithState<dyn Model + 'p> = |it| it;
        }
        variants!(Presence: Required | Default(..) | Optional | Or(..) | Derived);
        let _: fn(f64) -> Presence = Presence::Default;
        let _: fn(&'static str) -> Presence = Presence::Or;
        let _: fn(Presence) -> bool = Presence::has_flag;
        implements!(Presence: Copy + Debug + PartialEq + Send + Sync);
        fn same_progress<'a>() {
            let _: fn(Progress<'a>) -> &'a (dyn Fn(f64) + Sync) = |it| it;
        }
        literal!(Quantity { unit: Unit, range: Range });
        implements!(Quantity: Copy + Debug + PartialEq + Send + Sync);
        literal!(Range { low: f64, includes_low: bool, high: f64, includes_high: bool });
        let _: Range = Range::ANY;
        let _: Range = Range::POSITIVE;
        let _: Range = Range::NON_NEGATIVE;
        const_call!(Range::above: (low: f64) -> Range);
        const_call!(Range::at_least: (low: f64) -> Range);
        const_call!(Range::below: (it: Range, high: f64) -> Range);
        const_call!(Range::at_most: (it: Range, high: f64) -> Range);
        let _: fn(&Range, f64) -> bool = Range::contains;
        implements!(Range: Copy + Debug + Display + PartialEq + Send + Sync);
        literal!(Refusal { position: usize, key: String, value: Option<f64>, problem: String });
        implements!(Refusal: Clone + Debug + Display + PartialEq + Send + Sync + std::error::Error);
        implements!(KeyError: From<Refusal>);
        readable!(Registration { name: &'static str, summary: &'static str, keys: &'static [Key],
            example: &'static str });
        const_call!([D: Definition] Registration::of::<D>: () -> Registration);
        let _: for<'p> fn(&Registration, &'p [f64]) -> Result<Box<Prepared<'p>>, Refusal> =
            Registration::prepare;
        let _: fn(&Registration, &[f64], &mut dyn FnMut(&Prepared<'_>)) -> Result<(), Refusal> =
            Registration::lend;
        let _: fn(&Registration, &[f64], Progress<'_>) -> Result<Vec<Vec<f64>>, Refusal> =
            Registration::derive;
        implements!(Registration: Debug + Send + Sync);
        literal!(Response { stress: Sym, elastic_energy: f64, plastic_work: f64, creep_work: f64 });
        let _: fn(&Response) -> f64 = Response::dissipation;
        let _: fn(&Response, &mut [f64; 3]) = Response::book;
        implements!(Response: Copy + Debug + Default + PartialEq + Send + Sync);
        fn build_settings<'p>() {
            literal!(Settings { shift: Option<TimeShift>, heat: Option<Heat<'p>> });
        }
        call!(['p] Settings::is_adiabatic: (it: &Settings<'p>) -> bool);
        call!(['p] Settings::shifted: (it: &Settings<'p>, dt: f64, from: f64, to: f64) -> f64);
        call!(['p] Settings::rise: (it: &Settings<'p>, dissipation: f64, temperature: f64) -> f64);
        call!(['p] Settings::own_len: (it: &Settings<'p>, state: &[f64]) -> usize);
        call!(['p] Settings::recall: (it: &Settings<'p>, state: &[f64]) -> Memory);
        call!(['p] Settings::remember: (it: &Settings<'p>, memory: Memory, state: &mut [f64]));
        call!(['p] Settings::begin_at: (it: &Settings<'p>, temperature: f64, state: &mut [f64]));
        implements!(Settings<'static>: Copy + Debug + Default + Send + Sync);
        variants!(Shape: Scalar | Guess | Tensor | OutputTensor | Rotation);
        let _: fn(Shape) -> &'static [&'static str] = Shape::suffixes;
        implements!(Shape: Copy + Debug + Eq + Send + Sync);
        let _: fn(f64) -> Short = Short;
        implements!(Short: Copy + Debug + Display + Send + Sync);
        let _: fn(Springs) -> arrayvec::ArrayVec<f64, 50> = |it| it;
        let _: fn(Swelling) -> arrayvec::ArrayVec<f64, 32> = |it| it;
        let _: &[Key] = THERMAL_KEYS;
        call!(['p] Table::thermal: (it: &Table<'p>) -> Option<Table<'p>>);
        call!(['p] Table::at_temperature: (it: Table<'p>, temperature: f64) -> Table<'p>);
        call!(['p] Table::temperature: (it: &Table<'p>) -> f64);
        call!(['p] Table::is_passing: (it: &Table<'p>) -> bool);
        call!(['p] Table::for_each_key: (it: &Table<'p>, visit: &mut dyn FnMut(&'static Key)));
        call!(['p] Table::for_all_keys: (it: &Table<'p>, visit: &mut dyn FnMut(Table<'p>,
            &'static Key)));
        call!(['p] Table::declares: (it: &Table<'p>, name: &str) -> bool);
        call!(['p] Table::has: (it: &Table<'p>, name: &str) -> bool);
        call!(['p] Table::number: (it: &Table<'p>, name: &str) -> f64);
        call!(['p] Table::varying: (it: &Table<'p>, name: &str) -> Varying<'p>);
        call!(['p, const N: usize] Table::numbers::<N>: (it: &Table<'p>, name: &str) -> [f64; N]);
        call!(['p, const N: usize] Table::rows::<N>: (it: &Table<'p>, name: &str) -> &'p [[f64;
            N]]);
        call!(['p] Table::values: (it: &Table<'p>, name: &str) -> &'p [f64]);
        call!(['p] Table::isotherms: (it: &Table<'p>, name: &str) -> impl Iterator<Item =
            Isotherm<'p>> + use<'p>);
        call!(['p] Table::choice: (it: &Table<'p>, name: &str) -> &'static str);
        call!(['p] Table::table: (it: &Table<'p>, name: &str) -> Table<'p>);
        call!(['p] Table::list: (it: &Table<'p>, name: &str) -> impl Iterator<Item = Table<'p>> +
            Clone + use<'p>);
        call!(['p] Table::refuse: (it: &Table<'p>, name: &str, problem: impl Into<String>)
            -> Refusal);
        call!(['p] Table::refuse_value: (it: &Table<'p>, name: &str, offset: usize,
            problem: impl Into<String>) -> Refusal);
        implements!(Table<'static>: Copy + Debug + Send + Sync);
        let _: &dyn Thermal;
        call!([Any: Thermal] Any::settings: (it: &Any) -> &Settings<'_>);
        call!([Any: Thermal] Any::lend: (it: &Any, temperature: f64,
            borrower: &mut dyn FnMut(&dyn Model)) -> Result<(), Failure>);
        call!([Any: Thermal] Any::swelling: (it: &Any, from: f64, to: f64) -> Swelling);
        call!([Any: Thermal] Any::follow: (it: &Any, model: &dyn Model, ramp: [f64; 2], stress: Sym,
            state: &mut [f64]) -> Sym);
        struct LeastThermal;
        impl Thermal for LeastThermal {
            fn settings(&self) -> &Settings<'_> { unreachable!() }
            fn lend(&self, _: f64, _: &mut dyn FnMut(&dyn Model)) -> Result<(), Failure> {
                unreachable!() }
            fn swelling(&self, _: f64, _: f64) -> Swelling { unreachable!() }
            fn follow(&self, _: &dyn Model, _: [f64; 2], _: Sym, _: &mut [f64]) -> Sym {
                unreachable!() }
        }
        literal!(Traits { symmetric: bool, rate_dependent: bool });
        implements!(Traits: Copy + Debug + Eq + Send + Sync);
        variants!(Unit: None | Share | Stress | Rate | Temperature | PerStressSquaredTime);
        let _: fn(Unit) -> &'static str = Unit::name;
        let _: fn(Unit) -> i32 = Unit::stress_power;
        implements!(Unit: Copy + Debug + Eq + Send + Sync);
        literal!(Variable { pattern: &'static str, meaning: &'static str, shape: Shape,
            number: usize });
        const_call!(Variable::new: (shape: Shape, pattern: &'static str, meaning: &'static str)
            -> Variable);
        const_call!(Variable::scalar: (pattern: &'static str, meaning: &'static str) -> Variable);
        const_call!(Variable::of: (it: Variable, number: usize) -> Variable);
        call!(Variable::names: (it: &Variable) -> impl Iterator<Item = String>);
        implements!(Variable: Copy + Debug + Send + Sync);
        fn build_withstate<M>() {
            literal!(WithState { state_len: usize, turning: arrayvec::ArrayVec<(u16, Shape), {
                MAX_STATE / 3 }>, guesses: arrayvec::ArrayVec<u16, MAX_STATE>, model: M });
        }
        call!([M: Model] WithState::<M>::new: (model: M) -> WithState<M>);
        call!(WithState::<dyn Model + '_>::state_names: (it: &WithState<dyn Model + '_>)
            -> Vec<String>);
        call!(WithState::<dyn Model + '_>::stiffness_at: (it: &WithState<dyn Model + '_>,
            state: &[f64], temperature: f64) -> Tangent);
        call!(WithState::<dyn Model + '_>::clamped_stress: (it: &WithState<dyn Model + '_>,
            stress: Sym, state: &[f64], temperature: f64) -> Sym);
        call!(WithState::<dyn Model + '_>::diagnose: (it: &WithState<dyn Model + '_>, state: &[f64])
            -> Option<String>);
    }
    {
        use phasemat::declare::common::{EXPANSION, FALLING_TABLE, HARDENING, MAX_ROWS, POISSON,
            Softening, YOUNG, YOUNG_OR_VOID, add_springs, flow_law, hardening, moduli,
            total_fraction};
        let _: Key = EXPANSION;
        let _: &str = FALLING_TABLE;
        let _: Key = HARDENING;
        let _: usize = MAX_ROWS;
        let _: Key = POISSON;
        variants!(Softening: Allowed | Refused);
        implements!(Softening: Copy + Debug + Eq + Send + Sync);
        let _: Key = YOUNG;
        let _: Key = YOUNG_OR_VOID;
        let _: fn(Moduli, &mut Springs) = add_springs;
        let _: fn(Table<'_>, Softening) -> Result<FlowLaw<'_>, Refusal> = flow_law;
        let _: fn(Table<'_>, Softening) -> Result<Hardening<'_>, Refusal> = hardening;
        let _: fn(Table<'_>) -> Moduli = moduli;
        call!(['p] total_fraction: (phases: impl Iterator<Item = Table<'p>> + Clone) -> Result<f64,
            Refusal>);
    }
    {
        use phasemat::declare::flaw::{Flaw, SLACK, at_most_one, backed_by, fractions, not_negative};
        let _: fn(Flaw) -> phasemat::declare::Flaw = |it| it;
        let _: f64 = SLACK;
        let _: fn(&mut [f64], usize) -> Result<(), Flaw> = at_most_one;
        let _: fn(&[f64], usize, f64, &'static str) -> Result<(), Flaw> = backed_by;
        let _: fn(&mut [f64], usize, &'static str) -> Result<(), Flaw> = fractions;
        let _: fn(&mut [f64], usize) -> Result<(), Flaw> = not_negative;
    }
    {
        use phasemat::declare::walk::{Deletion, MAX_TEMPERATURES, Path, Side, Slot, THERMAL_VERSION,
            VERSION, walk};
        literal!(Deletion { flag: usize, variable: usize, side: Side, limit: f64 });
        let _: [&str; 2] = Deletion::NAMES;
        let _: fn(&[Key], &[f64]) -> Option<Deletion> = Deletion::of;
        let _: fn(&Deletion) -> [f64; 5] = Deletion::props;
        let _: fn(&Deletion, f64) -> bool = Deletion::is_met;
        let _: fn(&Deletion, usize) -> Result<(), String> = Deletion::check;
        implements!(Deletion: Copy + Debug + PartialEq + Send + Sync);
        let _: usize = MAX_TEMPERATURES;
        fn build_path<'a>() {
            variants!(Path: Root | Key(..) | Item(..));
            let _: fn(&'a Path<'a>, &'a str) -> Path<'a> = Path::Key;
            let _: fn(&'a Path<'a>, usize) -> Path<'a> = Path::Item;
        }
        implements!(Path<'static>: Copy + Debug + Display + Send + Sync);
        variants!(Side: Above | Below);
        let _: fn(Side) -> &'static str = Side::word;
        implements!(Side: Copy + Debug + Eq + Send + Sync);
        fn build_slot<'a>() {
            literal!(Slot { index: usize, path: &'a Path<'a>, quantity: Option<Quantity>,
                derived: bool });
        }
        implements!(Slot<'static>: Copy + Debug + Send + Sync);
        let _: f64 = THERMAL_VERSION;
        let _: f64 = VERSION;
        let _: fn(&[Key], &[f64], &mut dyn FnMut(Slot<'_>)) -> Result<usize, Refusal> = walk;
    }
}
