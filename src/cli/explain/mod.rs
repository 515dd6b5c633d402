//! `phasemat explain`: checks each of our materials in a deck, and prints it as TOML.

mod calculix;
mod constants;
mod findings;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::card::Host;
use super::output::{OutputFlag, keep_apart};
use super::source::{material_toml, printable};
use super::tell;
use crate::declare::Registration;
use crate::formats::deck::{Deck, Keyword, Place, squeeze};
use crate::host::calculix::Interface;
use crate::host::umat::select;
use crate::material::{Material, model_of};
use constants::{Constants, Parameters};
pub use findings::Findings;

/// Far more state variables than any host could store at every point.
const MAX_DEPVAR: usize = 100_000;

/// Check each of our materials in an input deck, and print it as TOML
#[derive(clap::Args)]
pub struct Args {
    /// An ABAQUS or CalculiX input deck
    #[arg(value_name = "DECK.inp")]
    deck: PathBuf,
    /// Print only the material of this name
    #[arg(long)]
    name: Option<String>,
    /// The code that will read the deck [default: calculix for names that begin with @, else abaqus]
    #[arg(long, value_enum, ignore_case = true)]
    host: Option<Host>,
    #[command(flatten)]
    output: OutputFlag,
}

pub(super) fn run(args: &Args) -> Result<()> {
    keep_apart([&*args.deck], &[&args.output.file])?;
    let (mut materials, findings) = explain(&args.deck, args.host)?;
    findings.lines.iter().for_each(tell);
    let deck = args.deck.display();
    if let Some(wanted) = args.name.as_deref().map(squeeze) {
        materials.retain(|(name, _)| {
            *name == wanted || Interface::split(name.as_bytes()).1 == wanted.as_bytes()
        });
    }
    let texts: Vec<_> = materials
        .iter()
        .map(|(name, it)| format!("# {}\n{}", printable(name), material_toml(&it.to_keys())))
        .collect();
    if findings.errors > 0 {
        // What could be read helps to find the mistake, but is no result to keep in a file.
        if args.output.file.is_none() {
            args.output.write(&texts.join("\n"))?;
        }
        bail!(
            "{deck} has {} mistake{}",
            findings.errors,
            if findings.errors == 1 { "" } else { "s" }
        );
    }
    let wanted = args.name.as_ref().map_or(String::new(), |name| format!(" named {name:?}"));
    ensure!(
        !texts.is_empty(),
        "{deck} has no *USER MATERIAL{wanted} that is one of ours; their names begin with a model's"
    );
    if texts.len() > 1 {
        tell(format_args!(
            "note: {} materials follow one another; --name prints one as a material file",
            texts.len()
        ));
    }
    args.output.write(&texts.join("\n"))
}

/// Our materials in a deck, by name, and all that is wrong with it.
pub fn explain(path: &Path, host: Option<Host>) -> Result<(Vec<(String, Material)>, Findings)> {
    let deck = Deck::read(path)?;
    ensure!(
        !deck.keywords.is_empty(),
        "{} is empty or no input deck: no line begins with a *KEYWORD",
        path.display()
    );
    let parameters = Parameters::of(&deck);
    let (mut materials, mut findings, mut names) =
        (Vec::new(), Findings::default(), HashSet::new());
    for place in &deck.wide_files {
        findings
            .warning(place, "this file is in UTF-16, which solvers do not read; save it as UTF-8");
    }
    for block in deck.keywords.chunk_by(|_, next| next.name != "MATERIAL") {
        let is_ours = |it: &&Keyword| it.name == "USERMATERIAL" && !it.says("TYPE", "THERMAL");
        let Some(keyword) = block.iter().find(is_ours) else { continue };
        let (place, name) = match block[0].parameter("NAME") {
            Some(name) if block[0].name == "MATERIAL" => {
                (&block[0].place, name.trim().to_ascii_uppercase())
            }
            _ => {
                findings.error(&keyword.place, "*USER MATERIAL must follow *MATERIAL, NAME=...");
                continue;
            }
        };
        let Some((name, model, host)) = identify(name, host, place, &mut findings) else {
            continue;
        };
        if !names.insert(name.clone()) {
            findings.error(place, format_args!("a material named {name} is already defined"));
        }
        if host == Host::Calculix {
            calculix::check_name(&name, place, &mut findings);
            calculix::check_model(&deck, &name, &mut findings);
        }
        let constants = Constants { keyword, name: &name, model, host, parameters: &parameters };
        let Some(material) = constants.material(&mut findings) else { continue };
        check_state(block, &name, &material, &mut findings);
        match host {
            Host::Abaqus => check_abaqus(&deck, block, keyword, &material, &mut findings),
            Host::Calculix => calculix::check_material(&deck, keyword, &material, &mut findings),
        }
        materials.push((name, material));
    }
    Ok((materials, findings))
}

/// The name as the host will see it, its model and its host, if the material is one of ours.
fn identify(
    name: String,
    host: Option<Host>,
    place: &Place,
    findings: &mut Findings,
) -> Option<(String, &'static Registration, Host)> {
    let is_calculix = name.starts_with('@') || name.starts_with("ABAQUS");
    if is_calculix && host == Some(Host::Abaqus) {
        findings.error(place, format_args!("{name} is a name for CalculiX, not for ABAQUS"));
    }
    let host = if is_calculix { Host::Calculix } else { host.unwrap_or(Host::Abaqus) };
    let name = if host == Host::Calculix { squeeze(&name) } else { name };
    let own = Interface::split(
        name.trim_start_matches("ABAQUSNL").trim_start_matches("ABAQUS").as_bytes(),
    )
    .1;
    if let Some(model) = model_of(own) {
        return Some((name, model, host));
    }
    let reason = select(own).err()?;
    if name.contains("PHASEMAT") {
        findings.error(place, format_args!("material {name}: {reason}"));
    } else {
        findings.note(
            place,
            format_args!("{name} is another library's user material; for one of ours, {reason}"),
        );
    }
    None
}

fn check_state(block: &[Keyword], name: &str, material: &Material, findings: &mut Findings) {
    let needed = material.prepare().state_len;
    let Some(keyword) = block.iter().find(|it| it.name == "DEPVAR") else {
        return findings.error(
            &block[0].place,
            format_args!("material {name} has no *DEPVAR; it needs {needed}"),
        );
    };
    let line = keyword.data.first();
    let place = line.map_or(&keyword.place, |line| &line.place);
    match line.and_then(|line| line.fields()[0].trim_end_matches('.').parse().ok()) {
        Some(given) if (needed..=MAX_DEPVAR).contains(&given) => {}
        Some(given) if given < needed => {
            findings.error(
                place,
                format_args!("material {name}: *DEPVAR is {given}, but must be at least {needed}"),
            );
        }
        _ => findings.error(
            place,
            format_args!(
                "material {name}: *DEPVAR must be a whole number from {needed} to {MAX_DEPVAR}"
            ),
        ),
    }
}

fn check_abaqus(
    deck: &Deck,
    block: &[Keyword],
    keyword: &Keyword,
    material: &Material,
    findings: &mut Findings,
) {
    let explicit = deck.all("DYNAMIC").any(|it| it.parameter("EXPLICIT").is_some());
    if !material.prepare().model.traits().symmetric
        && keyword.switch("UNSYMM") != Some(true)
        && !explicit
    {
        let problem = "this material's tangent is not symmetric; without UNSYMM on this line, ABAQUS converges slowly or not at all";
        findings.warning(&keyword.place, problem);
    }
    if explicit && block.iter().all(|it| it.name != "DENSITY") {
        findings.error(&block[0].place, "ABAQUS/Explicit needs a *DENSITY for this material");
    }
    if explicit && keyword.parameter("UNSYMM").is_some() {
        findings.warning(&keyword.place, "UNSYMM is only for ABAQUS/Standard; remove it");
    }
    if keyword.parameter("HYBRIDFORMULATION").is_some()
        && !keyword.says("HYBRIDFORMULATION", "INCREMENTAL")
    {
        findings.error(
            &keyword.place,
            "this library fills only what HYBRID FORMULATION=INCREMENTAL, the default, needs",
        );
    }
}
