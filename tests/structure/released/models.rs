//! All that was public in `models` when the version was last 0.1.0.

use std::fmt::Debug;

use phasemat::declare::{Definition, Model, Refusal, Registration, Table};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::models::REGISTRY;
        let _: &&[Registration] = &REGISTRY;
    }
    {
        use phasemat::models::div::{Div, DivMaterial};
        let _: Div = Div;
        implements!(Div: Debug + Definition + Send + Sync);
        implements!(DivMaterial<'static>: Debug + Model + Send + Sync);
    }
    {
        use phasemat::models::mrp::{Body, Mrp, MrpMaterial, Problem, Solver, derive_tables};
        variants!(Body: Drilled | Crossed);
        let _: fn(Body) -> usize = Body::terms;
        implements!(Body: Copy + Debug + Eq + Send + Sync);
        let _: Mrp = Mrp;
        implements!(Mrp: Debug + Definition + Send + Sync);
        implements!(MrpMaterial<'static>: Model + Send + Sync);
        literal!(Problem { body: Body, matrix_poisson: f64, contrast: f64, particle_poisson: f64 });
        let _: fn(Problem) -> Vec<f64> = Problem::nodes;
        implements!(Problem: Copy + Debug + PartialEq + Send + Sync);
        let _: fn(Solver) -> fn(Problem, phasemat::declare::Progress<'_>) -> Result<Vec<f64>,
            &'static str> = |it| it;
        let _: fn(Table<'_>, Solver, phasemat::declare::Progress<'_>) -> Result<Vec<Vec<f64>>,
            Refusal> = derive_tables;
    }
    {
        use phasemat::models::nphase::{MAX_PHASES, Nphase, NphaseMaterial};
        let _: usize = MAX_PHASES;
        let _: Nphase = Nphase;
        implements!(Nphase: Debug + Definition + Send + Sync);
        implements!(NphaseMaterial<'static>: Debug + Model + Send + Sync);
    }
    {
        use phasemat::models::propellant::{Propellant, PropellantMaterial};
        let _: Propellant = Propellant;
        implements!(Propellant: Debug + Definition + Send + Sync);
        implements!(PropellantMaterial: Debug + Model + Send + Sync);
    }
    {
        use phasemat::models::trip::{Steel, Trip};
        implements!(Steel<'static>: Debug + Model + Send + Sync);
        let _: Trip = Trip;
        implements!(Trip: Debug + Definition + Send + Sync);
    }
}
