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
    // Each table's key, with the places in PROPS of its numbers at each temperature.
    let mut tables: Vec<(String, Vec<Vec<usize>>)> = Vec::new();
    material.for_each_slot(|slot| {
        let path = slot.path.to_string();
        let Some((owner, _)) = path.split_once("hardening.points.") else { return };
        let key = format!("{owner}hardening.points");
        if tables.last().is_none_or(|(last, _)| *last != key) {
            tables.push((key, vec![Vec::new()]));
        }
        let isotherms = &mut tables.last_mut().expect("a table").1;
        match slot.quantity {
            Some(_) => isotherms.last_mut().expect("an isotherm").push(slot.index),
            None => isotherms.push(Vec::new()),
        }
    });
    let continued = tables.into_iter().filter_map(|(key, isotherms)| {
        let mut props = material.props().to_vec();
        let ends = isotherms.iter().filter_map(|places| {
            let [before, from, stress, end] = places.last_chunk()?.map(|index| props[index]);
            let (slope, last) = ((stress - before) / (end - from), *places.last()?);
            (slope > 0.0).then(|| {
                (props[last - 1], props[last]) = (stress + slope * FURTHER, end + FURTHER);
                end
            })
        });
        let end = ends.reduce(f64::min)?;
        Some(Continued { material: Material::from_props(material.model(), &props).ok()?, key, end })
    });
    continued.collect()
}
