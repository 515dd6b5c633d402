//! Selects the model by a first constant, for hosts that pass no name.

use super::trouble::Trouble;
use crate::declare::{Prepared, Registration, Short};
use crate::material::cache;
use crate::models::REGISTRY;

/// How a host numbers the models: by their places in the registry, from 1, with a sign.
#[derive(Clone, Copy)]
pub struct Selector {
    /// The host's name on the command line.
    host: &'static str,
    sign: f64,
    /// What the host's input calls the constants.
    list: &'static str,
}

impl Selector {
    /// For `usermat`.
    pub const ANSYS: Self = Self { host: "ansys", sign: 1.0, list: "TB,USER" };
    /// Kratos calls the UMAT, where a positive first constant is the version of PROPS.
    pub const KRATOS: Self = Self { host: "kratos", sign: -1.0, list: "UMAT_PARAMETERS" };

    fn numbered(self) -> impl Iterator<Item = (f64, &'static Registration)> {
        (1_u8..).zip(REGISTRY).map(move |(place, model)| (self.sign * f64::from(place), model))
    }

    /// The constants of a material: the model's number, then its PROPS.
    #[cfg(feature = "cli")]
    pub fn constants(self, material: &crate::material::Material) -> Vec<f64> {
        let own = self.numbered().find(|&(_, model)| std::ptr::eq(model, material.model()));
        [&[own.expect("a registered model").0], material.props()].concat()
    }

    /// Calls `respond` with the material of these constants.
    #[inline]
    pub fn with_prepared<T>(
        self,
        constants: &[f64],
        respond: impl FnMut(&Prepared) -> Result<T, Trouble>,
    ) -> Result<T, Trouble> {
        let selected = constants.split_first().and_then(|(&first, props)| {
            Some((self.numbered().find(|&(number, _)| number == first)?.1, props))
        });
        let (model, props) = selected.ok_or_else(|| self.unknown(constants.first()))?;
        cache::with_prepared(model, props, respond).map_err(|refusal| {
            let (position, list) = (refusal.position + 1, self.list);
            Trouble::refused(format_args!("{refusal} (this is constant {position} of {list})"))
        })?
    }

    #[cold]
    fn unknown(self, first: Option<&f64>) -> Trouble {
        let found = first.map_or("missing".into(), |&first| Short(first).to_string());
        let known = self.numbered().map(|(number, model)| format!("{number} {}", model.name));
        Trouble::refused(format_args!(
            "the first constant of {} is {found}, but must select the model: {}; \
             `phasemat card --host {}` writes it",
            self.list,
            known.collect::<Vec<_>>().join(", ").to_uppercase(),
            self.host
        ))
    }
}
