//! The Rust interface of release 0.1.0, as rustdoc lists it. The compiler does the checking: each
//! path resolves, a struct that could be written as a literal has gained no field, and an enum has
//! gained no variant.

#![allow(dead_code, unused_imports, unused_variables)]
#![allow(deprecated, clippy::type_complexity, clippy::too_many_arguments)]
#![allow(clippy::needless_lifetimes, clippy::extra_unused_lifetimes)]
#![allow(clippy::extra_unused_type_parameters, clippy::diverging_sub_expression)]

macro_rules! fields {
    ($name:ident $(<$argument:ty>)?: $($field:ident)+) => {
        let _ = |$name { $($field),+ }: $name $(<$argument>)?| ();
    };
    ($name:ident: $($field:ident)+ ..) => {
        let _ = |$name { $($field),+, .. }: $name| ();
    };
}

macro_rules! variants {
    ($name:ident: $($variant:ident $(($($place:tt)*))? $({ $($field:tt)* })?)|+) => {
        let _ = |value: $name| match value {
            $($name::$variant $(($($place)*))? $({ $($field)* })? => (),)+
        };
    };
}

/// Constants, and methods without type parameters.
macro_rules! members {
    ($name:ty: $($member:ident)+) => {
        $(let _ = <$name>::$member;)+
    };
}

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::cli::{main, tell};
    }
    {
        use phasemat::cli::card::{Args, CALCULIX_CONSTANTS, Host, NAME_LENGTH, NUMBER_WIDTH,
            PER_LINE, card, number};
        variants!(Host: Abaqus | Calculix);
    }
    {
        use phasemat::cli::case::Case;
        fields!(Case: source material path temperature);
        members!(Case: read from_source);
    }
    {
        use phasemat::cli::describe::{Args, reference};
    }
    {
        use phasemat::cli::explain::{Args, Findings, explain};
        fields!(Findings: lines errors);
    }
    {
        use phasemat::cli::output::{Output, OutputFlag, keep_apart};
        fields!(OutputFlag: file);
        members!(OutputFlag: open write);
        members!(Output: create finish finish_with);
    }
    {
        use phasemat::cli::plot::{Figure, Series, Style, svg_path};
        variants!(Style: Line | Markers);
        fields!(Series: label points style colour);
        fields!(Figure: title x_label y_label log_x series);
        members!(Figure: svg);
    }
    {
        use phasemat::cli::progress::{Bar, bar};
        members!(Bar: set_position);
    }
    {
        use phasemat::cli::run::{Args, columns, replay};
    }
    {
        use phasemat::cli::source::{Source, material_toml, printable};
        fields!(Source: name document);
        members!(Source: read parse keys locate);
    }
    {
        use phasemat::cli::table::{Decimal, Delimiter, Dimension, MAX_BYTES, Options, Reading, Unit,
            parse, quantity, read};
        variants!(Delimiter: Tab | Semicolon | Bar | Space | Comma);
        variants!(Decimal: Point | Comma);
        variants!(Dimension: Ratio | Time | Length | Area | Force | Stress);
        fields!(Unit: name dimension size);
        members!(Unit: MEGAPASCAL SECOND parse among);
        fields!(Options: sheet delimiter decimal time strain travel stress force states time_unit
            strain_unit stress_unit measure area gauge_length material_unit);
        fields!(Reading: record lines notes stress_unit strain_unit_assumed);
    }
    {
        use phasemat::cli::text::{Text, decode, read, read_bytes};
        fields!(Text: content encoding);
    }
    {
        use phasemat::declare::{Alternative, Definition, Increment, Key, Kind, MAX_STATE, Model,
            Prepared, Presence, Progress, Quantity, Range, Refusal, Registration, Response, Shape,
            Short, Table, Traits, Unit, Variable, WithState};
        fields!(Alternative: name meaning keys);
        fields!(Key: name meaning kind presence);
        members!(Key: new number table with);
        variants!(Kind: Number(_) | Numbers(_) | Rows { columns, count } | Choice(_) | Table(_) |
            List { keys, count });
        variants!(Presence: Required | Default(_) | Optional | Or(_) | Derived);
        members!(Presence: has_flag);
        fields!(Quantity: unit range);
        variants!(Unit: None | Share | Stress | Rate | Temperature | PerStressSquaredTime);
        members!(Unit: name stress_power);
        fields!(Increment: stress strain dt temperature);
        fields!(Response: stress elastic_energy plastic_work creep_work);
        members!(Response: book);
        fields!(Traits: symmetric rate_dependent);
        fields!(Range: low includes_low high includes_high);
        members!(Range: ANY POSITIVE NON_NEGATIVE above at_least below at_most contains);
        let _ = |Short(_): Short| ();
        fields!(Refusal: position key value problem);
        fields!(Registration: name summary keys example ..);
        members!(Registration: prepare lend derive);
        fields!(WithState<f64>: state_len turning guesses model);
        members!(WithState<phasemat::models::div::DivMaterial>: new);
        members!(Prepared: state_names);
        variants!(Shape: Scalar | Guess | Tensor | OutputTensor | Rotation);
        members!(Shape: suffixes);
        fields!(Variable: pattern meaning shape number);
        members!(Variable: new scalar of names);
        members!(Table: for_each_key has number values choice table list);
    }
    {
        use phasemat::declare::common::{HARDENING, MAX_ROWS, POISSON, Softening, YOUNG,
            YOUNG_OR_VOID, hardening, moduli, total_fraction};
        variants!(Softening: Allowed | Refused);
    }
    {
        use phasemat::declare::walk::{Path, Slot, VERSION, walk};
        variants!(Path: Root | Key(_, _) | Item(_, _));
        fields!(Slot: index path quantity derived);
    }
    {
        use phasemat::host::Layout;
        members!(Layout: SOLID PLANE_STRESS KNOWN new given stress_free drops_shears read_stress
            read_strain write_stress write_strain write_tangent);
    }
    {
        use phasemat::host::batch::{Batch, Temperature};
        variants!(Temperature: Uniform(_) | PerPoint(_));
        fields!(Batch: layout strain dt temperature rotation stress state tangent energies);
        members!(Batch: update);
    }
    {
        use phasemat::host::calculix::Interface;
        variants!(Interface: SmallStrain | FiniteStrain);
        members!(Interface: prefix split);
    }
    {
        use phasemat::host::ffi::material::{PhasematMaterial, phasemat_is_rate_dependent,
            phasemat_is_symmetric, phasemat_material_free, phasemat_material_new,
            phasemat_state_name, phasemat_state_size, phasemat_version};
    }
    {
        use phasemat::host::ffi::message::phasemat_abaqus_message;
    }
    {
        use phasemat::host::ffi::status::{PHASEMAT_CUT, PHASEMAT_OK, PHASEMAT_REFUSED,
            phasemat_error_message};
    }
    {
        use phasemat::host::ffi::umat::{UMAT, phasemat_umat, umat_};
    }
    {
        use phasemat::host::ffi::update::{PHASEMAT_PLANE_STRAIN, PHASEMAT_PLANE_STRESS,
            PHASEMAT_SOLID, PHASEMAT_UNIAXIAL, phasemat_update, phasemat_update_batch};
    }
    {
        use phasemat::host::ffi::vumat::{phasemat_vumat_double, phasemat_vumat_single};
    }
    {
        use phasemat::host::point::{Analysis, Answer, Request, update};
        variants!(Analysis: General | Kirchhoff | Perturbation);
        fields!(Request: layout increment rotation analysis);
        fields!(Answer: response strain);
    }
    {
        use phasemat::host::umat::{Call, StepFlags, Trouble, layout, own_state, respond, select,
            umat};
        fields!(StepFlags: nlgeom perturbation increment gradients);
        fields!(Call: layout stress state tangent energies strain dt temperature rotation step);
        variants!(Trouble: Cut(_) | Refused(_) | Mismatch(_));
        members!(Trouble: is_lasting);
    }
    {
        use phasemat::lab::{Driver, Goal, Loading, Outcome, Point};
        fields!(Driver: point strain ..);
        members!(Driver: new load_to deform);
        variants!(Goal: Strain(_) | Stress(_));
        members!(Goal: uniaxial);
        fields!(Loading: layout strain dt temperature rotation);
        members!(Loading: solid);
        fields!(Outcome: strain tangent);
        fields!(Point: material stress state);
        members!(Point: new advance_from);
    }
    {
        use phasemat::lab::calibration::{Channel, Comparison, Conditions, Constant, Control, Doubt,
            Estimate, Fit, FitError, Free, Measure, Observed, Record, Signal, Space, Stall, Test,
            Watcher, fit};
        variants!(Control: Strain | Stress);
        variants!(Measure: True | Engineering);
        members!(Measure: name);
        fields!(Observed: name index values);
        fields!(Record: time strain strain_measure stress stress_measure states simulated);
        members!(Record: truncate strain_offset initial_slope elastic_slope change_slope fracture
            necking mostly_holds looks_like_creep);
        fields!(Constant: key start free ..);
        fields!(Free: pattern low high);
        members!(Space: new material constants);
        fields!(Channel: signal rows values peak);
        fields!(Conditions: rate_dependent rate temperature control weight refinement);
        variants!(Signal: Stress | Strain | State(_, _));
        members!(Test: new record channels control weight increments respond);
        variants!(Doubt: Bound(_) | NoEffect(_) | Entangled(_) | Loose(_));
        variants!(FitError: Refused(_) | Stalled { test, stall } | TooFewValues { values, unknowns
            });
        fields!(Estimate: constant value error);
        fields!(Comparison: response misfit step_error);
        fields!(Fit: material estimates comparisons doubts iterations converged);
    }
    {
        use phasemat::lab::forming::{Breakdown, Conditions, IMPERFECTIONS, Limit, RATIOS, curve};
        fields!(Conditions: imperfection rate temperature max_strain);
        fields!(Limit: major angle);
        fields!(Breakdown: ratio strain failure);
    }
    {
        use phasemat::lab::path::{Block, LoadPath, Stalled, Step, Target, Total};
        variants!(Total: Strain(_) | Nominal(_) | Stress(_));
        variants!(Target: Mixed(_) | Gradient(_));
        fields!(Step: increments duration first_increment temperature target);
        fields!(Block: cycles steps);
        let _ = |LoadPath(_): LoadPath| ();
        members!(LoadPath: increments);
        fields!(Stalled: block time failure);
    }
    {
        use phasemat::lab::tangent_check::{Comparison, compare};
        fields!(Comparison: error jump);
        members!(Comparison: at_kink);
    }
    {
        use phasemat::material::{KeyError, Material, Value, model_names, model_of, unknown_key};
        fields!(KeyError: key problem);
        members!(KeyError: expected);
        variants!(Value: Number(_) | Word(_) | List(_) | Table(_));
        members!(Value: get at_mut describe);
        members!(Material: from_props from_keys to_keys model props prepare);
    }
    {
        use phasemat::material::cache::{CAPACITY, with_prepared};
    }
    {
        use phasemat::models::REGISTRY;
    }
    {
        use phasemat::models::div::{Div, DivMaterial};
    }
    {
        use phasemat::models::mrp::{Mrp, MrpMaterial};
    }
    {
        use phasemat::models::nphase::{MAX_PHASES, Nphase, NphaseMaterial};
    }
    {
        use phasemat::models::propellant::{Propellant, PropellantMaterial};
    }
    {
        use phasemat::models::trip::{Steel, Trip};
    }
    {
        use phasemat::numerics::{Failure, Hardening, Moduli, Sym, Tangent, all_finite, peak};
        variants!(Failure: NotFinite | NoConvergence | Inadmissible(_) | Invalid(_));
        fields!(Moduli: bulk shear);
        members!(Moduli: from_young stress energy tangent constraint);
        let _ = |Tangent(_): Tangent| ();
        members!(Tangent: ZERO isotropic add_outer apply largest is_finite);
        let _ = |Sym(_): Sym| ();
        members!(Sym: ZERO IDENTITY SUFFIXES MULTIPLICITY read write from_matrix to_matrix trace
            mean plus_mean deviator dot norm mises rotated is_finite);
    }
    {
        use phasemat::numerics::balance::{Balance, Resistance};
        fields!(Resistance: value growth);
        fields!(Balance: load tolerance floor ceiling);
        members!(Balance: improve);
    }
    {
        use phasemat::numerics::hardening::{Curve, Flow, Hardening, PowerLaw};
        variants!(Hardening: Linear { initial, slope } | Power(_) | Voce { initial, gain, rate } |
            Table(_));
        members!(Hardening: ludwik swift is_constant at);
        fields!(Flow: stress rise slope);
        fields!(Curve: stress ..);
        members!(Curve: slope after radial_return);
    }
    {
        use phasemat::numerics::mixed::Control;
        fields!(Control: unknown target);
        members!(Control: correction condense);
    }
    {
        use phasemat::numerics::radial::{Sensitivity, Trial};
        fields!(Trial: deviator mises mean);
        members!(Trial: new stress returned tangent);
        fields!(Sensitivity: q_q q_p p_q p_p);
        members!(Sensitivity: isochoric);
    }
    {
        use phasemat::numerics::roots::{Root, Sample, Search, Stop};
        fields!(Sample<f64>: value slope detail);
        variants!(Stop: Converged | Collapsed | AtLimit);
        fields!(Root<f64>: x sample stop);
        fields!(Search: low high max_step tolerance);
    }
}

// All that was public when the version was last 0.1.0, with its types, in one module for each layer.

/// A literal with exactly these fields can be written.
macro_rules! literal {
    ($($name:ident)::+ { $($field:ident: $type:ty),+ }) => {
        let _ = |$($field: $type),+| $($name)::+ { $($field),+ };
    };
}

/// These fields can be read from a struct that also has private ones.
macro_rules! readable {
    ($name:ty { $($field:ident: $type:ty),+ }) => {
        $(let _ = |it: &$name, then: fn(&$type)| then(&it.$field);)+
    };
}

macro_rules! implements {
    ([$($generics:tt)*] $name:ty: $($bounds:tt)+) => {{
        fn check<$($generics)*>() {
            fn bounded<Checked: ?Sized + $($bounds)+>() {}
            bounded::<$name>();
        }
    }};
    ($name:ty: $($bounds:tt)+) => {
        implements!([] $name: $($bounds)+)
    };
}

/// A generic function can be called. The others are pinned as function pointers.
macro_rules! call {
    ($([$($generics:tt)*])? $function:path: ($($name:ident: $type:ty),*) $(-> $result:ty)?) => {{
        fn caller<$($($generics)*)?>($($name: $type),*) $(-> $result)? {
            $function($($name),*)
        }
    }};
}

macro_rules! const_call {
    ($([$($generics:tt)*])? $function:path: ($($name:ident: $type:ty),*) -> $result:ty) => {{
        const fn caller<$($($generics)*)?>($($name: $type),*) -> $result {
            $function($($name),*)
        }
    }};
}

mod cell;
mod cli;
mod declare;
mod formats;
mod host;
mod lab;
mod material;
mod models;
mod numerics;
