//! The manual's generated tables are current, and its links lead somewhere.
//!
//! `make docs` rewrites the tables.

use std::fs;
use std::path::PathBuf;

use phasemat::cli::describe::reference;
use phasemat::models::REGISTRY;

#[test]
fn the_tables_follow_from_the_declarations() {
    let models =
        REGISTRY.iter().map(|model| (model.name, format!("docs/models/{}.md", model.name)));
    let mut stale = Vec::new();
    for (subject, page) in models.chain([("hardening", "docs/case-files.md".into())]) {
        let (begin, end) = (format!("<!-- phasemat describe {subject} -->\n"), "<!-- end -->");
        let text = fs::read_to_string(crate::common::project(&page)).unwrap_or_default();
        let parts =
            text.split_once(&begin).and_then(|(head, rest)| Some((head, rest.split_once(end)?.1)));
        let Some((head, tail)) = parts else {
            stale.push(format!("{page} lacks the lines {begin:?} and {end:?}"));
            continue;
        };
        let current = format!("{head}{begin}{}{end}{tail}", reference(subject).unwrap());
        if std::env::var_os("REWRITE_MANUAL").is_some() {
            fs::write(crate::common::project(&page), current).unwrap();
        } else if current != text {
            stale.push(format!("{page} is out of date; run `make docs`"));
        }
    }
    assert!(stale.is_empty(), "{stale:#?}");
}

#[test]
fn every_link_within_the_project_leads_to_a_file() {
    let pages: Vec<PathBuf> = ["", "docs", "docs/models", "docs/hosts"]
        .iter()
        .flat_map(|it| crate::common::files(it, "md"))
        .collect();
    let mut broken = Vec::new();
    for page in &pages {
        for link in fs::read_to_string(page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            if !target.contains("://")
                && !page.with_file_name(target).exists()
                && !target.is_empty()
            {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(pages.len() > REGISTRY.len() && broken.is_empty(), "{broken:#?}");
}
