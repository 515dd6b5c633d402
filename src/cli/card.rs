//! `phasemat card`: a material as the lines of an input deck.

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

/// Print a material's *MATERIAL, *USER MATERIAL and *DEPVAR lines, and what its elements need
#[derive(clap::Args)]
pub struct Args {
    /// A case or material file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// The material's name: the model's, alone (the default) or followed by - or _ and your own
    #[arg(long)]
    name: Option<String>,
    /// The code that will read the deck
    #[arg(long, value_enum, default_value = "abaqus", ignore_case = true)]
    host: Host,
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
    ensure!(
        !args.explicit || args.host == Host::Abaqus,
        "--explicit is for ABAQUS; CalculiX takes the same card in explicit dynamics"
    );
    let case = super::case::read(&args.file)?;
    let material = &case.material;
    let card = Card {
        name: args.name.as_deref().unwrap_or(material.model().name),
        host: args.host,
        nlgeom: args.nlgeom,
        explicit: args.explicit,
        density: args.density,
        deletion: rule_for_deletion(args, &case)?,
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
    args.output.write(&text)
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
