//! Writes a material as the lines of an input deck.

use anyhow::{Context, Result, bail, ensure};

use super::element::{ElementType, Family};
use super::host::{CALCULIX_CONSTANTS, Host, NAME_LENGTH, PER_LINE, cae_objection};
use super::number::number;
use crate::declare::walk::Deletion;
use crate::host::calculix::Interface;
use crate::host::vumat::Words;
use crate::material::{Material, model_of};

/// The shares of the shear modulus that ABAQUS takes for its own materials: against the hourglass
/// modes of displacement and of rotation, and in transverse shear.
const HOURGLASS: f64 = 0.005;
const HOURGLASS_IN_BENDING: f64 = 0.00375;
const TRANSVERSE_SHEAR: f64 = 5.0 / 6.0;
/// The layers of a shell in CalculiX, which give it eight points through the thickness.
const LAYERS: usize = 4;

/// What a card is for.
#[derive(Clone, Debug, Default)]
pub struct Card<'a> {
    /// The material's name, without a host's prefix.
    pub name: &'a str,
    pub host: Host,
    pub nlgeom: bool,
    /// Whether it is for ABAQUS/Explicit.
    pub explicit: bool,
    pub density: Option<f64>,
    pub deletion: Option<Deletion>,
    /// The elements that will have the material, for which a section is written.
    pub element: Option<ElementType>,
    /// Their set. Without it the section is a comment, to be copied to where the set is known.
    pub set: Option<&'a str>,
    /// Their thickness, or the area of a truss.
    pub thickness: Option<f64>,
}

impl Card<'_> {
    pub fn write(&self, material: &Material) -> Result<String> {
        let name = self.full_name(material)?;
        let name = if name.contains(' ') { format!("\"{name}\"") } else { name };
        let mut lines = vec![format!("*MATERIAL, NAME={name}")];
        lines.extend(self.constants(material)?);
        lines.extend(self.state(material));
        match self.density {
            Some(density) => lines.extend(["*DENSITY".into(), number(density)]),
            None if self.explicit => lines.push("** Add *DENSITY and its value here.".into()),
            None => {}
        }
        if let Some(element) = &self.element {
            lines.extend(self.section(element, &name, material)?);
        }
        if self.host == Host::Calculix {
            let rule =
                if self.nlgeom { "Every step needs NLGEOM." } else { "No step may have NLGEOM." };
            lines.push(format!(
                "** {rule} Run with a CalculiX that phasemat's build-ccx has built."
            ));
        }
        Ok(lines.join("\n") + "\n")
    }

    /// What the card is right with, but its user should know.
    pub fn warning(&self, material: &Material) -> Option<String> {
        match self.host {
            Host::Abaqus => cae_objection(&self.full_name(material).ok()?),
            Host::Calculix => self.element.as_ref()?.bending_objection(true),
        }
    }

    fn full_name(&self, material: &Material) -> Result<String> {
        let (calculix, name) = (self.host == Host::Calculix, self.name.trim_matches(' '));
        let others = if calculix { "-_" } else { "-_ " };
        ensure!(
            is_plain(name, others),
            "the name {name:?} may hold only the letters A to Z, digits, - and _, and for ABAQUS \
             blanks"
        );
        let (mut name, model) = (name.to_uppercase(), material.model().name.to_uppercase());
        ensure!(
            model_of(name.as_bytes()).is_some_and(|it| std::ptr::eq(it, material.model())),
            "the name selects the model, so it must be {model}, alone or followed by - or _; try \
             {model}_{name}"
        );
        if let Some(element) = self.element.as_ref().filter(|_| self.explicit) {
            let Words { plane_stress, plane_strain } = Words::of(name.as_bytes());
            if let Some(word) = element.word().filter(|_| !plane_stress && !plane_strain) {
                name = format!("{name}_{word}");
            }
            if let Some(objection) = explicit_objection(&name, element) {
                bail!(objection);
            }
        }
        let interface = if self.nlgeom { Interface::FiniteStrain } else { Interface::SmallStrain };
        let prefix = if calculix { interface.prefix() } else { "" };
        let (length, room) = (name.len(), NAME_LENGTH - prefix.len());
        ensure!(
            length <= room,
            "the name has {length} characters, but this host leaves room for {room}"
        );
        Ok(format!("{prefix}{name}"))
    }

    fn constants(&self, material: &Material) -> Result<Vec<String>> {
        let mut props = material.props().to_vec();
        props.extend(self.deletion.iter().flat_map(Deletion::props));
        let (count, calculix) = (props.len(), self.host == Host::Calculix);
        ensure!(
            !calculix || count <= CALCULIX_CONSTANTS,
            "this material has {count} constants, but CalculiX takes at most {CALCULIX_CONSTANTS}; \
             shorten its tables"
        );
        // CalculiX averages any tangent with its transpose, and ABAQUS/Explicit has none.
        let symmetric = calculix || self.explicit || material.prepare().model.traits().symmetric;
        let unsymm = if symmetric { "" } else { ", UNSYMM" };
        let mut lines = vec![format!("*USER MATERIAL, CONSTANTS={count}{unsymm}")];
        lines.extend(props.chunks(PER_LINE).map(|it| row(it.iter().copied().map(number))));
        if calculix && count.is_multiple_of(PER_LINE) {
            // The temperature that follows the constants needs a line even when it is left out.
            lines.push(number(0.0));
        }
        Ok(lines)
    }

    fn state(&self, material: &Material) -> Vec<String> {
        let (mut names, mut keyword) = (material.prepare().state_names(), "*DEPVAR".to_owned());
        if let Some(deletion) = self.deletion {
            names.extend(Deletion::NAMES.map(String::from));
            keyword += &format!(", DELETE={}", deletion.flag + 1);
        }
        // CalculiX warns of names.
        let comment = if self.host == Host::Calculix { "** " } else { "" };
        let named = (1..).zip(&names).map(|(index, name)| format!("{comment}{index}, {name}"));
        [keyword, names.len().to_string()].into_iter().chain(named).collect()
    }

    fn section(
        &self,
        element: &ElementType,
        name: &str,
        material: &Material,
    ) -> Result<Vec<String>> {
        let (family, set) = (element.family, self.set.unwrap_or("..."));
        ensure!(
            self.set.is_none_or(|set| is_plain(set, "-_.")),
            "the set's name {set:?} may hold only the letters A to Z, digits, -, _ and periods"
        );
        ensure!(
            self.set.is_none() || family != Family::Beam,
            "a beam's section needs its profile; leave out the set, and complete the comment"
        );
        let prepared = material.prepare();
        let stiffness = prepared.model.stiffness(&vec![0.0; prepared.state_len]);
        let [g12, g13, g23] = [3, 4, 5].map(|component| stiffness[(component, component)]);
        let shear = (g12 + g13 + g23) / 3.0;
        let times_thickness = |factor: f64| match self.thickness {
            Some(thickness) => Ok(rounded(factor * thickness)),
            None => self.set.is_none().then(|| format!("{} x thickness", rounded(factor))).context(
                "a shell's section needs its thickness, from which its shear stiffness follows",
            ),
        };

        let (keyword, size) = match family {
            Family::Shell => ("SHELL", Some("thickness")),
            Family::Membrane => ("MEMBRANE", Some("thickness")),
            Family::Beam => ("BEAM", Some("profile")),
            Family::Truss => ("SOLID", Some("area")),
            _ => ("SOLID", None),
        };
        let mut lines = vec![format!("*{keyword} SECTION, ELSET={set}, MATERIAL={name}")];
        match (self.thickness, size) {
            _ if matches!(family, Family::Solid | Family::Axisymmetric) => {}
            (Some(thickness), _) if family != Family::Beam => lines.push(number(thickness)),
            (_, Some(size)) => {
                ensure!(
                    self.set.is_none(),
                    "the section of {} elements needs their {size}",
                    element.name
                );
                lines.push(size.into());
            }
            (_, None) => {}
        }
        if self.host == Host::Calculix && element.takes_layers() {
            let share = self.thickness.map(|it| number(it / LAYERS as f64));
            let layer = format!("{}, , {name}", share.unwrap_or(format!("thickness / {LAYERS}")));
            lines = vec![format!("*SHELL SECTION, ELSET={set}, COMPOSITE")];
            lines.extend(vec![layer; LAYERS]);
        }
        if self.host == Host::Abaqus && element.shears_transversely() {
            let values = match family {
                Family::Beam => [g13, g12].map(|it| format!("{} x shear area", rounded(it))).into(),
                _ => vec![
                    times_thickness(TRANSVERSE_SHEAR * g13)?,
                    times_thickness(TRANSVERSE_SHEAR * g23)?,
                    number(0.0),
                ],
            };
            lines.extend(["*TRANSVERSE SHEAR STIFFNESS".into(), row(values)]);
        }
        if self.host == Host::Abaqus && !self.explicit && element.has_hourglass_modes() {
            let mut values = vec![rounded(HOURGLASS * shear)];
            if family == Family::Shell {
                values.extend([String::new(), rounded(HOURGLASS_IN_BENDING * shear)]);
            }
            lines.extend(["*HOURGLASS STIFFNESS".into(), row(values)]);
        }
        let comment = if self.set.is_some() { "" } else { "** " };
        let at = if material.is_thermal() { ", at the coldest row of any table" } else { "" };
        let title = format!(
            "** For {} elements. The shear modulus is {}{at}.",
            element.name,
            rounded(shear)
        );
        Ok([title].into_iter().chain(lines.iter().map(|line| format!("{comment}{line}"))).collect())
    }
}

/// Why the VUMAT would refuse a material of this name in these elements, or compute them wrongly.
pub fn explicit_objection(name: &str, element: &ElementType) -> Option<String> {
    let (words, kind) = (Words::of(name.as_bytes()), &element.name);
    let remedy = match (element.family, element.word()) {
        (Family::Beam | Family::Interface, _) => {
            return Some(format!("the VUMAT does not support {kind} elements"));
        }
        (Family::Solid, _) if words.plane_stress => "must not hold _PSTRESS".into(),
        (_, Some(word)) if words != Words::of(word.as_bytes()) => {
            format!("must hold _{word}, and no other word for elements")
        }
        _ => return None,
    };
    Some(format!("for {kind} elements in ABAQUS/Explicit, the name {name} {remedy}"))
}

fn is_plain(name: &str, others: &str) -> bool {
    !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || others.contains(it))
}

fn row(fields: impl IntoIterator<Item = String>) -> String {
    fields.into_iter().collect::<Vec<_>>().join(", ")
}

/// A number that is derived, to six digits.
fn rounded(value: f64) -> String {
    number(format!("{value:.5e}").parse().unwrap_or(value))
}
