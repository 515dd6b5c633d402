//! A material's hardening tables, continued past their last rows.

use crate::material::Material;

/// The plastic strain by which a table is continued: more than any band takes.
const FURTHER: f64 = 100.0;

/// A material of which one table goes on with its last slope.
pub struct Continued {
    pub material: Material,
    /// The table's key.
    pub key: String,
    /// The strain at which it ended.
    pub end: f64,
}

/// One for each table that is still rising where it ends.
pub fn each_continued(material: &Material) -> Vec<Continued> {
    // Each table's key, with the places of its first and its last number in PROPS.
    let mut tables: Vec<(String, usize, usize)> = Vec::new();
    material.for_each_slot(|slot| {
        let path = slot.path.to_string();
        if let Some((owner, _)) = path.split_once("hardening.points.") {
            let key = format!("{owner}hardening.points");
            match tables.last_mut() {
                Some((last, _, end)) if *last == key => *end = slot.index,
                _ => tables.push((key, slot.index, slot.index)),
            }
        }
    });
    let continued = tables.into_iter().filter_map(|(key, first, last)| {
        let mut props = material.props().to_vec();
        let [.., before, from, stress, strain] = &mut props[first..=last] else { return None };
        let (slope, end) = ((*stress - *before) / (*strain - *from), *strain);
        (*stress, *strain) = (*stress + slope * FURTHER, end + FURTHER);
        let material =
            Material::from_props(material.model(), &props).ok().filter(|_| slope > 0.0)?;
        Some(Continued { material, key, end })
    });
    continued.collect()
}
