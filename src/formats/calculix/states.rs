//! What SDV1, SDV2, ... mean, which differs from one material to the next.

use std::path::Path;

use anyhow::Result;

use crate::declare::Variable;
use crate::formats::deck::{ElementMaterials, element_materials};

/// Which of a job's elements are of which of our materials. By default none is.
#[derive(Debug, Default)]
pub struct States(ElementMaterials);

/// A state variable of any of the job's materials.
#[derive(Clone, Debug)]
pub struct Named {
    pub name: String,
    /// The name of each component.
    pub components: Vec<String>,
    /// Whether it is one of ours, and not just a numbered SDV.
    pub is_ours: bool,
    /// Where it begins among the SDVs, by [`States::kind`].
    pub starts: Vec<Option<usize>>,
}

impl States {
    /// Reads the job's deck.
    pub fn read(deck: &Path) -> Result<Self> {
        element_materials(deck).map(Self)
    }

    /// The index of an element's material among ours. All others share the index after the last.
    pub(super) fn kind(&self, element: i32) -> usize {
        let ours = u32::try_from(element).ok().and_then(|it| self.0.by_element.get(&it));
        ours.copied().unwrap_or(self.0.materials.len())
    }

    /// The name of an element's material, if it is one of ours.
    pub(super) fn name(&self, element: i32) -> Option<&str> {
        self.0.materials.get(self.kind(element)).map(|(name, _)| name.as_str())
    }

    /// The variables that lie within `count` SDVs. Materials share those of the same name.
    pub(super) fn variables(&self, count: usize) -> Vec<Named> {
        let others = self.0.materials.len();
        let mut all: Vec<Named> = Vec::new();
        let mut add = |kind: usize, start: usize, name: String, components: Vec<String>| {
            let known = all.iter().position(|it| it.components == components);
            let index = known.unwrap_or_else(|| {
                let starts = vec![None; others + 1];
                all.push(Named { name, components, is_ours: kind < others, starts });
                all.len() - 1
            });
            all[index].starts[kind] = Some(start);
        };
        for (kind, (_, material)) in self.0.materials.iter().enumerate() {
            let mut end = 0;
            material.prepare().model.state(&mut |variable| {
                let components: Vec<_> = variable.names().collect();
                let start = end;
                end += components.len();
                if end <= count {
                    add(kind, start, whole_name(&variable), components);
                }
            });
        }
        for start in 0..count {
            let name = format!("SDV{}", start + 1);
            add(others, start, name.clone(), vec![name]);
        }
        all
    }
}

/// `S_COAT1` for the tensor of `S11_COAT1`, and `BACK` for that of `BACK_11`.
fn whole_name(variable: &Variable) -> String {
    let numbered = variable.pattern.replace("{k}", &variable.number.to_string());
    numbered.replace("{ij}", "").trim_end_matches('_').into()
}

impl Named {
    /// Its components among the SDVs of an element of this kind.
    pub fn within<'a, T>(&self, kind: usize, sdvs: &'a [T]) -> Option<&'a [T]> {
        sdvs.get(self.starts[kind]?..)?.get(..self.components.len())
    }
}
