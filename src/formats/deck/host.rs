//! The codes that read decks, and the limits of what they read.

/// Both hosts read this many characters of a number. CalculiX drops the rest without a word.
pub const NUMBER_WIDTH: usize = 20;
/// The constants on one line.
pub const PER_LINE: usize = 8;
/// The most constants that CalculiX takes once `build-ccx` has patched it.
pub const CALCULIX_CONSTANTS: usize = 999;
/// The longest name of a material.
pub const NAME_LENGTH: usize = 80;
/// The same in ABAQUS/CAE.
const CAE_NAME_LENGTH: usize = 38;

/// The finite-element code that will read a deck.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Host {
    /// ABAQUS/Standard or ABAQUS/Explicit.
    #[default]
    Abaqus,
    /// CalculiX.
    Calculix,
}

/// Why ABAQUS/CAE refuses a material's name that the solvers take.
pub fn cae_objection(name: &str) -> Option<String> {
    let is_refused = name.len() > CAE_NAME_LENGTH || name.contains('.') || name.ends_with('_');
    is_refused.then(|| {
        format!(
            "ABAQUS/CAE will not take the name {name}: it allows {CAE_NAME_LENGTH} characters, no \
             period, and no _ at the end"
        )
    })
}
