//! The cost of an update through the exported entries, in units of a hand-written Fortran J2 UMAT
//! or VUMAT that is timed in alternation with it. `make bench` builds them and runs this.

#![allow(unsafe_code)]

mod cell;
#[path = "../../tests/common/mod.rs"]
mod common;
mod explicit;
mod temperature;
mod timing;

use std::path::PathBuf;

use clap::Parser;
use common::umat::{Element, Entry, symbol};
use explicit::{Block, Section};
use phasemat::material::{Material, Value};
use timing::{Path, Runner, Timed, median, ratio, two_threads};

/// The materials of these reference cases, and the most that each may cost.
const TARGETS: [(&str, Option<f64>); 9] = [
    ("nphase-one-phase", Some(1.5)),
    ("div-metal-tension", Some(4.0)),
    ("nphase-three-phase-tension", Some(5.0)),
    ("propellant-tension", Some(5.0)),
    ("trip-tension", Some(7.0)),
    ("mrp-variational-clustered", Some(5.0)),
    ("mrp-variational-prolate", None),
    ("mrp-clustered", None),
    ("nphase-creep-relaxation", None),
];
/// The baseline's constants: those of `nphase-one-phase`.
const J2: [f64; 5] = [75000.0, 0.3, 75.0, 416.0, 0.3895];

/// The columns of the main table.
const COLUMNS: [&str; 6] = [
    "UMAT, solid",
    "UMAT, plane stress",
    "VUMAT, solid",
    "VUMAT, shell",
    "Single, solid",
    "Single, shell",
];

#[derive(Parser)]
struct Args {
    /// Only the materials whose name holds this; `cell` for the cell alone
    #[arg(default_value = "")]
    filter: String,
    /// The baseline's library
    #[arg(long, default_value = "target/bench/libj2_baseline.so")]
    baseline: PathBuf,
    /// Our library, if not the one built with this program
    #[arg(long)]
    library: Option<PathBuf>,
    /// Only the main table, of the common entries and elements
    #[arg(long)]
    brief: bool,
    /// Only the table of materials that depend on temperature
    #[arg(long)]
    temperature: bool,
    /// For a profiler: only repeat the updates of this column of that table, from 1
    #[arg(long, value_parser = 1..=COLUMNS.len() as i64)]
    profile: Option<i64>,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

fn reference(name: &str) -> Material {
    common::read_case(&format!("tests/reference/{name}.toml")).material
}

/// The material with the last table of a list replaced by `count` tables that differ a little.
fn with_copies(material: &Material, list: &str, varied: &str, count: usize) -> Material {
    let mut keys = material.to_keys();
    let Some(Value::List(items)) = keys.at_mut(list) else { panic!("{list} is a list") };
    let last = items.pop().unwrap();
    let copies = count - items.len();
    items.extend((0..copies).map(|index| {
        let mut copy = last.clone();
        for (key, factor) in
            [("fraction", 1.0 / copies as f64), (varied, 1.0 + 0.01 * index as f64)]
        {
            let Some(Value::Number(number)) = copy.at_mut(key) else { panic!("{key} is a number") };
            *number *= factor;
        }
        copy
    }));
    Material::from_keys(&keys, &|_| ()).unwrap()
}

/// A hundred materials that differ in their first modulus.
fn hundred(material: &Material) -> Vec<Element> {
    let mut modulus = None;
    material.for_each_slot(|slot| {
        modulus = modulus.or(slot.path.to_string().ends_with("young").then_some(slot.index))
    });
    let mut elements = vec![Element::new(material); 100];
    elements
        .iter_mut()
        .enumerate()
        .for_each(|(i, it)| it.props[modulus.unwrap()] *= 1.0 + 1e-3 * i as f64);
    elements
}

/// The work of each of [`COLUMNS`] for a material, made on demand.
fn column(library: &std::path::Path, material: &Material, column: usize) -> Box<dyn Timed> {
    let umat = |path| Box::new(Runner::new(load(library), vec![Element::new(material)], &path));
    let section = [Section::Solid, Section::Shell][column % 2];
    match column {
        0 => umat(Path::standard()),
        1 => umat(Path::plane_stress()),
        2 | 3 => Box::new(Block::<f64>::ours(library, "phasemat_vumat_double", material, section)),
        _ => Box::new(Block::<f32>::ours(library, "phasemat_vumat_single", material, section)),
    }
}

fn load(library: &std::path::Path) -> Entry {
    // SAFETY: both libraries export a UMAT under this name.
    unsafe { symbol(library, "umat_") }
}

fn nanoseconds(work: &dyn Timed, passes: usize) -> String {
    format!("{:.0} ns", 1e9 * median((0..passes).map(|_| work.time()).collect()))
}

fn main() {
    let args = Args::parse();
    let library = args.library.unwrap_or_else(common::library);
    let ours = load(&library);
    let runner =
        |material: &Material, path: &Path| Runner::new(ours, vec![Element::new(material)], path);
    let chosen = TARGETS.iter().filter(|(name, _)| name.contains(&args.filter));
    if let Some(number) = args.profile {
        for (name, _) in chosen {
            let work = column(&library, &reference(name), number as usize - 1);
            println!("{name}: {}", nanoseconds(work.as_ref(), 2000));
        }
        return;
    }
    let thermal = chosen.clone();
    let temperature_table = || {
        println!("| Material | {} |\n|{}", temperature::COLUMNS.join(" | "), " --- |".repeat(5));
        for (name, _) in thermal {
            let ratios = temperature::ratios(ours, &reference(name)).map(|it| format!("{it:.2}"));
            println!("| `{name}` | {} |", ratios.join(" | "));
        }
    };
    if args.temperature {
        return temperature_table();
    }

    let baseline =
        Runner::new(load(&args.baseline), vec![Element::raw("J2", &J2, 1)], &Path::standard());
    // The cell comes first, since its peaks of memory would count what the other tables leave.
    if args.filter == "cell" || (args.filter.is_empty() && !args.brief) {
        cell::report(&baseline);
        println!();
    }
    if args.filter == "cell" {
        return;
    }
    let [solid, shell] =
        [Section::Solid, Section::Shell].map(|it| Block::baseline(&args.baseline, &J2, it));
    let units: [&dyn Timed; 6] = [&baseline, &baseline, &solid, &shell, &solid, &shell];
    println!("| Material | Target | {} |\n|{}", COLUMNS.join(" | "), " --- |".repeat(8));
    println!("| One unit | | {} |", units.map(|it| nanoseconds(it, 999)).join(" | "));
    for (name, target) in chosen.clone() {
        let material = reference(name);
        let costs: [_; 6] = std::array::from_fn(|index| {
            format!("{:.2}", ratio(column(&library, &material, index).as_ref(), units[index]))
        });
        let target = target.map_or(String::new(), |target| target.to_string());
        println!("| `{name}` | {target} | {} |", costs.join(" | "));
    }
    if args.brief {
        return;
    }

    println!("\nThe baseline's own speed-up on 2 threads: {:.2}\n", two_threads(&baseline));
    println!("| Material | Elastic | 1% steps | Turning | 100 materials | 2 threads |");
    println!("|{}", " --- |".repeat(6));
    for (name, _) in chosen {
        let material = reference(name);
        let paths = [Path::elastic(), Path::tension(0.01, 0.01, 0.51), Path::turning()];
        let costs = paths
            .map(|path| format!("{:.2}", ratio(&runner(&material, &path), &baseline)))
            .join(" | ");
        let many = ratio(
            &Runner::new(ours, hundred(&material), &Path::tension(1e-4, 0.01, 0.012)),
            &baseline,
        );
        let speed_up = two_threads(&runner(&material, &Path::standard()));
        println!("| `{name}` | {costs} | {many:.2} | {speed_up:.2} |");
    }

    println!();
    temperature_table();

    println!("\n| Phases or families | 2 | 4 | 8 | 16 |\n|{}", " --- |".repeat(5));
    for (name, list, varied) in [
        ("nphase-two-phase-tension", "phase", "hardening.yield"),
        ("mrp-variational-clustered", "particles", "young"),
    ] {
        if name.contains(&args.filter) {
            let cost = |count| {
                ratio(
                    &runner(&with_copies(&reference(name), list, varied, count), &Path::standard()),
                    &baseline,
                )
            };
            println!(
                "| `{name}` | {} |",
                [2, 4, 8, 16].map(|count| format!("{:.2}", cost(count))).join(" | ")
            );
        }
    }
}
