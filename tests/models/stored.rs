//! What users have stored keeps its meaning.
//!
//! `tests/stored` holds cards of the layouts 1 and 2, each with the keys that it stood for when that
//! layout was released. Never write them anew: a failure here means that users' decks or restart
//! files would be misread.

use phasemat::cli::case::Case;
use phasemat::cli::explain::explain;
use phasemat::models::REGISTRY;

#[test]
fn stored_cards_give_the_same_keys_and_the_same_state() {
    let mut models = Vec::new();
    for deck in crate::common::files("tests/stored", "inp") {
        let (materials, findings) = explain(&deck, None).unwrap();
        assert_eq!(findings.errors, 0, "{:?}", findings.lines);
        let stored = &materials[0].1;
        assert_eq!(
            stored.to_keys(),
            Case::read(&deck.with_extension("toml")).unwrap().material.to_keys()
        );

        let text = std::fs::read_to_string(&deck).unwrap();
        let lines = text.split_once("*DEPVAR\n").unwrap().1.lines().skip(1);
        let names: Vec<_> = lines.map(|line| line.split_once(", ").unwrap().1).collect();
        assert_eq!(stored.prepare().state_names(), names, "{}", deck.display());
        models.push(stored.model().name);
    }
    assert!(
        REGISTRY.iter().all(|model| models.contains(&model.name)),
        "a model has no stored card"
    );
}
