//! The installed library, loaded and called as a host does.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::host::Layout;
use crate::material::Material;
use crate::numerics::Sym;

type Out = *mut f64;
type In = *const f64;
type Count = *const c_int;
#[rustfmt::skip]
type Umat = unsafe extern "C" fn(
    Out, Out, Out, Out, Out, Out, Out, Out, Out, Out, In, In, In, In, In, In, In, In, *const u8,
    Count, Count, Count, Count, In, Count, In, In, Out, In, In, In, Count, Count, Count, Count,
    Count, Count,
);

pub struct Library {
    umat: Umat,
}

/// What a host keeps for one point of a solid.
pub struct Solid<'m> {
    material: &'m Material,
    temperature: f64,
    pub stress: [f64; 6],
    state: Vec<f64>,
}

impl<'m> Solid<'m> {
    pub fn new(material: &'m Material, temperature: f64) -> Self {
        let state = vec![0.0; material.prepare().state_len];
        Self { material, temperature, stress: [0.0; 6], state }
    }
}

impl Library {
    /// Loads a library of this program's version, for as long as the process lives.
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: the file is our installation's, and its symbols have these types.
        let load = || unsafe {
            let library = Box::leak(Box::new(libloading::Library::new(path)?));
            let version = library.get::<extern "C" fn() -> *const c_char>("phasemat_version")?;
            let version = CStr::from_ptr(version()).to_string_lossy();
            let own = env!("CARGO_PKG_VERSION");
            ensure!(version == own, "it has version {version}, and the program {own}");
            Ok(Self { umat: *library.get("umat_")? })
        };
        load().context("the library cannot be used; install phasemat again")
    }

    /// Calls `umat_` for one increment without rotation.
    pub fn update(&self, solid: &mut Solid, strain: Sym, dt: f64) -> Result<()> {
        let name = format!("{:80}", solid.material.model().name);
        let props = solid.material.props();
        let (nstatv, nprops) = (c_int::try_from(solid.state.len())?, c_int::try_from(props.len())?);
        let mut dstran = [0.0; 6];
        Layout::SOLID.write_strain(strain, &mut dstran);
        let (mut ddsdde, mut ddsddt, mut drplde) = ([0.0; 36], [0.0; 6], [0.0; 6]);
        let [mut sse, mut spd, mut scd, mut rpl, mut drpldt] = [0.0; 5];
        let mut pnewdt = 1.0;
        let (zeros, unit) = ([0.0; 6], [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
        let (zeros, unit, step) = (zeros.as_ptr(), unit.as_ptr(), [1, 1, 0, 0]);
        // SAFETY: every array has its standard length, and no output overlaps another argument.
        #[rustfmt::skip]
        unsafe {
            (self.umat)(
                solid.stress.as_mut_ptr(), solid.state.as_mut_ptr(), ddsdde.as_mut_ptr(), &mut sse,
                &mut spd, &mut scd, &mut rpl, ddsddt.as_mut_ptr(), drplde.as_mut_ptr(), &mut drpldt,
                zeros, dstran.as_ptr(), zeros, &dt, &solid.temperature, zeros, zeros, zeros,
                name.as_ptr(), &3, &3, &6, &nstatv, props.as_ptr(), &nprops, zeros, unit,
                &mut pnewdt, &1.0, unit, unit, &1, &1, &1, &1, step.as_ptr(), &1,
            );
        };
        ensure!(pnewdt >= 1.0, "the library asked for a shorter increment");
        ensure!(solid.stress.iter().all(|it| it.is_finite()), "the stress is not a number");
        Ok(())
    }
}
