//! `phasemat explain`: checks a deck, and prints each of our materials in it as TOML.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::output::{OutputFlag, keep_apart};
use super::terminal::tell;
use crate::formats::case::material_toml;
pub use crate::formats::deck::Findings;
use crate::formats::deck::{self, Explanation, Host, Named, deletion};
use crate::formats::text::printable;
use crate::material::Material;

/// Check an input deck's materials, sections and steps, and print our materials as TOML
#[derive(clap::Args)]
pub struct Args {
    /// An ABAQUS or CalculiX input deck
    #[arg(value_name = "DECK.inp")]
    deck: PathBuf,
    /// Print only the material of this name
    #[arg(long)]
    name: Option<String>,
    /// The code that will read the deck [default: calculix if a material's name begins with @, else abaqus]
    #[arg(long, value_enum, ignore_case = true)]
    host: Option<Host>,
    /// Print only the findings, and pass a deck that has no material of ours
    #[arg(long, conflicts_with_all = ["name", "output"])]
    check: bool,
    /// Check a CalculiX deck, and print which features of `run-ccx --try` its job needs
    #[arg(long, conflicts_with_all = ["name", "output", "host", "check"])]
    needs: bool,
    #[command(flatten)]
    output: OutputFlag,
}

pub(super) fn run(args: &Args) -> Result<()> {
    keep_apart([&*args.deck], &[&args.output.file])?;
    let Explanation { materials, findings, continues_a_job } = if args.needs {
        let (explanation, needs) = deck::explain_with_needs(&args.deck)?;
        args.output.write(&needs.iter().flat_map(|it| [it, "\n"]).collect::<String>())?;
        explanation
    } else {
        deck::explain(&args.deck, args.host)?
    };
    let only_checks = args.check || args.needs;
    findings.lines.iter().for_each(tell);
    let is_wanted =
        |it: &&Named| !only_checks && args.name.as_ref().is_none_or(|name| it.answers_to(name));
    let texts: Vec<_> = materials.iter().filter(is_wanted).map(material_file).collect();
    let (deck, errors) = (args.deck.display(), findings.errors);
    if errors > 0 {
        // What could be read helps to find the mistake, but is no result to keep in a file.
        if args.output.file.is_none() {
            args.output.write(&texts.join("\n"))?;
        }
        bail!("{deck} has {errors} mistake{}", if errors == 1 { "" } else { "s" });
    }
    if only_checks {
        return Ok(());
    }
    if materials.is_empty() && continues_a_job && args.name.is_none() && args.output.file.is_none()
    {
        tell(format_args!(
            "note: {deck} takes its materials from an earlier job; check that job's deck"
        ));
        return Ok(());
    }
    let wanted = args.name.as_ref().map_or(String::new(), |name| format!(" named {name:?}"));
    ensure!(
        !texts.is_empty(),
        "{deck} has no *USER MATERIAL{wanted} that is one of ours; their names begin with a model's"
    );
    if let count @ 2.. = texts.len() {
        tell(format_args!(
            "note: {count} materials follow one another; --name prints one as a material file"
        ));
    }
    args.output.write(&texts.join("\n"))
}

fn material_file(Named { name, material, deletion }: &Named) -> String {
    let rule = deletion.and_then(|it| deletion::to_toml(&it, material)).unwrap_or_default();
    format!("# {}\n{}{rule}", printable(name), material_toml(&material.to_keys()))
}

/// Our materials in a deck, by name, and all that is wrong with it.
pub fn explain(path: &Path, host: Option<Host>) -> Result<(Vec<(String, Material)>, Findings)> {
    let Explanation { materials, findings, .. } = deck::explain(path, host)?;
    Ok((materials.into_iter().map(|it| (it.name, it.material)).collect(), findings))
}
