//! `phasemat card`: a material as a host takes it.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use clap::builder::PossibleValue;

use super::output::{OutputFlag, keep_apart};
use super::terminal::tell;
use crate::declare::walk::Deletion;
use crate::formats::case::Case;
pub use crate::formats::deck::{
    CALCULIX_CONSTANTS, Host, NAME_LENGTH, NUMBER_WIDTH, PER_LINE, number,
};
use crate::formats::deck::{Card, ElementType, KINDS, deletion};
use crate::formats::{apdl, mgis};
use crate::material::{Material, Value};

impl clap::ValueEnum for Host {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Abaqus, Self::Calculix]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Abaqus => PossibleValue::new("abaqus").help("ABAQUS/Standard or ABAQUS/Explicit"),
            Self::Calculix => PossibleValue::new("calculix").alias("ccx").help("CalculiX"),
        })
    }
}

/// The codes that a material can be written for.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Solver {
    /// ABAQUS/Standard or ABAQUS/Explicit
    Abaqus,
    /// CalculiX
    #[value(alias = "ccx")]
    Calculix,
    /// ANSYS Mechanical APDL
    #[value(alias = "mapdl")]
    Ansys,
    /// The solvers that load MFront's behaviours, such as OpenGeoSys and code_aster
    Mgis,
}

/// Print a material as a host takes it: the lines of a deck, APDL commands, or a C file for MGIS
#[derive(clap::Args)]
pub struct Args {
    /// A case or material file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// The material's name: the model's, alone (the default) or followed by - or _ and your own.
    /// For ANSYS and MGIS it need not begin with the model's
    #[arg(long)]
    name: Option<String>,
    /// The code that will use the material
    #[arg(long, value_enum, default_value = "abaqus", ignore_case = true)]
    host: Solver,
    /// The material's number in ANSYS, or a parameter that holds it, such as matid [default: 1]
    #[arg(long, value_name = "NUMBER")]
    id: Option<String>,
    /// The steps have NLGEOM, for which CalculiX needs another name
    #[arg(long)]
    nlgeom: bool,
    /// For ABAQUS/Explicit instead of ABAQUS/Standard
    #[arg(long)]
    explicit: bool,
    /// The density, which ABAQUS/Explicit needs
    #[arg(long, value_parser = positive)]
    density: Option<f64>,
    /// Add the section and the stiffnesses for a type of element, such as S4R, or for a kind:
    /// solid, plane-strain, axisymmetric, plane-stress, shell, membrane, truss or beam
    #[arg(long, value_name = "KIND", value_parser = element, alias = "elements")]
    element: Option<ElementType>,
    /// The elements' set; without it, the section is printed as a comment
    #[arg(long, requires = "element")]
    elset: Option<String>,
    /// The elements' thickness, or the area of a truss
    #[arg(long, requires = "element", value_parser = positive, alias = "area")]
    thickness: Option<f64>,
    /// Delete a point when this state variable passes a limit; overrides the file's [deletion]
    #[arg(long, value_name = "VARIABLE", requires_all = ["explicit", "limit"])]
    delete: Option<String>,
    /// The limit, for a variable that rises
    #[arg(
        long,
        value_name = "LIMIT",
        group = "limit",
        requires = "delete",
        allow_hyphen_values = true
    )]
    above: Option<f64>,
    /// The limit, for one that falls
    #[arg(
        long,
        value_name = "LIMIT",
        group = "limit",
        requires = "delete",
        allow_hyphen_values = true
    )]
    below: Option<f64>,
    #[command(flatten)]
    output: OutputFlag,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|it: &f64| it.is_finite() && *it > 0.0)
        .ok_or("it must be a number above 0")
}

fn element(word: &str) -> Result<ElementType, String> {
    let kinds = KINDS.map(|(kind, _)| kind).join(", ");
    ElementType::from_kind(word)
        .ok_or_else(|| format!("use a type such as C3D8R, or one of {kinds}"))
}

pub(super) fn run(args: &Args) -> Result<()> {
    keep_apart([&*args.file], &[&args.output.file])?;
    check_flags(args)?;
    let case = super::case::read(&args.file)?;
    let (material, deletion) = (&case.material, rule_for_deletion(args, &case)?);
    let name = args.name.clone().unwrap_or_else(|| material.model().name.to_uppercase());
    let text = match args.host {
        Solver::Abaqus => deck(args, Host::Abaqus, material, &name, deletion),
        Solver::Calculix => deck(args, Host::Calculix, material, &name, deletion),
        Solver::Ansys => {
            apdl::commands(material, &name, args.id.as_deref().unwrap_or("1"), args.density)
        }
        Solver::Mgis => mgis::behaviour(material, &name),
    };
    let text = text?;
    if matches!(args.host, Solver::Ansys | Solver::Mgis) {
        warn_of_temperature(args.host, material);
    }
    args.output.write(&text)
}

/// `explain` tells these things of a deck, but reads the input of neither of these hosts.
fn warn_of_temperature(host: Solver, material: &Material) {
    let prepared = material.prepare();
    let Some(thermal) = prepared.model.thermal() else { return };
    if material.expands() {
        let own = if host == Solver::Ansys { "MP,ALPX or the like" } else { "the solver's own" };
        tell(format_args!("warning: the phases have `expansion`, so {own} would count it twice"));
    }
    if thermal.settings().heat.is_some_and(|heat| heat.capacity.is_none()) {
        tell(
            "warning: this host takes no heat from us, so `heat` does nothing without a `capacity`",
        );
    }
    if host == Solver::Mgis && prepared.model.reads_temperature() {
        tell(
            "warning: OpenGeoSys does not pass the temperature at which a job begins; keep it through \
             the first step, or give it as the initial value of TEMP_LAST, with TEMP_KNOWN = 1",
        );
    }
}

/// Refuses a flag that the host would ignore.
fn check_flags(args: &Args) -> Result<()> {
    let host = args.host;
    ensure!(
        !args.explicit || host != Solver::Calculix,
        "--explicit is for ABAQUS; CalculiX takes the same card in explicit dynamics"
    );
    ensure!(!args.explicit || host == Solver::Abaqus, "--explicit is for ABAQUS");
    ensure!(args.id.is_none() || host == Solver::Ansys, "--id is for ANSYS");
    ensure!(
        args.element.is_none() || matches!(host, Solver::Abaqus | Solver::Calculix),
        "--element is for ABAQUS and CalculiX; this host takes the same material in all elements"
    );
    if host == Solver::Mgis {
        ensure!(!args.nlgeom, "--nlgeom does not apply: the behaviour is for small strains");
        ensure!(args.density.is_none(), "--density does not apply: give it in the solver's input");
    }
    Ok(())
}

fn deck(
    args: &Args,
    host: Host,
    material: &Material,
    name: &str,
    deletion: Option<Deletion>,
) -> Result<String> {
    let card = Card {
        name,
        host,
        nlgeom: args.nlgeom,
        explicit: args.explicit,
        density: args.density,
        deletion,
        element: args.element.clone(),
        set: args.elset.as_deref(),
        thickness: args.thickness,
    };
    let text = card.write(material)?;
    if let Some(warning) = card.warning(material) {
        tell(format_args!("warning: {warning}"));
    }
    if args.explicit && args.density.is_none() {
        tell("warning: ABAQUS/Explicit needs a *DENSITY; give --density, or add it to the card");
    }
    if args.explicit && args.element.is_none() {
        tell("note: this name suits solids and trusses; for other elements, give --element");
    }
    Ok(text)
}

fn rule_for_deletion(args: &Args, case: &Case) -> Result<Option<Deletion>> {
    if let Some(variable) = &args.delete {
        let limits = [("above", args.above), ("below", args.below)].into_iter();
        let mut keys = vec![("variable".into(), Value::Word(variable.clone()))];
        keys.extend(limits.filter_map(|(side, limit)| Some((side.into(), Value::Number(limit?)))));
        let rule = deletion::from_keys(&Value::Table(keys), &case.material);
        return rule.map(Some).map_err(|error| anyhow!("--delete {variable:?}: {error}"));
    }
    let file = case.source.keys();
    let rule = file.get(deletion::TABLE).map(|keys| deletion::from_keys(keys, &case.material));
    let rule = rule.transpose().map_err(|error| case.source.locate(&error))?;
    if rule.is_some() && !args.explicit {
        tell("note: the file's [deletion] is left out; it applies only with --explicit");
    }
    Ok(rule.filter(|_| args.explicit))
}

/// The card of a material for ABAQUS/Standard or CalculiX.
pub fn card(material: &Material, name: &str, host: Host, nlgeom: bool) -> Result<String> {
    Card { name, host, nlgeom, ..Card::default() }.write(material)
}
