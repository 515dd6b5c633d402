//! All that was public in `host` when the version was last 0.1.0.

use std::ffi::{c_char, c_int};
use std::fmt::{Debug, Display};

use phasemat::declare::{Prepared, Registration, Springs};
use phasemat::host::Layout;
use phasemat::host::calculix::Interface;
use phasemat::host::ffi::material::PhasematMaterial;
use phasemat::host::point::Exchange;
use phasemat::material::Material;
use phasemat::numerics::{Failure, Sym, Tangent};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::host::Layout;
        let _: Layout = Layout::SOLID;
        let _: Layout = Layout::PLANE_STRESS;
        let _: [(usize, usize); 7] = Layout::KNOWN;
        let _: fn(usize, usize) -> Option<Layout> = Layout::new;
        let _: fn(&[usize]) -> Layout = Layout::free_of_stress;
        let _: fn(Layout) -> &'static [usize] = Layout::given;
        let _: fn(Layout) -> &'static [usize] = Layout::stress_free;
        let _: fn(Layout) -> bool = Layout::drops_shears;
        let _: fn(Layout, &[f64]) -> Sym = Layout::read_stress;
        let _: fn(Layout, &[f64]) -> Sym = Layout::read_strain;
        let _: fn(Layout, Sym, &mut [f64]) = Layout::write_stress;
        let _: fn(Layout, Sym, &mut [f64]) = Layout::write_strain;
        let _: fn(Layout, &Tangent, &mut [f64]) = Layout::write_tangent;
        implements!(Layout: Copy + Debug + Eq + Send + Sync);
    }
    {
        use phasemat::host::batch::{Batch, Temperature};
        fn build_batch<'a>() {
            literal!(Batch { layout: Layout, strain: &'a [f64], dt: f64,
                temperature: Temperature<'a>, rotation: Option<&'a [f64]>, stress: &'a mut [f64],
                state: &'a mut [f64], tangent: Option<&'a mut [f64]>, energies: Option<&'a mut
                [f64]> });
        }
        call!(Batch::update: (it: &mut Batch<'_>, material: &Prepared<'_>, index: usize)
            -> Result<(), Failure>);
        implements!(Batch<'static>: Debug + Send + Sync);
        fn build_temperature<'a>() {
            variants!(Temperature: Uniform(..) | PerPoint(..));
            let _: fn(f64) -> Temperature<'a> = Temperature::Uniform;
            let _: fn(&'a [f64]) -> Temperature<'a> = Temperature::PerPoint;
        }
        implements!(Temperature<'static>: Copy + Debug + Send + Sync);
    }
    {
        use phasemat::host::calculix::Interface;
        variants!(Interface: SmallStrain | FiniteStrain);
        let _: fn(Interface) -> &'static str = Interface::prefix;
        let _: fn(&[u8]) -> (Option<Interface>, &[u8]) = Interface::split;
        implements!(Interface: Copy + Debug + Eq + Send + Sync);
    }
    {
        use phasemat::host::ffi;
    }
    {
        use phasemat::host::ffi::ansys::{USERMAT, usermat_};
        let _: unsafe extern "C" fn(*const c_int, *const c_int, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *mut c_int, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *const f64, *const f64, *const f64,
            *const f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *const f64,
            *const f64, *mut f64, *const f64, *const f64, *const f64, *const f64, *const f64,
            *mut f64, *mut f64, *mut f64, *const f64, *const f64, *const f64, *const f64,
            *const f64, *const f64, *const f64) = USERMAT;
        let _: unsafe extern "C" fn(*const c_int, *const c_int, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *mut c_int, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *const f64, *const f64, *const f64,
            *const f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *const f64,
            *const f64, *mut f64, *const f64, *const f64, *const f64, *const f64, *const f64,
            *mut f64, *mut f64, *mut f64, *const f64, *const f64, *const f64, *const f64,
            *const f64, *const f64, *const f64) = usermat_;
    }
    {
        use phasemat::host::ffi::material::{PhasematMaterial, phasemat_is_rate_dependent,
            phasemat_is_symmetric, phasemat_material_free, phasemat_material_new,
            phasemat_state_name, phasemat_state_size, phasemat_version};
        let _: unsafe extern "C" fn(*const PhasematMaterial) -> c_int = phasemat_is_rate_dependent;
        let _: unsafe extern "C" fn(*const PhasematMaterial) -> c_int = phasemat_is_symmetric;
        let _: unsafe extern "C" fn(*mut PhasematMaterial) = phasemat_material_free;
        let _: unsafe extern "C" fn(*const c_char, *const f64, usize) -> *mut PhasematMaterial =
            phasemat_material_new;
        let _: unsafe extern "C" fn(*const PhasematMaterial, usize) -> *const c_char =
            phasemat_state_name;
        let _: unsafe extern "C" fn(*const PhasematMaterial) -> usize = phasemat_state_size;
        let _: extern "C" fn() -> *const c_char = phasemat_version;
    }
    {
        use phasemat::host::ffi::message::{phasemat_abaqus_message, phasemat_abaqus_warning};
        let _: unsafe extern "C" fn(c_int, *mut c_char, *mut c_int) -> c_int =
            phasemat_abaqus_message;
        let _: unsafe extern "C" fn(*mut c_char) -> c_int = phasemat_abaqus_warning;
    }
    {
        use phasemat::host::ffi::mgis::{PhasematMgisData, PhasematMgisState, phasemat_mgis};
        literal!(PhasematMgisData { error: *mut c_char, dt: f64, stiffness: *mut f64, rdt: *mut f64,
            sound: *mut f64, start: PhasematMgisState, end: PhasematMgisState });
        implements!(PhasematMgisData: Copy + Debug);
        literal!(PhasematMgisState { strain: *const f64, stress: *mut f64, density: *const f64,
            properties: *const f64, state: *mut f64, stored: *mut f64, dissipated: *mut f64,
            external: *const f64 });
        implements!(PhasematMgisState: Copy + Debug);
        let _: unsafe extern "C" fn(*mut PhasematMgisData, *const c_char, *const f64, usize, usize,
            c_int) -> c_int = phasemat_mgis;
    }
    {
        use phasemat::host::ffi::status::{PHASEMAT_CUT, PHASEMAT_OK, PHASEMAT_REFUSED,
            phasemat_error_message};
        let _: c_int = PHASEMAT_CUT;
        let _: c_int = PHASEMAT_OK;
        let _: c_int = PHASEMAT_REFUSED;
        let _: unsafe extern "C" fn(*mut c_char, usize) -> usize = phasemat_error_message;
    }
    {
        use phasemat::host::ffi::umat::{UMAT, phasemat_umat, umat_};
        let _: unsafe extern "C" fn(*mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64,
            *mut f64, *mut f64, *mut f64, *mut f64, *const f64, *const f64, *const f64, *const f64,
            *const f64, *const f64, *const f64, *const f64, *const c_char, *const c_int,
            *const c_int, *const c_int, *const c_int, *const f64, *const c_int, *const f64,
            *const f64, *mut f64, *const f64, *const f64, *const f64, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *const c_int) = UMAT;
        let _: unsafe extern "C" fn(*mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64,
            *mut f64, *mut f64, *mut f64, *mut f64, *const f64, *const f64, *const f64, *const f64,
            *const f64, *const f64, *const f64, *const f64, *const c_char, *const c_int,
            *const c_int, *const c_int, *const c_int, *const f64, *const c_int, *const f64,
            *const f64, *mut f64, *const f64, *const f64, *const f64, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *const c_int) -> c_int = phasemat_umat;
        let _: unsafe extern "C" fn(*mut f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut f64,
            *mut f64, *mut f64, *mut f64, *mut f64, *const f64, *const f64, *const f64, *const f64,
            *const f64, *const f64, *const f64, *const f64, *const c_char, *const c_int,
            *const c_int, *const c_int, *const c_int, *const f64, *const c_int, *const f64,
            *const f64, *mut f64, *const f64, *const f64, *const f64, *const c_int, *const c_int,
            *const c_int, *const c_int, *const c_int, *const c_int) = umat_;
    }
    {
        use phasemat::host::ffi::update::{PHASEMAT_PLANE_STRAIN, PHASEMAT_PLANE_STRESS,
            PHASEMAT_SOLID, PHASEMAT_UNIAXIAL, phasemat_update, phasemat_update_batch};
        let _: c_int = PHASEMAT_PLANE_STRAIN;
        let _: c_int = PHASEMAT_PLANE_STRESS;
        let _: c_int = PHASEMAT_SOLID;
        let _: c_int = PHASEMAT_UNIAXIAL;
        let _: unsafe extern "C" fn(*const PhasematMaterial, c_int, *const f64, f64, f64,
            *const f64, *mut f64, *mut f64, *mut f64, *mut f64) -> c_int = phasemat_update;
        let _: unsafe extern "C" fn(*const PhasematMaterial, c_int, usize, *const f64, f64, f64,
            *const f64, *const f64, *mut f64, *mut f64, *mut f64, *mut f64, *mut c_int) -> c_int =
            phasemat_update_batch;
    }
    {
        use phasemat::host::ffi::vumat::{phasemat_vumat_double, phasemat_vumat_info,
            phasemat_vumat_single};
        let _: unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int, f64, f64, f64,
            *const c_char, *const f64, *const f64, *const f64, *mut f64, *const f64, *const f64,
            *const f64, *const f64, *const f64, *const f64, *mut f64, *mut f64, *mut f64, *mut f64)
            -> c_int = phasemat_vumat_double;
        let _: unsafe extern "C" fn(c_int, *const c_int, f64) -> c_int = phasemat_vumat_info;
        let _: unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int, f64, f64, f64,
            *const c_char, *const f32, *const f32, *const f32, *mut f32, *const f32, *const f32,
            *const f32, *const f32, *const f32, *const f32, *mut f32, *mut f32, *mut f32, *mut f32)
            -> c_int = phasemat_vumat_single;
    }
    {
        use phasemat::host::point::{Analysis, Answer, Coupled, Coupling, Exchange, Request, Start,
            update, update_with};
        variants!(Analysis: General | Kirchhoff | Perturbation);
        implements!(Analysis: Copy + Debug + Eq + Send + Sync);
        literal!(Answer { response: phasemat::declare::Response, strain: Sym });
        implements!(Answer: Copy + Debug + Send + Sync);
        variants!(Coupled: Never | IfHeat | Always);
        implements!(Coupled: Copy + Debug + Eq + Send + Sync);
        literal!(Coupling { heat: f64, heat_by_strain: Sym, heat_by_temperature: f64,
            stress_by_temperature: Sym });
        implements!(Coupling: Copy + Debug + Default + PartialEq + Send + Sync);
        literal!(Exchange { start: Start, coupled: Coupled, coupling: Option<Coupling> });
        let _: fn(Start) -> Exchange = Exchange::uncoupled;
        implements!(Exchange: Copy + Debug + Send + Sync);
        fn build_request<'a>() {
            literal!(Request { layout: Layout, increment: phasemat::declare::Increment,
                rotation: Option<&'a nalgebra::Matrix3<f64>>, analysis: Analysis });
        }
        implements!(Request<'static>: Copy + Debug + Send + Sync);
        variants!(Start: At(..) | IfVirgin(..));
        let _: fn(f64) -> Start = Start::At;
        let _: fn(f64) -> Start = Start::IfVirgin;
        implements!(Start: Copy + Debug + PartialEq + Send + Sync);
        let _: fn(&Prepared<'_>, &Request<'_>, &mut [f64], Option<&mut Tangent>) -> Result<Answer,
            Failure> = update;
        let _: fn(&Prepared<'_>, &Request<'_>, &mut Exchange, &mut [f64], Option<&mut Tangent>)
            -> Result<Answer, Failure> = update_with;
    }
    {
        use phasemat::host::umat::{Call, StepFlags, Trouble, layout, own_state, respond, select,
            state_for_interpolation, umat, umat_with};
        fn build_call<'a>() {
            literal!(Call { layout: Layout, stress: &'a mut [f64], state: &'a mut [f64],
                tangent: &'a mut Tangent, energies: [f64; 3], strain: &'a [f64], dt: f64,
                temperature: f64, rotation: &'a nalgebra::Matrix3<f64>, step: StepFlags<'a> });
        }
        implements!(Call<'static>: Debug + Send + Sync);
        fn build_stepflags<'a>() {
            literal!(StepFlags { nlgeom: bool, perturbation: bool, increment: i32,
                gradients: Option<[&'a nalgebra::Matrix3<f64>; 2]> });
        }
        implements!(StepFlags<'static>: Copy + Debug + Default + Send + Sync);
        variants!(Trouble: Cut(..) | Refused(..) | Mismatch(..));
        let _: fn(Failure) -> Trouble = Trouble::Cut;
        let _: fn(String) -> Trouble = Trouble::Refused;
        let _: fn(&'static str) -> Trouble = Trouble::Mismatch;
        let _: fn(&Trouble) -> bool = Trouble::is_lasting;
        call!(Trouble::refused: (reason: impl ToString) -> Trouble);
        let _: fn(Failure, &Prepared<'_>, &[f64]) -> Trouble = Trouble::of;
        implements!(Trouble: Clone + Debug + Display + From<Failure> + PartialEq + Send + Sync +
            std::error::Error);
        let _: fn(i32, i32, i32) -> Result<Layout, Trouble> = layout;
        let _: for<'a> fn(&Prepared<'_>, &'a mut [f64]) -> Result<&'a mut [f64], Trouble> =
            own_state;
        let _: fn(&Prepared<'_>, Option<Interface>, &mut Call<'_>) -> Result<Sym, Trouble> =
            respond;
        let _: fn(&[u8]) -> Result<&'static Registration, Trouble> = select;
        let _: fn(&Material) -> (usize, Springs) = state_for_interpolation;
        let _: fn(&[u8], &[f64], &mut Call<'_>) -> Result<(), Trouble> = umat;
        let _: fn(&[u8], &[f64], &mut Call<'_>, &mut Exchange) -> Result<(), Trouble> = umat_with;
    }
}
