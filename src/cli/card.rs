//! `phasemat card`: a material as a host takes it.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::builder::PossibleValue;

use super::installation::{Installation, Part};
use super::output::{OutputFlag, keep_apart};
use super::terminal::tell;
use crate::declare::walk::Deletion;
use crate::formats::case::Case;
pub use crate::formats::deck::{
    CALCULIX_CONSTANTS, Host, NAME_LENGTH, NUMBER_WIDTH, PER_LINE, number,
};
use crate::formats::deck::{Card, ElementType, KINDS, deletion};
use crate::formats::{apdl, code_aster, kratos, mgis};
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
    /// OpenGeoSys and other solvers that load MFront's behaviours
    Mgis,
    /// code_aster
    #[value(aliases = ["code_aster", "aster"])]
    CodeAster,
    /// The GeoMechanics application of Kratos Multiphysics
    Kratos,
}

/// Print a material as a host takes it: the lines of a deck, APDL commands, a C file for MGIS or
/// code_aster, or a materials file for Kratos
#[derive(clap::Args)]
pub struct Args {
    /// A case or material file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// The material's name: the model's, alone (the default) or followed by - or _ and your own.
    /// Only for ABAQUS and CalculiX must it begin with the model's
    #[arg(long)]
    name: Option<String>,
    /// The code that will use the material
    #[arg(long, value_enum, default_value = "abaqus", ignore_case = true)]
    host: Solver,
    /// The material's number in ANSYS or Kratos; in ANSYS also a parameter, such as matid [default: 1]
    #[arg(long, value_name = "NUMBER")]
    id: Option<String>,
    /// The steps have NLGEOM, for which CalculiX needs another name, and code_aster GDEF_LOG
    #[arg(long)]
    nlgeom: bool,
    /// For ABAQUS/Explicit instead of ABAQUS/Standard
    #[arg(long)]
    explicit: bool,
    /// The density, which ABAQUS/Explicit needs
    #[arg(long, value_parser = positive)]
    density: Option<f64>,
    /// The constant temperature of a job in Kratos [default: that at the top of the file]
    #[arg(long, value_parser = finite, allow_hyphen_values = true)]
    temperature: Option<f64>,
    /// Add the section and the stiffnesses for a type of element, such as S4R, or for a kind:
    /// solid, plane-strain, axisymmetric, plane-stress, shell, membrane, truss or beam
    #[arg(long, value_name = "KIND", value_parser = element, alias = "elements")]
    element: Option<ElementType>,
    /// The elements' set; without it, the section is printed as a comment. In Kratos, their model
    /// part [default: PorousDomain]
    #[arg(long)]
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

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|it: &f64| it.is_finite()).ok_or("it must be a number")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text).ok().filter(|it| *it > 0.0).ok_or("it must be a number above 0")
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
    let id = args.id.as_deref().unwrap_or("1");
    let text = match args.host {
        Solver::Abaqus => deck(args, Host::Abaqus, material, &name, deletion),
        Solver::Calculix => deck(args, Host::Calculix, material, &name, deletion),
        Solver::Ansys => apdl::commands(material, &name, id, args.density),
        Solver::Mgis => mgis::behaviour(material, &name, &mgis::Target::ANY),
        Solver::CodeAster => code_aster_behaviour(args, &case, &name),
        Solver::Kratos => kratos_materials(args, &case, &name, id),
    }?;
    warn_of_temperature(args.host, material);
    args.output.write(&text)
}

/// `explain` tells these things of a deck, but does not read the input of the other hosts.
fn warn_of_temperature(host: Solver, material: &Material) {
    let own_expansion = match host {
        Solver::Abaqus | Solver::Calculix => return,
        Solver::Ansys => Some("MP,ALPX or the like"),
        Solver::Mgis => Some("the solver's own"),
        // The card for code_aster sets ALPHA to 0, and the elements of Kratos do not expand.
        Solver::CodeAster | Solver::Kratos => None,
    };
    let prepared = material.prepare();
    let Some(thermal) = prepared.model.thermal() else { return };
    if let Some(own) = own_expansion.filter(|_| material.expands()) {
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
    use Solver::{Abaqus, Ansys, Calculix, CodeAster, Kratos, Mgis};
    let host = args.host;
    let objection = match host {
        Calculix if args.explicit => {
            "--explicit is for ABAQUS; CalculiX takes the same card in explicit dynamics"
        }
        _ if args.explicit && host != Abaqus => "--explicit is for ABAQUS",
        _ if args.id.is_some() && !matches!(host, Ansys | Kratos) => "--id is for ANSYS and Kratos",
        _ if args.temperature.is_some() && host != Kratos => {
            "--temperature is for Kratos; this host passes the temperature of each point"
        }
        Ansys | Mgis | CodeAster if args.element.is_some() || args.elset.is_some() => {
            "--element and --elset are for ABAQUS, CalculiX and Kratos; this host takes the same \
             material in all elements"
        }
        Abaqus | Calculix if args.elset.is_some() && args.element.is_none() => {
            "--elset needs --element, for the kind of section"
        }
        Mgis | Kratos if args.nlgeom => {
            "--nlgeom does not apply: the material is for small strains"
        }
        Mgis if args.density.is_some() => "--density does not apply: give it in the solver's input",
        Kratos if args.thickness.is_some() => "--thickness does not apply in Kratos",
        _ => return Ok(()),
    };
    bail!(objection)
}

fn code_aster_behaviour(args: &Args, case: &Case, name: &str) -> Result<String> {
    let file = args.output.file.as_deref().and_then(|path| path.file_name()?.to_str());
    let (nlgeom, density, temperature) = (args.nlgeom, args.density, case.temperature);
    code_aster::Card { name, file, nlgeom, density, temperature }.write(&case.material)
}

fn kratos_materials(args: &Args, case: &Case, name: &str, id: &str) -> Result<String> {
    ensure!(!cfg!(windows), "only the Kratos for Linux can load the library; use both under WSL");
    let library = Installation::find()?.part(Part::Library)?;
    let needs_temperature = case.material.prepare().model.reads_temperature();
    let temperature = args.temperature.or(case.temperature).filter(|_| needs_temperature);
    ensure!(
        temperature.is_some() || !needs_temperature,
        "the material depends on the temperature, and Kratos passes none; give --temperature"
    );
    let card = kratos::Card {
        name,
        id,
        model_part: args.elset.as_deref().unwrap_or("PorousDomain"),
        element: args.element.as_ref(),
        library: library.to_str().context("the path of the library is not valid UTF-8")?,
        density: args.density,
        temperature,
    };
    let text = card.write(&case.material)?;
    if let Some(temperature) = temperature {
        tell(format_args!("note: Kratos passes no temperature, so it stays at {temperature}"));
    }
    Ok(text)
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
