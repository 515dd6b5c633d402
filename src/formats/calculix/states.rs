//! What SDV1, SDV2, ... mean, which differs from one material to the next.

use std::path::Path;

use anyhow::Result;

use crate::declare::Variable;
use crate::formats::deck::{Assigned, Printing, ResultsKey};

/// Which of a job's elements are of which of our materials. By default none is.
#[derive(Debug, Default)]
pub struct States(ResultsKey);

/// The element of the deck that a result belongs to, and its layer, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub element: i32,
    pub layer: usize,
}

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
        ResultsKey::read(deck).map(Self)
    }

    /// What each of the job's steps prints, if the deck tells.
    pub(super) fn printing(&self) -> Option<&[Printing]> {
        self.0.printing.as_deref()
    }

    /// The origin of each cell of the .frd file. A layered shell has a cell for each layer there,
    /// and these are numbered in turn from the deck's last element on.
    pub(super) fn origins_of_cells(&self, cells: &[i32]) -> Vec<Origin> {
        let layers = self.0.elements.iter().flat_map(|(&element, assigned)| {
            let count = Some(self.0.layers[assigned.section].len()).filter(|&count| count > 1);
            (0..count.unwrap_or(0)).map(move |layer| Origin { element: element as i32, layer })
        });
        let is_layer = |cell: i32| i64::from(cell) > i64::from(self.0.last_element);
        // If a shell is missing, as after `*MODEL CHANGE`, the order no longer tells.
        let is_whole = layers.clone().count() == cells.iter().filter(|&&it| is_layer(it)).count();
        let mut layers = layers.filter(|_| is_whole);
        let origin = |&cell: &i32| {
            let layer = is_layer(cell).then(|| layers.next()).flatten();
            layer.unwrap_or(Origin { element: cell, layer: 0 })
        };
        cells.iter().map(origin).collect()
    }

    /// The origin of a printed row, from the numbers of its element and its integration point.
    pub(super) fn origin_of_row(&self, place: &[i32]) -> Origin {
        let [element, point] = [0, 1].map(|index| place.get(index).copied().unwrap_or(0));
        let layered = self.assigned(element).filter(|it| self.0.layers[it.section].len() > 1);
        let layer =
            layered.and_then(|it| (point.max(1) as usize - 1).checked_div(it.points_per_layer));
        Origin { element, layer: layer.unwrap_or(0) }
    }

    fn assigned(&self, element: i32) -> Option<&Assigned> {
        self.0.elements.get(&u32::try_from(element).ok()?)
    }

    /// The index of a layer's material among ours. All others share the index after the last.
    pub(super) fn kind(&self, Origin { element, layer }: Origin) -> usize {
        let ours = self.assigned(element).and_then(|it| *self.0.layers[it.section].get(layer)?);
        ours.unwrap_or(self.0.materials.len())
    }

    /// The name of the material of an element's first layer, if it is one of ours.
    pub(super) fn name(&self, element: i32) -> Option<&str> {
        let kind = self.kind(Origin { element, layer: 0 });
        self.0.materials.get(kind).map(|(name, _)| name.as_str())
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
