//! Reads and writes the raw arguments of a UMAT call.

use libc::{c_char, c_int};
use nalgebra::Matrix3;

use super::raw::{self, count};
use super::status::{
    CUT, PHASEMAT_OK, Reaction, announce, caught, reported, user_has_fixed_increments, void, warn,
};
use super::traps;
use crate::host::calculix::{self, Interface};
use crate::host::point::rotation::NO_ROTATION;
use crate::host::point::{Caveats, Coupled, Coupling, Exchange, Start};
use crate::host::report::{Name, Place};
use crate::host::umat::{self, Call, Extras, StepFlags, Trouble};
use crate::host::{Layout, kratos};
use crate::material::model_of;
use crate::numerics::Tangent;

const NAME_LENGTH: usize = 80;
/// An NTENS above this is taken for garbage, and not for the length of any array.
const MAX_COMPONENTS: usize = 9;

/// The keys in JSTEP(2) of ABAQUS's steps that solve for displacement and temperature at once.
const COUPLED_PROCEDURES: [c_int; 6] = [71, 72, 73, 102, 103, 104];

/// The keys of those with fixed increments: static, dynamic, soils and coupled.
const FIXED_PROCEDURES: [c_int; 5] = [2, 12, 62, 64, 72];
/// The PNEWDT with which a host says on entry that it cannot take a smaller increment.
const CANNOT_CUT: f64 = -2.0;

/// Who is calling.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    /// Any host, which may pass a scalar for JSTEP and takes no status.
    Unknown,
    /// Kratos, which also passes no name and no PNEWDT.
    Kratos,
    /// Our shim.
    Shim,
}

/// The arguments that we use, by their names in a UMAT.
pub struct Arguments {
    pub stress: *mut f64,
    pub statev: *mut f64,
    pub ddsdde: *mut f64,
    pub energies: [*mut f64; 3],
    pub rpl: *mut f64,
    pub ddsddt: *mut f64,
    pub drplde: *mut f64,
    pub drpldt: *mut f64,
    pub dstran: *const f64,
    pub dtime: *const f64,
    pub temp: *const f64,
    pub dtemp: *const f64,
    pub cmname: *const c_char,
    pub ndi: *const c_int,
    pub nshr: *const c_int,
    pub ntens: *const c_int,
    pub nstatv: *const c_int,
    pub props: *const f64,
    pub nprops: *const c_int,
    pub drot: *const f64,
    pub pnewdt: *mut f64,
    pub dfgrd: [*const f64; 2],
    pub jstep: *const c_int,
    pub kinc: *const c_int,
    pub noel: *const c_int,
    pub npt: *const c_int,
}

impl Arguments {
    /// Answers a call of `umat_`.
    ///
    /// # Safety
    /// The arguments are as `umat_` requires.
    #[inline(always)]
    pub unsafe fn answer_any_host(&self) {
        // SAFETY: the caller's promise.
        unsafe {
            if !(self.pnewdt.is_null() && self.answer_if_kratos()) {
                self.answer(Caller::Unknown);
            }
        }
    }

    /// Takes a call without PNEWDT for that of Kratos, unless its name selects a model.
    #[cold]
    #[inline(never)]
    unsafe fn answer_if_kratos(&self) -> bool {
        // SAFETY: as in `answer`. The CMNAME of Kratos is one byte, so the constant is asked first.
        unsafe {
            let is_kratos = self.props().first().is_some_and(|&first| first < 0.0)
                || model_of(Interface::split(self.name()).1).is_none();
            if is_kratos {
                self.answer(Caller::Kratos);
            }
            is_kratos
        }
    }

    /// Answers the call, sets every output and returns the status.
    ///
    /// # Safety
    /// The arguments are as `umat_` requires; for the shim, as `phasemat_umat` does.
    #[inline(always)]
    pub unsafe fn answer(&self, caller: Caller) -> c_int {
        // SAFETY: each pointer is used within its standard length. Outputs that callers often
        // point at one dummy are borrowed one at a time.
        unsafe {
            let name = if caller == Caller::Kratos { b"without a name" } else { self.name() };
            let selection = Interface::split(name);
            let calculix = selection.0.is_some();
            // CalculiX leaves the energies uninitialized.
            let mut energies =
                if calculix { [0.0; 3] } else { self.energies.map(|it| raw::finite(it)) };
            let mut extras = Extras::new(self.exchange(caller, calculix));
            // As it stands, this describes a panic.
            let mut has_stiffness = false;
            let answer = traps::masked(|| {
                caught(|| {
                    let answer = self.update(
                        caller,
                        selection,
                        self.step(caller, calculix),
                        &mut energies,
                        &mut extras,
                    );
                    answer.inspect_err(|it| {
                        has_stiffness = it.is_local() || matches!(it, Trouble::Mismatch(_));
                    })
                })
            });

            let components =
                Some(count(raw::read(self.ntens))).filter(|&n| n <= MAX_COMPONENTS).unwrap_or(0);
            for vector in [self.ddsddt, self.drplde] {
                match raw::slice_mut(vector, components) {
                    solid @ [_, _, _, _, _, _] => solid.copy_from_slice(&[0.0; 6]),
                    other => other.fill(0.0),
                }
            }
            raw::write(self.rpl, 0.0);
            raw::write(self.drpldt, 0.0);
            if let Some(coupling) = &extras.exchange.coupling {
                self.couple(coupling);
            }
            for (pointer, energy) in self.energies.into_iter().zip(energies) {
                raw::write(pointer, energy);
            }
            if answer.is_ok() && extras.caveats.any() {
                self.heed(name, &extras.caveats, caller);
            }
            answer.map_or_else(
                |trouble| self.fail(name, &trouble, caller, components, has_stiffness),
                |()| PHASEMAT_OK,
            )
        }
    }

    #[inline(always)]
    unsafe fn name(&self) -> &[u8] {
        // SAFETY: as in `answer`.
        unsafe { raw::slice(self.cmname.cast(), NAME_LENGTH) }
    }

    #[inline(always)]
    unsafe fn props(&self) -> &[f64] {
        // SAFETY: as in `answer`.
        unsafe { raw::slice(self.props, count(raw::read(self.nprops))) }
    }

    #[inline]
    unsafe fn exchange(&self, caller: Caller, calculix: bool) -> Exchange {
        // SAFETY: as in `answer`; the shim passes all of JSTEP.
        unsafe {
            let start = raw::read(self.temp);
            if calculix {
                // Its TEMP is that at the end, but for a virgin point, and it takes no RPL.
                return Exchange::uncoupled(Start::IfVirgin(start));
            }
            let procedure = (caller == Caller::Shim).then(|| raw::slice(self.jstep, 4).get(1));
            let is_coupled = procedure.flatten().is_some_and(|it| COUPLED_PROCEDURES.contains(it));
            let coupled = if is_coupled { Coupled::Always } else { Coupled::IfHeat };
            Exchange { start: Start::At(start), coupled, coupling: None }
        }
    }

    /// Sets the outputs of a coupled step, after an update that has accepted the layout.
    #[inline(never)]
    unsafe fn couple(&self, coupling: &Coupling) {
        // SAFETY: as in `answer`.
        unsafe {
            let [direct, shear] = [self.ndi, self.nshr].map(|it| count(raw::read(it)));
            let Some(layout) = Layout::new(direct, shear) else { return };
            // A slope by engineering shears has the components of a stress.
            for (vector, slope) in [
                (self.ddsddt, coupling.stress_by_temperature),
                (self.drplde, coupling.heat_by_strain),
            ] {
                if !vector.is_null() {
                    layout.write_stress(slope, raw::slice_mut(vector, direct + shear));
                }
            }
            raw::write(self.rpl, coupling.heat);
            raw::write(self.drpldt, coupling.heat_by_temperature);
        }
    }

    #[inline]
    unsafe fn step(&self, caller: Caller, calculix: bool) -> StepFlags<'_> {
        if !calculix && caller != Caller::Shim {
            return StepFlags::default();
        }
        // SAFETY: as in `answer`; these two hosts pass all of JSTEP.
        unsafe {
            let jstep = |index: usize| raw::slice(self.jstep, 4).get(index).copied().unwrap_or(0);
            let [start, end] = self.dfgrd.map(|it| it.cast::<Matrix3<f64>>().as_ref());
            StepFlags {
                nlgeom: jstep(2) != 0,
                perturbation: jstep(3) != 0 || calculix && calculix::is_modal(jstep(1)),
                increment: raw::read(self.kinc),
                gradients: start.zip(end).map(Into::into),
            }
        }
    }

    #[inline]
    unsafe fn update(
        &self,
        caller: Caller,
        selection: (Option<Interface>, &[u8]),
        step: StepFlags,
        energies: &mut [f64; 3],
        extras: &mut Extras,
    ) -> Result<(), Trouble> {
        if self.stress.is_null() || self.ddsdde.is_null() || self.dstran.is_null() {
            return Err(Trouble::refused("STRESS, DDSDDE and DSTRAN must not be null"));
        }
        // SAFETY: as in `answer`; the layout vouches for NTENS.
        unsafe {
            let layout =
                umat::layout(raw::read(self.ndi), raw::read(self.nshr), raw::read(self.ntens))?;
            let components = layout.given().len();
            let mut whole = None;
            let mut call = Call {
                layout,
                stress: raw::slice_mut(self.stress, components),
                state: raw::slice_mut(self.statev, count(raw::read(self.nstatv))),
                // A solid's DDSDDE is a tangent as it stands, which saves a copy.
                tangent: if components == 6 {
                    &mut *self.ddsdde.cast()
                } else {
                    whole.insert(Tangent::ZERO)
                },
                energies: *energies,
                strain: raw::slice(self.dstran, components),
                dt: raw::read(self.dtime),
                temperature: raw::read(self.temp) + raw::read(self.dtemp),
                // The matrix is nine numbers by columns, as in Fortran.
                rotation: self.drot.cast::<Matrix3<f64>>().as_ref().unwrap_or(&NO_ROTATION),
                step,
            };
            let answer = match caller {
                Caller::Kratos => kratos::answer(self.props(), &mut call, extras),
                _ => umat::answer(selection, self.props(), &mut call, extras),
            };
            *energies = call.energies;
            if let Some(whole) = &whole {
                layout.write_tangent(whole, raw::slice_mut(self.ddsdde, components * components));
            }
            answer
        }
    }

    /// Sets the outputs of a call that has no answer. It keeps the text of the trouble, prints it
    /// for a host that takes no status, and returns the status.
    #[cold]
    unsafe fn fail(
        &self,
        name: &[u8],
        trouble: &Trouble,
        caller: Caller,
        components: usize,
        has_stiffness: bool,
    ) -> c_int {
        // SAFETY: as in `answer`.
        unsafe {
            if !has_stiffness {
                raw::write_identity(self.ddsdde, components);
            }
            self.request_cutback(CUT);
            let status = if trouble.is_local() {
                reported(self.place(name), trouble)
            } else {
                reported(format_args!("material {}", Name(name)), trouble)
            };
            if caller != Caller::Shim {
                let reaction = self.reaction(name, trouble, caller);
                if reaction == Reaction::GoesOn {
                    void(self.stress, self.ddsdde, components, trouble);
                }
                announce(trouble, reaction);
            }
            status
        }
    }

    /// Whether the host will heed PNEWDT.
    unsafe fn reaction(&self, name: &[u8], trouble: &Trouble, caller: Caller) -> Reaction {
        // SAFETY: as in `answer`.
        let (step, increment) = unsafe {
            (self.step(caller, Interface::split(name).0.is_some()), raw::read(self.kinc))
        };
        // A step that finds modes has no increments to cut. And a host that comes to a second
        // increment with a wrong material has passed over the cutbacks of the first.
        let goes_on = self.pnewdt.is_null()
            || step.perturbation && trouble.is_lasting()
            || increment > 1 && trouble.is_wrong_material();
        if goes_on { Reaction::GoesOn } else { Reaction::Cutback }
    }

    unsafe fn place<'a>(&self, name: &'a [u8]) -> Place<Name<'a>> {
        // SAFETY: as in `answer`.
        let (element, point) = unsafe { (raw::read(self.noel), raw::read(self.npt)) };
        Place { material: Name(name), element, point }
    }

    /// Asks for a smaller increment if this one is too long and the host can cut it, and warns.
    #[cold]
    unsafe fn heed(&self, name: &[u8], caveats: &Caveats, caller: Caller) {
        // SAFETY: as in `answer`.
        unsafe {
            let cutback = caveats.cutback().filter(|_| !self.has_fixed_increments(caller));
            if let Some(share) = cutback {
                self.request_cutback(share);
            }
            warn(self.place(name), caveats, cutback.is_some());
        }
    }

    /// Whether a request for a smaller increment would end the job, or go unheard.
    unsafe fn has_fixed_increments(&self, caller: Caller) -> bool {
        // SAFETY: as in `answer`; the shim passes all of JSTEP.
        unsafe {
            let procedure = (caller == Caller::Shim).then(|| raw::slice(self.jstep, 4).get(1));
            self.pnewdt.is_null()
                || raw::read(self.pnewdt) == CANNOT_CUT
                || procedure.flatten().is_some_and(|it| FIXED_PROCEDURES.contains(it))
                || user_has_fixed_increments()
        }
    }

    unsafe fn request_cutback(&self, share: f64) {
        // SAFETY: as in `answer`.
        unsafe {
            // CalculiX passes -1 for "no request", and shares the variable between points.
            let requested = raw::read(self.pnewdt);
            if !(0.0 < requested && requested <= share) {
                raw::write(self.pnewdt, share);
            }
        }
    }
}
