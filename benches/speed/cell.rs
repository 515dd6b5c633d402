//! The time and the memory of `phasemat cell`, on the cases of its tests.

use std::time::Instant;

use phasemat::cell::{Effort, Experiment};
use phasemat::formats::case::RveTable;

use crate::common::{program, read_case, succeed};
use crate::timing::{Timed, median};

/// By rising resolution, since only the peak of all runs so far can be asked for.
const CELLS: [(&str, usize); 7] = [
    ("ceramic-tension", 32),
    ("cubic-cycle", 32),
    ("laminate-reversal", 32),
    ("three-phase-turn", 32),
    ("voids-triaxial", 32),
    ("ceramic-tension", 64),
    ("ceramic-tension", 128),
];

/// The seconds to build and solve a cell on so many threads, its increments, and the work.
fn solve(name: &str, resolution: usize, threads: usize) -> (f64, u64, Effort) {
    let case = read_case(&format!("tests/program/cell/reference/{name}.toml"));
    let experiment = Experiment::new(&case.material, case.history()).unwrap();
    let table =
        RveTable::read(&case.source, "".as_ref(), &experiment.composite, Some(resolution), false);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let start = Instant::now();
    let effort = pool.install(|| {
        let built = experiment.realize(&table.unwrap().design).unwrap();
        experiment.load(&built.rve, |_, _| anyhow::Ok(())).unwrap()
    });
    (start.elapsed().as_secs_f64(), case.path.increments(), effort)
}

/// The most memory that any run of the program has taken, after one more. This process would count
/// what its earlier cells have freed too.
fn peak_bytes(name: &str, resolution: usize) -> f64 {
    let case = format!("tests/program/cell/reference/{name}.toml");
    succeed(program().args([
        "cell",
        &case,
        "--resolution",
        &resolution.to_string(),
        "--no-estimate",
    ]));
    #[cfg(target_os = "linux")]
    {
        // SAFETY: `rusage` is plain numbers, which the call fills.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
            usage
        };
        1024.0 * usage.ru_maxrss as f64
    }
    #[cfg(not(target_os = "linux"))]
    f64::NAN
}

/// Prints a table. The cost is that of one voxel and increment, in updates of `baseline`.
pub fn report(baseline: &dyn Timed) {
    // A child starts with the peak of its parent, so these come before any cell is solved here.
    let bare = peak_bytes(CELLS[0].0, 4);
    let peaks = CELLS.map(|(name, resolution)| peak_bytes(name, resolution));
    println!(
        "\n| Cell | Resolution | Newton steps | Evaluations | Transforms | Seconds | Cost | 2 threads | MB | Bytes a voxel |"
    );
    println!("|{}", " --- |".repeat(10));
    for ((name, resolution), bytes) in CELLS.into_iter().zip(peaks) {
        let round = |_| {
            let unit = median((0..99).map(|_| baseline.time()).collect());
            (unit, solve(name, resolution, 1), solve(name, resolution, 2).0)
        };
        let rounds: Vec<_> = (0..if resolution < 128 { 5 } else { 1 }).map(round).collect();
        let (_, (_, increments, Effort { steps, evaluations, transforms }), _) = rounds[0];
        let voxels = resolution.pow(3) as f64;
        let seconds = median(rounds.iter().map(|it| it.1.0).collect());
        let cost =
            median(rounds.iter().map(|it| it.1.0 / it.0).collect()) / (voxels * increments as f64);
        let speed_up = seconds / median(rounds.iter().map(|it| it.2).collect());
        println!(
            "| `{name}` | {resolution} | {steps} | {evaluations} | {transforms} | {seconds:.2} | \
             {cost:.1} | {speed_up:.2} | {:.0} | {:.0} |",
            bytes / 1e6,
            (bytes - bare) / voxels
        );
    }
}
