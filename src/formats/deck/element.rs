//! What an element's type says about it.

use super::keyword::squeeze;

/// Elements that call a material in the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Solid,
    PlaneStrain,
    Axisymmetric,
    PlaneStress,
    Shell,
    Membrane,
    Truss,
    Beam,
    /// Cohesive elements and gaskets.
    Interface,
    Other,
}

/// How the types of each family begin, and whether their number of nodes follows. The first that
/// is followed by a digit counts.
const PREFIXES: [(&str, Family, bool); 31] = [
    ("C3D", Family::Solid, true),
    ("EC3D", Family::Solid, true),
    ("CCL", Family::Solid, true),
    ("CSS", Family::Solid, true),
    ("CPE", Family::PlaneStrain, true),
    ("CPEG", Family::PlaneStrain, false),
    ("CAX", Family::Axisymmetric, true),
    ("CAXA", Family::Axisymmetric, false),
    ("CGAX", Family::Axisymmetric, true),
    ("CPS", Family::PlaneStress, true),
    ("S", Family::Shell, true),
    ("SC", Family::Shell, true),
    ("STRI", Family::Shell, false),
    ("SAX", Family::Shell, false),
    ("SAXA", Family::Shell, false),
    ("M3D", Family::Membrane, true),
    ("MAX", Family::Membrane, false),
    ("MGAX", Family::Membrane, false),
    ("MCL", Family::Membrane, true),
    ("T2D", Family::Truss, true),
    ("T3D", Family::Truss, true),
    ("B", Family::Beam, false),
    ("PIPE", Family::Beam, false),
    ("ELBOW", Family::Beam, false),
    ("COH", Family::Interface, false),
    ("COHAX", Family::Interface, false),
    ("GK", Family::Interface, false),
    ("GKAX", Family::Interface, false),
    ("GKPE", Family::Interface, false),
    ("GKPS", Family::Interface, false),
    ("PC3D", Family::Solid, false),
];

/// Each family by name, with its usual element.
pub const KINDS: [(&str, &str); 8] = [
    ("solid", "C3D8R"),
    ("plane-strain", "CPE4R"),
    ("axisymmetric", "CAX4R"),
    ("plane-stress", "CPS4R"),
    ("shell", "S4R"),
    ("membrane", "M3D4R"),
    ("truss", "T3D2"),
    ("beam", "B31"),
];

/// A type of element, such as C3D8R.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ElementType {
    pub name: String,
    pub family: Family,
    /// Its number of nodes, where its name tells.
    pub nodes: Option<usize>,
    /// The letters after that number.
    options: String,
}

impl ElementType {
    pub fn new(name: &str) -> Self {
        let name = squeeze(name);
        let is_digit = |letter: char| letter.is_ascii_digit();
        let known = PREFIXES.iter().find_map(|&(prefix, family, counts)| {
            let rest = name.strip_prefix(prefix).filter(|rest| rest.starts_with(is_digit))?;
            let (digits, options) =
                rest.split_at(rest.find(|it| !is_digit(it)).unwrap_or(rest.len()));
            Some((family, digits.parse().ok().filter(|_| counts), options.to_owned()))
        });
        let (family, nodes, options) = known.unwrap_or((Family::Other, None, String::new()));
        Self { name, family, nodes, options }
    }

    /// The type that one of [`KINDS`], or a type's own name, stands for.
    pub fn from_kind(word: &str) -> Option<Self> {
        let usual = KINDS.iter().find(|(kind, _)| kind.eq_ignore_ascii_case(word));
        let element = Self::new(usual.map_or(word, |(_, name)| name));
        let is_plain = element.name.chars().all(|letter| letter.is_ascii_alphanumeric());
        (is_plain && !matches!(element.family, Family::Interface | Family::Other))
            .then_some(element)
    }

    /// Whether ABAQUS/Standard holds its hourglass modes with a stiffness, which it takes from the
    /// shear modulus: first-order elements with reduced integration, modified triangles and
    /// tetrahedra, and three of second order.
    pub fn has_hourglass_modes(&self) -> bool {
        let (reduced, modified) = (self.options.starts_with('R'), self.options.starts_with('M'));
        match self.family {
            Family::Solid => (reduced && self.nodes == Some(8)) || modified,
            Family::PlaneStrain | Family::Axisymmetric | Family::PlaneStress => {
                (reduced && self.name.contains('4') && !self.name.contains('8')) || modified
            }
            Family::Shell | Family::Membrane => ["S4R", "SC8R", "S8R5", "S9R5", "M3D4R", "M3D9R"]
                .iter()
                .any(|it| self.name.starts_with(it)),
            _ => false,
        }
    }

    /// Whether ABAQUS gives it a stiffness in transverse shear, which the material does not see.
    pub fn shears_transversely(&self) -> bool {
        let is_slender =
            ["STRI3", "B23", "B33", "ELBOW"].iter().any(|it| self.name.starts_with(it));
        matches!(self.family, Family::Shell | Family::Beam) && !is_slender
    }

    /// Whether ABAQUS/Standard takes its thickness from the section's Poisson's ratio.
    pub fn thins_by_its_section(&self) -> bool {
        let is_for_small_strain =
            ["STRI", "S8R", "S4R5", "S9R5"].iter().any(|it| self.name.starts_with(it));
        matches!(self.family, Family::Shell | Family::Membrane) && !is_for_small_strain
    }

    /// Whether CalculiX lets its section have layers, each with two points through its thickness.
    pub fn takes_layers(&self) -> bool {
        matches!(&*self.name, "S8R" | "S6")
    }

    /// Why CalculiX misjudges its plastic bending, and what does better. It makes one solid element
    /// of a shell or a beam, with that solid's integration points.
    pub fn bending_objection(&self, is_layered: bool) -> Option<String> {
        // The plastic moment by Gauss's rule, as a share of the true one: 0, 2/√3 and 0.861.
        let (points, error) = match &*self.name {
            _ if is_layered && self.takes_layers() => return None,
            "S4R" | "B31R" => ("one integration point", "far too weak"),
            "S3" | "S4" | "S8R" | "B21" | "B31" => {
                ("two integration points", "15% or more too strong")
            }
            "S6" | "S8" | "B32" => ("three integration points", "10% to 14% too weak"),
            _ => return None,
        };
        let remedy = match self.family {
            Family::Beam => "B32R",
            _ => "S8R or S6 with *SHELL SECTION, COMPOSITE and four layers",
        };
        Some(format!(
            "CalculiX gives {} elements {points} through the thickness, so they are {error} in \
             plastic bending; use {remedy}",
            self.name
        ))
    }

    /// The word that tells the VUMAT what its four components mean.
    pub fn word(&self) -> Option<&'static str> {
        match self.family {
            Family::PlaneStrain => Some("PSTRAIN"),
            Family::Axisymmetric => Some("AXIS"),
            Family::PlaneStress | Family::Shell | Family::Membrane => Some("PSTRESS"),
            _ => None,
        }
    }
}
