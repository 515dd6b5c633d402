//! A host that loads the built library and calls its exported entries with all 37 arguments.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};
use std::path::Path;
use std::sync::LazyLock;

use libloading::Library;
use nalgebra::Matrix3;
use phasemat::material::Material;
use phasemat::numerics::Sym;

use super::hosts::{self, HOST, Host, LOADED, MATERIAL_ID};

pub type P = *mut c_void;
#[rustfmt::skip]
pub type Entry<R = ()> = unsafe extern "C" fn(
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
) -> R;

/// The value with which ABAQUS asks for nothing.
pub const NO_CUT: f64 = 1e36;
/// PNEWDT after an increment that has no answer.
pub const FAILED: f64 = 0.25;

/// A function of a shared library, which then stays loaded.
///
/// # Safety
/// `F` is the function's type.
pub unsafe fn symbol<F: Copy>(library: &Path, name: &str) -> F {
    // SAFETY: our libraries run nothing when they are loaded; the type is the caller's promise.
    unsafe { *Box::leak(Box::new(Library::new(library).unwrap())).get(name.as_bytes()).unwrap() }
}

// SAFETY: the types are those of include/phasemat.h.
pub static UMAT: LazyLock<Entry> = LazyLock::new(|| unsafe { symbol(&super::library(), "umat_") });
// SAFETY: as above.
static SHIM: LazyLock<Entry<c_int>> =
    LazyLock::new(|| unsafe { symbol(&super::library(), "phasemat_umat") });
static MESSAGE: LazyLock<unsafe extern "C" fn(*mut c_char, usize) -> usize> =
    // SAFETY: as above.
    LazyLock::new(|| unsafe { symbol(&super::library(), "phasemat_error_message") });

/// # Safety
/// The pointers are the arguments of a UMAT.
#[rustfmt::skip]
#[inline]
pub unsafe fn invoke<R>(entry: Entry<R>, a: &[P; 37]) -> R {
    // SAFETY: the caller's promise.
    unsafe {
        entry(
            a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13],
            a[14], a[15], a[16], a[17], a[18], a[19], a[20], a[21], a[22], a[23], a[24], a[25],
            a[26], a[27], a[28], a[29], a[30], a[31], a[32], a[33], a[34], a[35], a[36],
        )
    }
}

/// One integration point, with the arguments by their names in a UMAT.
#[derive(Clone, Debug)]
pub struct Element {
    /// The entry that `umat` and `shim` go through.
    pub host: Host,
    pub stress: Vec<f64>,
    pub statev: Vec<f64>,
    pub ddsdde: Vec<f64>,
    /// SSE, SPD and SCD.
    pub energies: [f64; 3],
    /// RPL and DRPLDT.
    pub heat: [f64; 2],
    pub ddsddt: Vec<f64>,
    pub drplde: Vec<f64>,
    pub dstran: Vec<f64>,
    pub dtime: f64,
    pub temp: f64,
    pub dtemp: f64,
    pub cmname: [u8; 80],
    pub ndi: c_int,
    pub nshr: c_int,
    pub props: Vec<f64>,
    pub drot: Matrix3<f64>,
    pub pnewdt: f64,
    /// The PNEWDT that came with the last answer. This host keeps its increments all the same.
    pub cutback: Option<f64>,
    pub jstep: Vec<c_int>,
    pub kinc: c_int,
    /// NTENS, NSTATV and NPROPS, which follow the arrays.
    lengths: [c_int; 3],
    /// Stands for every argument that no model should read.
    unread: [f64; 9],
}

impl Element {
    /// A virgin point of a solid.
    pub fn new(material: &Material) -> Self {
        Self::raw(material.model().name, material.props(), material.prepare().state_len)
    }

    /// A virgin point of a solid, whatever its name and constants.
    pub fn raw(name: &str, props: &[f64], nstatv: usize) -> Self {
        let element = Self {
            host: HOST.get(),
            stress: Vec::new(),
            statev: vec![0.0; nstatv],
            ddsdde: Vec::new(),
            energies: [0.0; 3],
            heat: [0.0; 2],
            ddsddt: Vec::new(),
            drplde: Vec::new(),
            dstran: Vec::new(),
            dtime: 1.0,
            temp: 23.0,
            dtemp: 0.0,
            cmname: [b' '; 80],
            ndi: 0,
            nshr: 0,
            props: props.to_vec(),
            drot: Matrix3::identity(),
            pnewdt: NO_CUT,
            cutback: None,
            jstep: vec![1, 1, 0, 0],
            kinc: 1,
            lengths: [0; 3],
            unread: [f64::NAN; 9],
        };
        element.named(&name.to_uppercase()).with_layout(3, 3)
    }

    pub fn named(mut self, name: &str) -> Self {
        self.cmname.fill(b' ');
        self.cmname[..name.len()].copy_from_slice(name.as_bytes());
        self
    }

    /// The same material in another kind of element, without stress.
    pub fn with_layout(self, ndi: usize, nshr: usize) -> Self {
        let zeros = || vec![0.0; ndi + nshr];
        let (ddsdde, ndi, nshr) = (zeros().repeat(ndi + nshr), ndi as c_int, nshr as c_int);
        Self {
            stress: zeros(),
            ddsdde,
            ddsddt: zeros(),
            drplde: zeros(),
            dstran: zeros(),
            ndi,
            nshr,
            ..self
        }
    }

    /// The address and the length in bytes of each argument.
    #[rustfmt::skip]
    pub fn arguments(&mut self) -> [(P, usize); 37] {
        fn of<T: ?Sized>(value: &mut T) -> (P, usize) {
            let length = size_of_val(value);
            (std::ptr::from_mut(value).cast(), length)
        }
        self.lengths = [self.stress.len(), self.statev.len(), self.props.len()].map(|it| it as c_int);
        let [ntens, nstatv, nprops] = self.lengths.each_mut().map(of);
        let [sse, spd, scd] = self.energies.each_mut().map(of);
        let [rpl, drpldt] = self.heat.each_mut().map(of);
        let unread = of(&mut self.unread);
        [
            of(&mut *self.stress), of(&mut *self.statev), of(&mut *self.ddsdde), sse, spd, scd, rpl,
            of(&mut *self.ddsddt), of(&mut *self.drplde), drpldt, unread, of(&mut *self.dstran),
            unread, of(&mut self.dtime), of(&mut self.temp), of(&mut self.dtemp), unread, unread,
            of(&mut self.cmname), of(&mut self.ndi), of(&mut self.nshr), ntens, nstatv,
            of(&mut *self.props), nprops, unread, of(&mut self.drot), of(&mut self.pnewdt), unread,
            unread, unread, unread, unread, unread, unread, of(&mut *self.jstep), of(&mut self.kinc),
        ]
    }

    /// Calls an entry with the arguments as they stand.
    pub fn call<R>(&mut self, entry: Entry<R>) -> R {
        // SAFETY: every argument has its standard length.
        unsafe { invoke(entry, &self.arguments().map(|argument| argument.0)) }
    }

    /// Calls `umat_` or its host's entry, and tells whether it answered.
    pub fn umat(&mut self) -> bool {
        self.pnewdt = NO_CUT;
        match self.host {
            Host::Umat => self.call(*UMAT),
            _ => self.pnewdt = hosts::call(self, &LOADED, &|call| call()).unwrap_or(NO_CUT),
        }
        self.note_cutback();
        self.pnewdt == NO_CUT
    }

    /// Takes a request out of PNEWDT, unless it is that of a failure.
    fn note_cutback(&mut self) {
        self.cutback = Some(self.pnewdt).filter(|&it| it != NO_CUT && it != FAILED);
        if self.cutback.is_some() {
            self.pnewdt = NO_CUT;
        }
    }

    /// Calls `phasemat_umat`, and returns its status with the text of any error. Another host's
    /// entry tells only whether it failed, so the kind of its failure is taken from that one.
    pub fn shim(&mut self) -> (c_int, String) {
        self.pnewdt = NO_CUT;
        let status = if self.host == Host::Umat {
            self.call(*SHIM)
        } else {
            let kind = self.clone().call(*SHIM).max(1);
            if self.umat() { 0 } else { kind }
        };
        if status == 0 {
            self.note_cutback();
            return (status, String::new());
        }
        let mut text = [0_u8; 2048];
        // SAFETY: the capacity is the buffer's.
        let length = unsafe { MESSAGE(text.as_mut_ptr().cast(), text.len()) };
        (status, String::from_utf8_lossy(&text[..length]).into())
    }

    /// How the messages about its material begin.
    pub fn subject(&self) -> String {
        match self.host {
            Host::Ansys => format!("material {MATERIAL_ID}"),
            _ => format!("material {}", self.cmname.trim_ascii_end().escape_ascii()),
        }
    }

    /// Sets DSTRAN of a solid from tensor components.
    pub fn set_strain(&mut self, Sym([xx, yy, zz, xy, xz, yz]): Sym) {
        self.dstran.copy_from_slice(&[xx, yy, zz, 2.0 * xy, 2.0 * xz, 2.0 * yz]);
    }

    /// Strains a solid, and tells whether that succeeded.
    pub fn try_strain(&mut self, strain: Sym) -> bool {
        self.set_strain(strain);
        self.umat()
    }

    /// Strains a solid, which must succeed, and returns the stress.
    #[track_caller]
    pub fn strain(&mut self, strain: Sym) -> Sym {
        assert!(self.try_strain(strain), "the increment failed: {self:?}");
        Sym::read(&self.stress)
    }

    /// Turns a solid's stress and sets DROT, as ABAQUS does before a call.
    pub fn turn(&mut self, rotation: Matrix3<f64>) {
        Sym::read(&self.stress).rotated(&rotation).write(&mut self.stress);
        self.drot = rotation;
    }

    /// An entry of DDSDDE.
    pub fn tangent(&self, row: usize, column: usize) -> f64 {
        self.ddsdde[row + column * self.stress.len()]
    }
}
