//! A prepared material: the chosen scheme, in the smallest algebra that holds the composite.

use nalgebra::Matrix3;

use super::algebra::{Axial, General, Isotropic};
use super::linear::Microstructure;
use super::placed::Placed;
use super::scheme::Scheme;
use super::state::Layout;
use super::zone::PerFamily;
use super::{paper, variational};
use crate::declare::common::{self, Softening};
use crate::declare::{Change, Flaw, Increment, Model, Refusal, Response, Table, Traits, Variable};
use crate::numerics::{Failure, FlowLaw, Sym, Tangent};

/// The least volume of a phase that the modes of a simple composite resolve to rounding.
const LEAST_SIMPLE_VOLUME: f64 = 1e-3;

/// A prepared MRP material.
pub struct MrpMaterial<'p>(Variant<'p>);

#[expect(clippy::large_enum_variant, reason = "preparing a material must not allocate")]
enum Variant<'p> {
    PaperIsotropic(Placed<paper::Composite<'p, Isotropic>>),
    PaperAxial(Placed<paper::Composite<'p, Axial>>),
    PaperGeneral(Placed<paper::Composite<'p, General>>),
    Simple(Placed<variational::Composite<'p, Isotropic, true>>),
    Isotropic(Placed<variational::Composite<'p, Isotropic>>),
    Axial(Placed<variational::Composite<'p, Axial>>),
    General(Placed<variational::Composite<'p, General>>),
}

/// How a scheme is to be placed.
#[derive(Clone, Copy)]
struct Placement {
    layout: Layout,
    axes: Option<Matrix3<f64>>,
}

impl Placement {
    /// Not inlined, so that the stack holds only the variant that is chosen.
    #[inline(never)]
    fn build<'p, S: Scheme>(
        self,
        variant: impl FnOnce(Placed<S>) -> Variant<'p>,
        scheme: impl FnOnce() -> S,
    ) -> Result<MrpMaterial<'p>, Refusal> {
        Ok(MrpMaterial(variant(Placed::new(scheme, self.layout, self.axes))))
    }
}

impl<'p> MrpMaterial<'p> {
    #[inline(never)]
    pub(super) fn read(material: Table<'p>) -> Result<Self, Refusal> {
        let matrix = common::moduli(material.table("matrix"));
        let hardening = common::flow_law(material.table("matrix"), Softening::Refused)?;
        let mut microstructure = Microstructure::default();
        microstructure.read(material)?;
        let is_variational = material.choice("linearization") == "variational";
        let mut laws = PerFamily::new();
        for family in material.list("particles").filter(|_| is_variational) {
            laws.push(particle_hardening(family)?);
        }
        let layout = Layout {
            families: microstructure.families.len(),
            secant: material.choice("linearization") == "secant",
            aligned: microstructure.families.iter().any(|family| family.axes.is_some()),
            yielding: laws.iter().rfold(0, |later, law| later << 1 | u32::from(law.is_some())),
        };
        let (first, rest) = (&microstructure.families[0], microstructure.rest);
        let is_simple = matches!(laws[..], [None])
            && first.fraction.min(first.coating).min(rest) > LEAST_SIMPLE_VOLUME;
        let place = Placement { layout, axes: microstructure.common_axes() };
        let (m, l) = (&microstructure, &laws);
        match (is_variational, layout.aligned, place.axes) {
            (false, false, _) => {
                place.build(Variant::PaperIsotropic, || paper::Composite::new(m, matrix, hardening))
            }
            (false, _, Some(_)) => {
                place.build(Variant::PaperAxial, || paper::Composite::new(m, matrix, hardening))
            }
            (false, _, None) => {
                place.build(Variant::PaperGeneral, || paper::Composite::new(m, matrix, hardening))
            }
            (true, false, _) if is_simple => place
                .build(Variant::Simple, || variational::Composite::new(m, matrix, hardening, l)),
            (true, false, _) => place
                .build(Variant::Isotropic, || variational::Composite::new(m, matrix, hardening, l)),
            (true, _, Some(_)) => {
                place.build(Variant::Axial, || variational::Composite::new(m, matrix, hardening, l))
            }
            (true, _, None) => place
                .build(Variant::General, || variational::Composite::new(m, matrix, hardening, l)),
        }
    }

    #[inline]
    fn scheme(&self) -> &dyn Model {
        match &self.0 {
            Variant::PaperIsotropic(scheme) => scheme,
            Variant::PaperAxial(scheme) => scheme,
            Variant::PaperGeneral(scheme) => scheme,
            Variant::Simple(scheme) => scheme,
            Variant::Isotropic(scheme) => scheme,
            Variant::Axial(scheme) => scheme,
            Variant::General(scheme) => scheme,
        }
    }
}

fn particle_hardening(family: Table<'_>) -> Result<Option<FlowLaw<'_>>, Refusal> {
    if !family.has("hardening") {
        return Ok(None);
    }
    if family.number("young") == 0.0 {
        return Err(family.refuse("hardening", "must be left out, since a void bears no stress"));
    }
    common::flow_law(family, Softening::Refused).map(Some)
}

impl Model for MrpMaterial<'_> {
    fn state(&self, declare: &mut dyn FnMut(Variable)) {
        self.scheme().state(declare);
    }

    fn traits(&self) -> Traits {
        self.scheme().traits()
    }

    fn warnings(&self, warn: &mut dyn FnMut(&str)) {
        self.scheme().warnings(warn);
    }

    fn admit(&self, state: &mut [f64]) -> Result<(), Flaw> {
        self.scheme().admit(state)
    }

    fn stiffness(&self, state: &[f64]) -> Tangent {
        self.scheme().stiffness(state)
    }

    fn held_stress(&self, state: &[f64]) -> Sym {
        self.scheme().held_stress(state)
    }

    fn follow(&self, change: &Change, stress: Sym, state: &mut [f64]) -> Sym {
        self.scheme().follow(change, stress, state)
    }

    fn update(
        &self,
        increment: &Increment,
        state: &mut [f64],
        tangent: Option<&mut Tangent>,
    ) -> Result<Response, Failure> {
        self.scheme().update(increment, state, tangent)
    }
}
