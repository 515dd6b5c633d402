//! The cost of an update with tangent, through the exported `umat_`, in units of a hand-written
//! Fortran J2 UMAT that is timed in alternation with it. `make bench` builds both and runs this.

#![allow(unsafe_code)]

#[path = "../../tests/common/mod.rs"]
mod common;
mod timing;

use std::path::PathBuf;

use clap::Parser;
use common::umat::{Element, Entry, symbol};
use phasemat::material::{Material, Value};
use timing::{Path, Runner, median, ratio, two_threads};

/// The materials of these reference cases, and the most that each may cost.
const TARGETS: [(&str, Option<f64>); 9] = [
    ("nphase-one-phase", Some(1.5)),
    ("div-metal-tension", Some(5.0)),
    ("nphase-three-phase-tension", Some(8.0)),
    ("propellant-tension", Some(10.0)),
    ("trip-tension", Some(12.0)),
    ("mrp-variational-clustered", Some(12.0)),
    ("mrp-variational-prolate", None),
    ("mrp-clustered", Some(12.0)),
    ("nphase-creep-relaxation", None),
];
/// The baseline's constants: those of `nphase-one-phase`.
const J2: [f64; 5] = [75000.0, 0.3, 75.0, 416.0, 0.3895];

#[derive(Parser)]
struct Args {
    /// Only the materials whose name holds this
    #[arg(default_value = "")]
    filter: String,
    /// The baseline's library
    #[arg(long, default_value = "target/bench/libj2_baseline.so")]
    baseline: PathBuf,
    /// Our library, if not the one built with this program
    #[arg(long)]
    library: Option<PathBuf>,
    /// For a profiler: only make 10,000 calls on the standard path, for each material
    #[arg(long)]
    profile: bool,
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

fn main() {
    let args = Args::parse();
    // SAFETY: both libraries export a UMAT under this name.
    let load = |library: &PathBuf| -> Entry { unsafe { symbol(library, "umat_") } };
    let ours = load(&args.library.unwrap_or_else(common::library));
    let runner =
        |material: &Material, path: &Path| Runner::new(ours, vec![Element::new(material)], path);
    let chosen = TARGETS.iter().filter(|(name, _)| name.contains(&args.filter));
    if args.profile {
        for (name, _) in chosen {
            let runner = runner(&reference(name), &Path::standard());
            println!("{name}: {:.0} ns", 1e9 * median((0..50).map(|_| runner.time()).collect()));
        }
        return;
    }

    let baseline =
        Runner::new(load(&args.baseline), vec![Element::raw("J2", &J2, 1)], &Path::standard());
    println!(
        "One unit, a plastic update of the baseline: {:.0} ns",
        1e9 * median((0..999).map(|_| baseline.time()).collect())
    );
    println!("Its own speed-up on 2 threads: {:.2}\n", two_threads(&baseline));
    println!(
        "| Material | Target | Plastic | Elastic | Plane stress | 1% steps | Turning | 100 materials | 2 threads |"
    );
    println!("|{}", " --- |".repeat(9));
    for (name, target) in chosen {
        let material = reference(name);
        let paths = [
            Path::standard(),
            Path::elastic(),
            Path::plane_stress(),
            Path::tension(0.01, 0.01, 0.51),
            Path::turning(),
        ];
        let costs = paths
            .map(|path| format!("{:.2}", ratio(&runner(&material, &path), &baseline)))
            .join(" | ");
        let many = ratio(
            &Runner::new(ours, hundred(&material), &Path::tension(1e-4, 0.01, 0.012)),
            &baseline,
        );
        let speed_up = two_threads(&runner(&material, &Path::standard()));
        let target = target.map_or(String::new(), |target| target.to_string());
        println!("| `{name}` | {target} | {costs} | {many:.2} | {speed_up:.2} |");
    }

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
