//! Materials written briefly, and the paper's loads.

use phasemat::material::Material;
use phasemat::numerics::{Moduli, Sym};

use crate::common;
pub use crate::common::assert_close;
use crate::common::umat::Element;

/// The matrix of Table 1.
pub const LUDWIK: &str = r#"law = "ludwik", yield = 75, k = 416, n = 0.3895"#;
pub const PERFECT: &str = r#"law = "perfect", yield = 75"#;
pub const CERAMIC: &str = "young = 400000, poisson = 0.2";
pub const VOID: &str = "young = 0, poisson = 0";
pub const SPHERE: &str = r#"shape = "sphere""#;
pub const RANDOM: &str = r#""random""#;
pub const ALONG_1: &str = "[1, 0, 0]";

/// The loads of [21], each with an equivalent strain of 0.03.
pub const E1: Sym = Sym([0.03, -0.015, -0.015, 0.0, 0.0, 0.0]);
pub const E2: Sym = Sym([0.0, 0.0, 0.0, 0.0, 0.0, SHEAR]);
pub const E3: Sym = Sym([0.0, 0.0, 0.0, SHEAR, 0.0, 0.0]);
const SHEAR: f64 = 0.015 * 1.732_050_807_568_877_2;

pub fn metal() -> Moduli {
    Moduli::from_young(75e3, 0.3)
}

pub fn family(fraction: f64, moduli: &str, packing: f64, shape: &str) -> String {
    format!("{{ fraction = {fraction:e}, {moduli}, packing = {packing:e}, {shape} }}")
}

/// The keys of particles that yield.
pub fn yielding(moduli: &str, law: &str) -> String {
    format!("{moduli}, hardening = {{ {law} }}")
}

pub fn spheroid(aspect: f64, orientation: &str) -> String {
    format!(r#"shape = "spheroid", aspect = {aspect:e}, orientation = {orientation}"#)
}

/// The keys of a material.
#[derive(Clone, Debug)]
pub struct Composite {
    pub linearization: &'static str,
    pub young: f64,
    pub poisson: f64,
    pub hardening: &'static str,
    pub families: Vec<String>,
}

impl Composite {
    /// These families in the matrix of Table 1.
    pub fn of(families: impl IntoIterator<Item = String>) -> Self {
        let families = families.into_iter().collect();
        Self { linearization: "tangent", young: 75e3, poisson: 0.3, hardening: LUDWIK, families }
    }

    /// The composite of Table 1.
    pub fn ceramic(packing: f64, shape: &str) -> Self {
        Self::of([family(0.3, CERAMIC, packing, shape)])
    }

    pub fn porous(packing: f64, shape: &str) -> Self {
        Self::of([family(0.3, VOID, packing, shape)])
    }

    /// The composite of Fig. 11.
    pub fn three_patterns() -> Self {
        Self::of([0.0, 0.5].map(|packing| family(0.15, CERAMIC, packing, SPHERE)))
    }

    pub fn secant(self) -> Self {
        Self { linearization: "secant", ..self }
    }

    pub fn variational(self) -> Self {
        Self { linearization: "variational", ..self }
    }

    pub fn toml(&self) -> String {
        let Self { linearization, young, poisson, hardening, families } = self;
        format!(
            "[material]\nmodel = \"mrp\"\nlinearization = \"{linearization}\"\n\
             matrix = {{ young = {young:e}, poisson = {poisson}, hardening = {{ {hardening} }} }}\n\
             particles = [\n{}\n]\n",
            families.join(",\n")
        )
    }

    #[track_caller]
    pub fn material(&self) -> Material {
        common::material(&self.toml())
    }

    #[track_caller]
    pub fn virgin(&self) -> Specimen {
        let material = self.material();
        Specimen { names: material.prepare().state_names(), element: Element::new(&material) }
    }

    /// The von Mises stress after a proportional strain, in steps small enough not to matter.
    pub fn strength(&self, strain: Sym) -> f64 {
        self.virgin().strained(strain, 1000).stress().mises()
    }

    /// K and G of an isotropic composite.
    pub fn moduli(&self) -> Moduli {
        let element = self.virgin().strained(Sym::ZERO, 1).element;
        let shear = element.tangent(3, 3);
        Moduli { bulk: element.tangent(0, 1) + 2.0 / 3.0 * shear, shear }
    }
}

/// A point whose state can be read by name.
#[derive(Clone, Debug)]
pub struct Specimen {
    pub element: Element,
    pub names: Vec<String>,
}

impl Specimen {
    #[track_caller]
    pub fn strained(mut self, strain: Sym, increments: usize) -> Self {
        for _ in 0..increments {
            self.element.strain((increments as f64).recip() * strain);
        }
        self
    }

    pub fn stress(&self) -> Sym {
        Sym::read(&self.element.stress)
    }

    #[track_caller]
    pub fn index(&self, name: &str) -> usize {
        self.names.iter().position(|it| it == name).unwrap_or_else(|| panic!("no {name}"))
    }

    #[track_caller]
    pub fn get(&self, name: &str) -> f64 {
        self.element.statev[self.index(name)]
    }

    /// The stress of a zone or family, such as `COAT1`.
    pub fn stress_of(&self, part: &str) -> Sym {
        Sym::read(&self.element.statev[self.index(&format!("S11_{part}"))..])
    }
}

/// Prints the two numbers for the manual's tables, and compares them.
#[track_caller]
pub fn assert_within(what: &str, found: f64, expected: f64, tolerance: f64) {
    println!("{what}: {found:.7} against {expected}");
    assert!((found / expected - 1.0).abs() <= tolerance, "{what} is {found}, not {expected}");
}
