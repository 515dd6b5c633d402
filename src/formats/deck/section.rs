//! Sections, which give materials to sets of elements.

use std::collections::HashSet;

use super::keyword::{Keyword, Place, squeeze};
use super::mesh::Mesh;
use super::read::Deck;

/// The keywords that add to the section before them.
const OPTIONS: [&str; 5] = [
    "HOURGLASSSTIFFNESS",
    "TRANSVERSESHEARSTIFFNESS",
    "REBARLAYER",
    "BEAMADDEDINERTIA",
    "BEAMFLUIDINERTIA",
];

pub struct Section<'d> {
    pub keyword: &'d Keyword,
    pub options: &'d [Keyword],
    /// The name of its set, as written.
    pub set: &'d str,
    /// The materials of its layers, or its only one, with the line that names each.
    pub materials: Vec<(String, Place)>,
    /// A block of the mesh for each type of element in the set.
    pub blocks: Vec<usize>,
    pub has_enhanced_hourglass_control: bool,
}

impl<'d> Section<'d> {
    pub fn option(&self, name: &str) -> Option<&'d Keyword> {
        self.options.iter().find(|it| it.name == name)
    }
}

/// A deck's sections, and the index of each element's own. Of several, the last counts.
pub fn read<'d>(deck: &'d Deck, mesh: &Mesh) -> (Vec<Section<'d>>, Vec<Option<u32>>) {
    let enhanced = deck.all("SECTIONCONTROLS").filter(|it| it.says("HOURGLASS", "ENHANCED"));
    let enhanced: HashSet<_> =
        enhanced.filter_map(|it| it.parameter("NAME")).map(squeeze).collect();
    let (mut sections, mut owners) = (Vec::new(), vec![None; mesh.elements.len()]);
    for (index, keyword) in deck.keywords.iter().enumerate() {
        let is_section = keyword.name.ends_with("SECTION") && keyword.has("ELSET");
        let Some(scope) = mesh.scope_of(index).filter(|_| is_section) else { continue };
        let set = keyword.parameter("ELSET").unwrap_or_default();
        let (mut blocks, mut kinds, mut latest) = (Vec::new(), HashSet::new(), None);
        for element in mesh.find(scope, set) {
            let block = mesh.elements[element].block as usize;
            if latest.replace(block) != Some(block) && kinds.insert(&mesh.blocks[block].kind.name) {
                blocks.push(block);
            }
            // A change within a step leaves the element its material until then.
            if keyword.name != "CHANGESOLIDSECTION" {
                owners[element] = Some(sections.len() as u32);
            }
        }
        let following = &deck.keywords[index + 1..];
        let controls = keyword.parameter("CONTROLS").map(squeeze);
        sections.push(Section {
            keyword,
            options: &following[..following.iter().take_while(|it| it.is_any(&OPTIONS)).count()],
            set,
            materials: materials(keyword),
            blocks,
            has_enhanced_hourglass_control: controls.is_some_and(|it| enhanced.contains(&it)),
        });
    }
    (sections, owners)
}

/// The materials that a keyword names, by a parameter or in a column of its data.
pub fn materials(keyword: &Keyword) -> Vec<(String, Place)> {
    let column = match &*keyword.name {
        "EULERIANSECTION" => Some(0),
        "REBARLAYER" => Some(4),
        _ => keyword.has("COMPOSITE").then_some(2),
    };
    let listed = column.into_iter().flat_map(|column| {
        keyword.data().map(move |line| (squeeze(line.field(column)), line.place()))
    });
    let named = keyword.parameter("MATERIAL").map(|name| (squeeze(name), keyword.place.clone()));
    named.into_iter().chain(listed).filter(|(name, _)| !name.is_empty()).collect()
}
