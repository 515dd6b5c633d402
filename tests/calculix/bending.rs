//! Shells, beams and one-point bricks in plastic bending.

use approx::assert_relative_eq;

use crate::common::succeed;
use crate::job::{Job, STEEL, phasemat};

/// The force at each inner support of a strip in four-point bending, once it is fully plastic:
/// M = σ b h² / 4 over an arm of 4.
const LIMIT_LOAD: f64 = 200.0 / 4.0 / 4.0;

/// Bends a strip of 16 × 1 × 1 in eight elements. Returns that force, and the warnings.
fn bend(element: &str) -> (f64, String) {
    let node = |along: usize, across: usize| 3 * along + across + 1;
    let mut deck = String::from("*NODE\n");
    for (along, across) in (0..=16).flat_map(|along| (0..3).map(move |across| (along, across))) {
        deck += &format!("{}, {along}, {}, 0\n", node(along, across), 0.5 * across as f64);
    }
    let (members, across): (&[_], &[_]) = match element {
        "S4" | "S4R" => (&[(0, 0), (2, 0), (2, 2), (0, 2)], &[0, 2]),
        "S8R" => (&[(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)], &[0, 1, 2]),
        "B31" => (&[(0, 1), (2, 1)], &[1]),
        _ => (&[(0, 1), (1, 1), (2, 1)], &[1]),
    };
    deck += &format!("*ELEMENT, TYPE={element}, ELSET=STRIP\n");
    for index in 0..8 {
        let nodes = members.iter().map(|&(i, j)| format!(", {}", node(2 * index + i, j)));
        deck += &format!("{}{}\n", index + 1, nodes.collect::<String>());
    }
    for (set, along) in [("A", 0), ("B", 4), ("C", 12), ("D", 16)] {
        deck += &format!("*NSET, NSET={set}\n");
        deck.extend(across.iter().map(|&j| format!("{}\n", node(along, j))));
    }
    let steel = STEEL.replace("1000.0", "100.0");
    let card = |flags: &str| phasemat("card", &steel, &flags.split(' ').collect::<Vec<_>>());
    deck += &if element.starts_with('B') {
        card("--host calculix")
            + "*BEAM SECTION, ELSET=STRIP, MATERIAL=@ABAQUS_PHASEMAT_UMAT@NPHASE, SECTION=RECT\n\
               1., 1.\n0., 0., 1.\n*BOUNDARY\nA, 4, 4\n"
    } else {
        card(&format!("--host calculix --element {element} --elset STRIP --thickness 1"))
    };
    deck += "*STEP\n*STATIC\n0.1, 1., 1e-4, 0.2\n*BOUNDARY\nA, 1, 3\nD, 2, 3\nB, 3, 3, 0.2\n\
             C, 3, 3, 0.2\n*NODE PRINT, NSET=B, TOTALS=ONLY, FREQUENCY=1000\nRF\n*END STEP\n";
    let job = Job::new(&deck);
    let messages = succeed(&mut job.command()).1;
    (job.history("total force", 2)[0], messages)
}

#[test]
#[ignore = "needs CalculiX; run by make test"]
fn a_shell_or_a_beam_bears_its_plastic_moment_or_draws_a_warning() {
    for (element, tolerance) in [("S8R", 0.01), ("B32R", 0.07)] {
        let (force, messages) = bend(element);
        assert_relative_eq!(force, LIMIT_LOAD, max_relative = tolerance);
        assert!(!messages.contains("warning"), "{messages}");
    }
    for (element, is_too_strong) in [("S4R", false), ("S4", true), ("B31", true), ("B32", false)] {
        let (force, messages) = bend(element);
        let error = force / LIMIT_LOAD - 1.0;
        assert!(if is_too_strong { error > 0.15 } else { error < -0.1 }, "{element}: {error}");
        let verdict = if is_too_strong { "too strong" } else { "too weak" };
        assert!(messages.contains(element) && messages.contains(verdict), "{messages}");
    }
}

mod slow {
    use super::*;

    /// The twin is static, with CAX8R elements, which have no hourglass modes.
    #[test]
    #[ignore = "needs CalculiX; run by make test-slow"]
    fn hourglass_control_does_not_stiffen_a_tube_that_folds() {
        let [found, expected] = ["", ".twin"].map(|twin| {
            let path = format!("tests/program/explain/decks/explicit-hourglass{twin}.inp");
            let deck = std::fs::read_to_string(crate::common::project(&path)).unwrap();
            Job::run(&deck).history("total force", 1).pop().unwrap()
        });
        assert_relative_eq!(found, expected, max_relative = 0.13);
    }
}
