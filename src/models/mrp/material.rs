//! A prepared material: the chosen scheme, in the smallest algebra that holds the composite.

use nalgebra::Matrix3;

use super::algebra::{Axial, General, Isotropic};
use super::linear::Microstructure;
use super::oriented::Placed;
use super::scheme::{Constants, Fill, Scheme};
use super::state::Layout;
use super::zone::PerFamily;
use super::{paper, variational};
use crate::declare::common::{self, Softening};
use crate::declare::{Model, Refusal, Table, forward_model};
use crate::numerics::FlowLaw;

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

/// What the keys say, from which any scheme is built.
struct Reading<'r, 'p> {
    constants: Constants<'r, 'p>,
    layout: Layout,
    axes: Option<Matrix3<f64>>,
}

/// What becomes of a scheme. It is built where it is used, since it is large to move.
trait Purpose<'p> {
    type Outcome;

    fn build<S: Scheme + Fill<'p>>(
        self,
        reading: &Reading<'_, 'p>,
        variant: impl FnOnce(Placed<S>) -> Variant<'p>,
    ) -> Result<Self::Outcome, Refusal>;
}

struct Keep;

impl<'p> Purpose<'p> for Keep {
    type Outcome = MrpMaterial<'p>;

    /// Not inlined, so that the stack holds only the variant that is chosen.
    #[inline(never)]
    fn build<S: Scheme + Fill<'p>>(
        self,
        reading: &Reading<'_, 'p>,
        variant: impl FnOnce(Placed<S>) -> Variant<'p>,
    ) -> Result<MrpMaterial<'p>, Refusal> {
        let mut placed = Placed::new(S::empty, reading.layout, reading.axes);
        placed.scheme.fill(&reading.constants);
        Ok(MrpMaterial(variant(placed)))
    }
}

impl<'p> Purpose<'p> for &mut dyn FnMut(&dyn Model) {
    type Outcome = ();

    #[inline(never)]
    fn build<S: Scheme + Fill<'p>>(
        self,
        reading: &Reading<'_, 'p>,
        _: impl FnOnce(Placed<S>) -> Variant<'p>,
    ) -> Result<(), Refusal> {
        let mut placed = Placed::new(S::empty, reading.layout, reading.axes);
        placed.scheme.fill(&reading.constants);
        self(&placed);
        Ok(())
    }
}

#[inline(never)]
fn read<'p, P: Purpose<'p>>(material: Table<'p>, purpose: P) -> Result<P::Outcome, Refusal> {
    let matrix = common::moduli(material.table("matrix"));
    let hardening = common::flow_law(material.table("matrix"), Softening::Refused)?;
    let mut microstructure = Microstructure::default();
    microstructure.read(material)?;
    let linearization = material.choice("linearization");
    let (is_variational, mut laws) = (linearization == "variational", PerFamily::new());
    for family in material.list("particles").filter(|_| is_variational) {
        laws.push(particle_hardening(family)?);
    }
    let layout = Layout {
        families: microstructure.families.len(),
        secant: linearization == "secant",
        aligned: microstructure.families.iter().any(|family| family.axes.is_some()),
        yielding: laws.iter().rfold(0, |later, law| later << 1 | u32::from(law.is_some())),
    };
    let (first, rest) = (&microstructure.families[0], microstructure.rest);
    let is_simple = matches!(laws[..], [None])
        && first.fraction.min(first.coating).min(rest) > LEAST_SIMPLE_VOLUME;
    let constants = Constants { microstructure: &microstructure, matrix, hardening, laws: &laws };
    let reading = &Reading { constants, layout, axes: microstructure.common_axes() };
    match (is_variational, layout.aligned, reading.axes) {
        (false, false, _) => purpose.build(reading, Variant::PaperIsotropic),
        (false, _, Some(_)) => purpose.build(reading, Variant::PaperAxial),
        (false, _, None) => purpose.build(reading, Variant::PaperGeneral),
        (true, false, _) if is_simple => purpose.build(reading, Variant::Simple),
        (true, false, _) => purpose.build(reading, Variant::Isotropic),
        (true, _, Some(_)) => purpose.build(reading, Variant::Axial),
        (true, _, None) => purpose.build(reading, Variant::General),
    }
}

impl<'p> MrpMaterial<'p> {
    pub(super) fn read(material: Table<'p>) -> Result<Self, Refusal> {
        read(material, Keep)
    }

    pub(super) fn lend(
        material: Table<'p>,
        borrower: &mut dyn FnMut(&dyn Model),
    ) -> Result<(), Refusal> {
        read(material, borrower)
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

#[inline]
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
    forward_model!(to Self::scheme);
}
