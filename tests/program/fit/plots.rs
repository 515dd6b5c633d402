//! The plot of many tests.

use std::collections::BTreeSet;
use std::fs;

use super::support::{Folder, NORTON, curve, step};

/// The value of an attribute in each element of this name.
fn attributes<'s>(svg: &'s str, element: &str, name: &str) -> Vec<&'s str> {
    let value = |tag: &'s str| tag.split_once(&format!(" {name}=\""))?.1.split('"').next();
    svg.split('<').filter(|tag| tag.starts_with(element)).filter_map(value).collect()
}

#[test]
fn fourteen_tests_have_their_own_colours_a_legend_below_the_axes_and_plain_ticks() {
    let relaxation = |i: u32| {
        let total = format!("e11 = {}", 5e-4 + 1e-4 * f64::from(i));
        let steps = step(5, 0.1, &total)
            + &step(40, 3000.0, &format!("{total}\nspacing = 'log'\nfirst_increment = 0.01"));
        curve(NORTON, &steps, &[("time", 0.0), ("e11", 0.0), ("s11", 0.0)], 0)
    };
    let tests: Vec<_> = (0..14).map(relaxation).collect();
    let folder = Folder::new(NORTON, &tests.iter().map(String::as_str).collect::<Vec<_>>());
    folder.fit("--plot a.svg");
    let svg = fs::read_to_string(folder.path.path().join("a.svg")).unwrap();
    assert_eq!(BTreeSet::from_iter(attributes(&svg, "circle", "stroke")).len(), 14);
    let number = |text: &&str| text.parse::<f64>().unwrap();
    let lowest = attributes(&svg, "circle", "cy").iter().map(number).fold(0.0, f64::max);
    let entries: Vec<_> = svg.split("</text>").filter(|it| it.contains(".csv, misfit")).collect();
    assert_eq!(entries.len(), 14);
    assert!(entries.iter().all(|it| number(&attributes(it, "text", "y")[0]) > lowest));
    for tick in ["0.1", "1", "10", "100", "1000"] {
        assert!(svg.contains(&format!(">\n{tick}\n<")), "no tick {tick}");
    }
}
