//! Writes a material as the C file of a behaviour, in MFront's generic interface.
//!
//! The loader of MGIS reads the numbers and names of the variables from symbols, so each material
//! needs a library of its own. The file holds only data, and calls `phasemat_mgis`.

use anyhow::{Result, ensure};

use super::identifier::is_identifier;
use crate::host::ffi::update::{PHASEMAT_PLANE_STRAIN, PHASEMAT_PLANE_STRESS, PHASEMAT_SOLID};
use crate::host::mgis::AXIAL_STRAIN;
use crate::material::{Material, model_of};

const HYPOTHESES: [(&str, i32); 5] = [
    ("Tridimensional", PHASEMAT_SOLID),
    ("PlaneStrain", PHASEMAT_PLANE_STRAIN),
    ("GeneralisedPlaneStrain", PHASEMAT_PLANE_STRAIN),
    ("Axisymmetrical", PHASEMAT_PLANE_STRAIN),
    ("PlaneStress", PHASEMAT_PLANE_STRESS),
];

/// A behaviour of version 1, based on small strains, that reads nothing from the host but the
/// temperature. It counts as isotropic, since particles lie in the global axes.
const FLAGS: [(&str, u8); 15] = [
    ("mfront_mkt", 1),
    ("api_version", 1),
    ("BehaviourType", 1),
    ("BehaviourKinematic", 1),
    ("SymmetryType", 0),
    ("ElasticSymmetryType", 0),
    ("requiresStiffnessTensor", 0),
    ("requiresThermalExpansionCoefficientTensor", 0),
    ("ComputesInternalEnergy", 1),
    ("ComputesDissipatedEnergy", 1),
    ("TemperatureRemovedFromExternalStateVariables", 1),
    ("nExternalStateVariables", 0),
    ("nParameters", 0),
    ("nInitializeFunctions", 0),
    ("nPostProcessings", 0),
];

/// The types of variables.
const SCALAR: u8 = 0;
const SYMMETRIC_TENSOR: u8 = 1;

const NAME_LENGTH: usize = 64;
const ITEMS_PER_LINE: usize = 4;

const PREAMBLE: &str = "\
#include <stddef.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility(\"default\")))
#endif

struct PhasematMgisData;
int phasemat_mgis(struct PhasematMgisData *data, const char *name, const double *props,
                  size_t nprops, size_t nstate, int layout);
";

/// What a behaviour has for the sake of one solver.
pub struct Target<'a> {
    /// The solver's name.
    pub solver: &'a str,
    /// How to build and use the file, for the comment at its head.
    pub usage: &'a str,
    /// The material properties to declare. None of them is read.
    pub properties: &'a [&'a str],
}

impl Target<'_> {
    /// For any solver. OpenGeoSys would want a value for each property in its project.
    pub const ANY: Self = Self {
        solver: "MGIS",
        usage: " * Build it as a shared library that is linked with -lphasemat.",
        properties: &[],
    };
}

/// The source of the behaviour `name`.
pub fn behaviour(material: &Material, name: &str, target: &Target) -> Result<String> {
    let Target { solver, usage, properties } = *target;
    ensure!(
        is_identifier(name) && name.len() <= NAME_LENGTH,
        "the name {name:?} becomes that of C functions, so it must begin with a letter, and hold at \
         most {NAME_LENGTH} of the letters A to Z, digits and _"
    );
    let (model, version) = (material.model().name.to_uppercase(), env!("CARGO_PKG_VERSION"));
    let mut file = File { name, lines: Vec::new() };
    file.lines.push(format!(
        "/* The behaviour {name} for {solver}: {model} at small strains, from phasemat {version}.\n\
         {usage} */\n\n{PREAMBLE}"
    ));
    file.constants(material);

    let mut state = material.prepare().state_names();
    // The library selects the model by the start of the name that its messages show.
    let selects = model_of(name.as_bytes());
    let is_own = selects.is_some_and(|it| std::ptr::eq(it, material.model()));
    let title = if is_own { name.into() } else { format!("{model} ({name})") };
    let arguments =
        format!("\"{title}\", {name}_props, {}, {}", material.props().len(), state.len());
    for (hypothesis, layout) in HYPOTHESES {
        file.lines.push(format!(
            "EXPORT int {name}_{hypothesis}(struct PhasematMgisData *data)\n\
             {{\n    return phasemat_mgis(data, {arguments}, {layout});\n}}\n"
        ));
    }

    FLAGS.into_iter().for_each(|(symbol, value)| file.number(symbol, value.into()));
    file.names("MaterialProperties", properties);
    // The loader wants this array although it is empty, which C does not allow.
    file.array("int", "ParametersTypes", &[SCALAR.to_string()]);
    file.names("ModellingHypotheses", &HYPOTHESES.map(|(hypothesis, _)| hypothesis));
    file.variables("Gradients", &["Strain"], SYMMETRIC_TENSOR);
    file.variables("ThermodynamicForces", &["Stress"], SYMMETRIC_TENSOR);
    file.names("TangentOperatorBlocks", &["Stress", "Strain"]);
    file.variables("InternalStateVariables", &state, SCALAR);
    state.push(AXIAL_STRAIN.into());
    file.variables("PlaneStress_InternalStateVariables", &state, SCALAR);
    Ok(file.lines.join("\n") + "\n")
}

/// The lines of a behaviour, all of whose symbols begin with its name.
struct File<'a> {
    name: &'a str,
    lines: Vec<String>,
}

impl File<'_> {
    /// Every digit of each constant, with its key.
    fn constants(&mut self, material: &Material) {
        let mut rows: Vec<_> = material.props().iter().map(|it| format!("    {it:?},")).collect();
        material.for_each_slot(|slot| rows[slot.index] += &format!(" /* {} */", slot.path));
        self.lines.push(format!("static const double {}_props[] = {{", self.name));
        self.lines.extend(rows);
        self.lines.push("};\n".into());
    }

    fn number(&mut self, symbol: &str, value: usize) {
        self.lines.push(format!("EXPORT const unsigned short {}_{symbol} = {value};", self.name));
    }

    fn array(&mut self, of: &str, symbol: &str, items: &[String]) {
        let per_line = if of == "int" { 8 * ITEMS_PER_LINE } else { ITEMS_PER_LINE };
        let rows: Vec<_> = items.chunks(per_line).map(|row| row.join(", ")).collect();
        let (opening, rows) = (if items.len() > 2 { "\n    " } else { "" }, rows.join(",\n    "));
        self.lines
            .push(format!("EXPORT const {of} {}_{symbol}[] = {{{opening}{rows}}};", self.name));
    }

    /// A list of names and its length. A hypothesis may stand before the list's own name.
    fn names(&mut self, list: &str, names: &[impl AsRef<str>]) {
        let (hypothesis, own) = list.split_at(list.find('_').map_or(0, |at| at + 1));
        self.number(&format!("{hypothesis}n{own}"), names.len());
        let quoted: Vec<_> = names.iter().map(|name| format!("\"{}\"", name.as_ref())).collect();
        if !quoted.is_empty() {
            self.array("char *const", list, &quoted);
        }
    }

    fn variables(&mut self, list: &str, names: &[impl AsRef<str>], kind: u8) {
        self.names(list, names);
        self.array("int", &format!("{list}Types"), &vec![kind.to_string(); names.len()]);
    }
}
