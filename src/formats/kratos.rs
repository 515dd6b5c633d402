//! Writes a material as a materials file of Kratos, in JSON, for the UMAT laws of its GeoMechanics
//! application.

use anyhow::{Result, bail, ensure};

use super::deck::{ElementType, Family};
use crate::host::selector::Selector;
use crate::material::Material;

/// The elements are those of soils. With these values they have no pores, and water has no effect.
const DRY_SOLID: [(&str, &str); 5] = [
    ("GEO_DRAINAGE_TYPE", "\"CONSTANT_PW_FIELD\""),
    ("POROSITY", "0.0"),
    ("BIOT_COEFFICIENT", "0.0"),
    ("BULK_MODULUS_SOLID", "1.0"),
    ("DENSITY_WATER", "0.0"),
];

/// What the file holds beside the material.
pub struct Card<'a> {
    /// The material's name, which is only a label.
    pub name: &'a str,
    /// The number of its properties.
    pub id: &'a str,
    /// The full name of the model part whose elements have it.
    pub model_part: &'a str,
    /// The kind of those elements; solids if none is given.
    pub element: Option<&'a ElementType>,
    /// The path of our library.
    pub library: &'a str,
    /// The density; 0 if none is given.
    pub density: Option<f64>,
    /// The temperature, for a material that depends on it.
    pub temperature: Option<f64>,
}

impl Card<'_> {
    /// The whole file.
    pub fn write(&self, material: &Material) -> Result<String> {
        let Ok(id @ 0..) = self.id.parse::<i32>() else {
            bail!("the material's number {:?} must be a whole number from 0", self.id);
        };
        ensure!(
            self.model_part.split('.').all(|part| !part.is_empty()),
            "{:?} is no model part; give its full name, such as PorousDomain.Plate",
            self.model_part
        );
        let (name, model_part, law) = (quoted(self.name), quoted(self.model_part), self.law()?);
        let constants = Selector::KRATOS.constants(material);
        let mut state = vec![0.0; material.prepare().state_len];
        state.extend(self.temperature);
        let ours = [
            ("UDSM_NAME", quoted(self.library)),
            // This selects the symbol `umat_`, and a tangent by columns.
            ("IS_FORTRAN_UDSM", "true".into()),
            ("UMAT_PARAMETERS", format!("{constants:?}")),
            ("STATE_VARIABLES", format!("{state:?}")),
            ("DENSITY_SOLID", format!("{:?}", self.density.unwrap_or(0.0))),
        ];
        let variables = ours.into_iter().chain(DRY_SOLID.map(|(key, value)| (key, value.into())));
        let variables: Vec<_> =
            variables.map(|(key, value)| format!("\"{key}\": {value}")).collect();
        let variables = variables.join(",\n          ");
        Ok(format!(
            r#"{{
  "properties": [
    {{
      "model_part_name": {model_part},
      "properties_id": {id},
      "Material": {{
        "name": {name},
        "constitutive_law": {{ "name": "{law}" }},
        "Variables": {{
          {variables}
        }},
        "Tables": {{}}
      }}
    }}
  ]
}}
"#
        ))
    }

    fn law(&self) -> Result<&'static str> {
        match self.element.map_or(Family::Solid, |element| element.family) {
            Family::Solid => Ok("SmallStrainUMAT3DLaw"),
            Family::PlaneStrain | Family::Axisymmetric => Ok("SmallStrainUMAT2DPlaneStrainLaw"),
            _ => bail!("in Kratos, --element must be solid, plane-strain or axisymmetric"),
        }
    }
}

/// A JSON string.
fn quoted(text: &str) -> String {
    let escape = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '\0'..' ' => format!("\\u{:04x}", u32::from(letter)),
        _ => letter.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
