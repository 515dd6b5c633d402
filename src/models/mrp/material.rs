//! A prepared material: the chosen scheme, in the smallest algebra that holds the composite.

use nalgebra::Matrix3;

use super::algebra::{Axial, General, Isotropic};
use super::linear::Microstructure;
use super::oriented::Oriented;
use super::scheme::{BuildInPlace, Constants, Scheme};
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
    PaperIsotropic(Oriented<paper::Composite<'p, Isotropic>>),
    PaperAxial(Oriented<paper::Composite<'p, Axial>>),
    PaperGeneral(Oriented<paper::Composite<'p, General>>),
    Simple(Oriented<variational::Composite<'p, Isotropic, true>>),
    Isotropic(Oriented<variational::Composite<'p, Isotropic>>),
    Axial(Oriented<variational::Composite<'p, Axial>>),
    General(Oriented<variational::Composite<'p, General>>),
}

/// What the keys say, from which any scheme is built.
struct Reading<'r, 'p> {
    constants: Constants<'r, 'p>,
    layout: Layout,
    axes: Option<Matrix3<f64>>,
}

/// Where a scheme goes: into a returned material, or to a borrower. It is built in that place, since
/// it is large to move.
trait Destination<'p> {
    type Outcome;

    fn build<S: Scheme + BuildInPlace<'p>>(
        self,
        reading: &Reading<'_, 'p>,
        variant: impl FnOnce(Oriented<S>) -> Variant<'p>,
    ) -> Result<Self::Outcome, Refusal>;
}

/// The destination of a material that is returned.
struct Keep;

impl<'p> Destination<'p> for Keep {
    type Outcome = MrpMaterial<'p>;

    /// Not inlined, so that the stack holds only the variant that is chosen.
    #[inline(never)]
    fn build<S: Scheme + BuildInPlace<'p>>(
        self,
        reading: &Reading<'_, 'p>,
        variant: impl FnOnce(Oriented<S>) -> Variant<'p>,
    ) -> Result<MrpMaterial<'p>, Refusal> {
        let mut oriented = Oriented::new(S::empty, reading.layout, reading.axes);
        oriented.scheme.build(&reading.constants);
        Ok(MrpMaterial(variant(oriented)))
    }
}

impl<'p> Destination<'p> for &mut dyn FnMut(&dyn Model) {
    type Outcome = ();

    #[inline(never)]
    fn build<S: Scheme + BuildInPlace<'p>>(
        self,
        reading: &Reading<'_, 'p>,
        _: impl FnOnce(Oriented<S>) -> Variant<'p>,
    ) -> Result<(), Refusal> {
        let mut oriented = Oriented::new(S::empty, reading.layout, reading.axes);
        oriented.scheme.build(&reading.constants);
        self(&oriented);
        Ok(())
    }
}

#[inline(never)]
fn read<'p, P: Destination<'p>>(
    material: Table<'p>,
    destination: P,
) -> Result<P::Outcome, Refusal> {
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
        (false, false, _) => destination.build(reading, Variant::PaperIsotropic),
        (false, _, Some(_)) => destination.build(reading, Variant::PaperAxial),
        (false, _, None) => destination.build(reading, Variant::PaperGeneral),
        (true, false, _) if is_simple => destination.build(reading, Variant::Simple),
        (true, false, _) => destination.build(reading, Variant::Isotropic),
        (true, _, Some(_)) => destination.build(reading, Variant::Axial),
        (true, _, None) => destination.build(reading, Variant::General),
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
