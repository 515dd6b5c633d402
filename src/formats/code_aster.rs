//! Writes a material for code_aster: a behaviour for MGIS, with the commands that use it at its head.

use anyhow::Result;

use super::mgis::{self, Target};
use crate::declare::Prepared;
use crate::material::Material;

/// code_aster stops on an assertion if a behaviour has fewer than two material properties.
const UNUSED_PROPERTIES: [&str; 2] = ["Unused1", "Unused2"];

/// What the card holds beside the material.
pub struct Card<'a> {
    /// The behaviour's name, with which the names in the commands begin.
    pub name: &'a str,
    /// The name of the file that the card goes to, if it is known.
    pub file: Option<&'a str>,
    /// Whether the strains are large.
    pub nlgeom: bool,
    /// `RHO`.
    pub density: Option<f64>,
    /// The temperature at which to take the moduli of `ELAS`.
    pub temperature: Option<f64>,
}

impl Card<'_> {
    /// The C file. Its comment has no margin, so that the commands can be pasted.
    pub fn write(&self, material: &Material) -> Result<String> {
        let (name, prepared) = (self.name, material.prepare());
        let (source, commands) = (self.source_file(), self.commands(&prepared).join("\n"));
        let variables = (1..).zip(prepared.state_names());
        let variables: String = variables.map(|(index, it)| format!("V{index} {it}\n")).collect();
        let usage = format!(
            r#"
Build this file, {source}:

lib=$(dirname "$(phasemat where library)")
cc -shared -fPIC {source} -o lib{name}.so -L"$lib" -lphasemat -Wl,-rpath,"$lib"

Run the job with the folder of lib{name}.so in LD_LIBRARY_PATH, and with these lines in its
command file:

{commands}

Give MATER={name}_material to AFFE_MATERIAU. To STAT_NON_LINE give NEWTON={name}_newton and
COMPORTEMENT=_F(TOUT="OUI", **{name}_behaviour), or a GROUP_MA in place of TOUT.

The components of VARI_ELGA are:

{variables}"#
        );
        let target = Target { solver: "code_aster", usage: &usage, properties: &UNUSED_PROPERTIES };
        mgis::behaviour(material, name, &target)
    }

    /// A file's name stands in the build command only if a shell and the compiler take it as it is.
    fn source_file(&self) -> String {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_.".contains(letter);
        let usable =
            |it: &&str| it.ends_with(".c") && !it.starts_with('-') && it.chars().all(is_plain);
        self.file.filter(usable).map_or_else(|| format!("{}.c", self.name), String::from)
    }

    fn commands(&self, material: &Prepared) -> Vec<String> {
        let name = self.name;
        let mut lines = vec!["from code_aster.Helpers import MGISBuilder".into()];
        let properties = if material.model.reads_temperature() {
            lines.push(
                "# With this function, a job that has no TEMP stops instead of taking 0.".into(),
            );
            lines.push(format!(
                "{name}_unused = DEFI_FONCTION(NOM_PARA=\"TEMP\", VALE=(0.0, 0.0, 1.0, 0.0), \
                 PROL_GAUCHE=\"CONSTANT\", PROL_DROITE=\"CONSTANT\")"
            ));
            format!("MFRONT_FO=_F(LISTE_COEF=({name}_unused, {name}_unused))")
        } else {
            "MFRONT=_F(LISTE_COEF=(0.0, 0.0))".into()
        };
        let (young, poisson) = isotropic_moduli(material, self.temperature.unwrap_or(0.0));
        let density = self.density.map(|it| format!(", RHO={it:?}")).unwrap_or_default();
        let symmetric = if material.model.traits().symmetric { "OUI" } else { "NON" };
        let strains = if self.nlgeom { "GDEF_LOG" } else { "PETIT" };
        lines.extend([
            // A field of temperature needs ELAS with ALPHA, whatever the behaviour.
            format!("{name}_material = DEFI_MATERIAU("),
            format!("    ELAS=_F(E={young:.6e}, NU={poisson:.9}, ALPHA=0.0{density}),"),
            format!("    {properties})"),
            format!("{name}_behaviour = dict("),
            format!("    RELATION=\"MFRONT\", DEFORMATION=\"{strains}\", SYME_MATR_TANG=\"{symmetric}\","),
            format!("    COMPOR_MFRONT=MGISBuilder.from_library(\"{name}\", \"lib{name}.so\"))"),
            // The default prediction takes the tangent of a step with no strain, which is elastic.
            format!("{name}_newton = _F(MATRICE=\"TANGENTE\", REAC_ITER=1, PREDICTION=\"EXTRAPOLE\")"),
        ]);
        lines
    }
}

/// Young's modulus and Poisson's ratio of the virgin stiffness, averaged over all directions (Voigt).
fn isotropic_moduli(material: &Prepared, temperature: f64) -> (f64, f64) {
    let stiffness = material.stiffness_at(&vec![0.0; material.state_len], temperature);
    let sum = |entries: [(usize, usize); 3]| entries.map(|at| stiffness[at]).iter().sum::<f64>();
    let (direct, cross) = (sum([(0, 0), (1, 1), (2, 2)]), sum([(0, 1), (0, 2), (1, 2)]));
    let bulk = (direct + 2.0 * cross) / 9.0;
    let shear = (direct - cross + 3.0 * sum([(3, 3), (4, 4), (5, 5)])) / 15.0;
    let young = 9.0 * bulk * shear / (3.0 * bulk + shear);
    (young, young / (2.0 * shear) - 1.0)
}
