//! The plain C interface, against the UMAT.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_int};
use std::ptr::{null, null_mut};

use phasemat::host::Layout;
use phasemat::host::ffi::material::*;
use phasemat::host::ffi::status::*;
use phasemat::host::ffi::update::*;
use phasemat::material::Material;

use crate::common::random::Random;
use crate::common::umat::Element;
use crate::heap::allocations;
use crate::tools::{self, MISES, assert_close, last_error};

const DT: f64 = 0.7;

/// Owns a material of the C interface.
struct Handle(*mut PhasematMaterial);

// SAFETY: the interface promises it, and a test below holds it to that.
unsafe impl Sync for Handle {}

impl Handle {
    fn new(name: &str, props: &[f64]) -> Result<Self, String> {
        // Freed on return, so a material that kept the pointer would read rubbish.
        let (name, mut props) = (CString::new(name).unwrap(), props.to_vec());
        // SAFETY: the arguments are as the header asks.
        let handle = unsafe { phasemat_material_new(name.as_ptr(), props.as_ptr(), props.len()) };
        props.fill(f64::NAN);
        if handle.is_null() { Err(last_error()) } else { Ok(Self(handle)) }
    }

    fn of(material: &Material) -> Self {
        Self::new(material.model().name, material.props()).unwrap()
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: this is the only owner.
        unsafe { phasemat_material_free(self.0) }
    }
}

/// Updates a solid's point, which must succeed.
#[rustfmt::skip]
pub fn update(point: &mut Element) {
    let name = String::from_utf8_lossy(point.cmname.trim_ascii_end());
    let material = Handle::new(&name, &point.props).unwrap();
    // SAFETY: each array is null, or long enough for one point.
    let status = unsafe {
        phasemat_update(
            material.0, 33, point.dstran.as_ptr(), point.dtime, point.temp, null_mut(),
            point.stress.as_mut_ptr(), point.statev.as_mut_ptr(), null_mut(), null_mut(),
        )
    };
    assert_eq!(status, PHASEMAT_OK);
}

/// The arrays of a batch. An empty one is passed as null.
#[derive(Clone, Debug, PartialEq)]
struct Arrays {
    layout: c_int,
    dstrain: Vec<f64>,
    temperatures: Vec<f64>,
    rotation: Vec<f64>,
    stress: Vec<f64>,
    state: Vec<f64>,
    tangent: Vec<f64>,
    energies: Vec<f64>,
    status: Vec<c_int>,
}

fn pointer<T>(array: &mut [T]) -> *mut T {
    if array.is_empty() { null_mut() } else { array.as_mut_ptr() }
}

impl Arrays {
    fn of(elements: &[Element]) -> Self {
        let gather =
            |part: fn(&Element) -> &[f64]| elements.iter().flat_map(part).copied().collect();
        Self {
            layout: 10 * elements[0].ndi + elements[0].nshr,
            dstrain: gather(|it| &it.dstran),
            temperatures: gather(|it| std::slice::from_ref(&it.temp)),
            rotation: gather(|it| it.drot.as_slice()),
            stress: gather(|it| &it.stress),
            state: gather(|it| &it.statev),
            tangent: gather(|it| &it.ddsdde),
            energies: gather(|it| &it.energies),
            status: vec![PHASEMAT_OK; elements.len()],
        }
    }

    #[rustfmt::skip]
    fn update(&mut self, material: &Handle, temperature: f64) -> c_int {
        self.status.fill(-1);
        // SAFETY: each array is null, or has the length for as many points as have a status.
        unsafe {
            phasemat_update_batch(
                material.0, self.layout, self.status.len(), pointer(&mut self.dstrain), DT,
                temperature, pointer(&mut self.temperatures), pointer(&mut self.rotation),
                pointer(&mut self.stress), pointer(&mut self.state), pointer(&mut self.tangent),
                pointer(&mut self.energies), pointer(&mut self.status),
            )
        }
    }

    #[rustfmt::skip]
    fn update_first(&mut self, material: &Handle) -> c_int {
        // SAFETY: each array is null, or long enough for one point.
        unsafe {
            phasemat_update(
                material.0, self.layout, pointer(&mut self.dstrain), DT, self.temperatures[0],
                pointer(&mut self.rotation), pointer(&mut self.stress), pointer(&mut self.state),
                pointer(&mut self.tangent), pointer(&mut self.energies),
            )
        }
    }
}

/// Five points with a history, each about to get its own strain, temperature and rotation.
fn loaded(material: &Material, (ndi, nshr): (usize, usize), random: &mut Random) -> Vec<Element> {
    let point = |_| {
        let mut element = Element::new(material).with_layout(ndi, nshr);
        (element.dtime, element.temp) = (DT, random.uniform(0.0, 60.0));
        element.dstran = random.strain(0.03, 0.01).0[..ndi + nshr].into();
        assert!(element.umat(), "{element:?}");
        element.dstran = random.strain(0.02, 0.01).0[..ndi + nshr].into();
        if nshr == 3 {
            element.turn(random.rotation());
        }
        element
    };
    (0..5).map(point).collect()
}

#[test]
fn a_point_and_a_batch_give_the_bits_of_the_umat() {
    let mut random = Random::new(4);
    for material in tools::example_materials() {
        let handle = Handle::of(&material);
        for layout in Layout::KNOWN {
            let mut elements = loaded(&material, layout, &mut random);
            let (mut batch, mut single) = (Arrays::of(&elements), Arrays::of(&elements[..1]));
            assert_eq!(batch.update(&handle, f64::NAN), PHASEMAT_OK);
            assert_eq!(single.update_first(&handle), PHASEMAT_OK);
            assert!(elements.iter_mut().all(Element::umat));
            assert_eq!(batch, Arrays::of(&elements));
            assert_eq!(single, Arrays::of(&elements[..1]));
        }
    }
}

#[test]
fn optional_arrays_may_be_null() {
    for material in tools::example_materials() {
        let mut elements = loaded(&material, (3, 1), &mut Random::new(5));
        elements.iter_mut().for_each(|it| it.temp = 40.0);
        let mut bare = Arrays::of(&elements);
        for array in
            [&mut bare.temperatures, &mut bare.rotation, &mut bare.tangent, &mut bare.energies]
        {
            array.clear();
        }
        assert_eq!(bare.update(&Handle::of(&material), 40.0), PHASEMAT_OK);
        assert!(elements.iter_mut().all(Element::umat));
        let full = Arrays::of(&elements);
        assert_close("the stress", &bare.stress, &full.stress, 1e-12);
        assert_close("the state", &bare.state, &full.state, 1e-12);
    }
}

#[test]
fn a_failed_point_is_left_alone_and_stops_no_other() {
    for material in tools::example_materials() {
        let mut elements = loaded(&material, (3, 3), &mut Random::new(6));
        elements[1].drot *= 2.0;
        elements[1].dstran[2] = f64::INFINITY;
        elements[3].temp = f64::INFINITY;
        let mut batch = Arrays::of(&elements);
        assert_eq!(batch.update(&Handle::of(&material), 0.0), PHASEMAT_CUT);
        let subject = format!("material {}, point 1 (from 0): ", material.model().name);
        assert!(last_error().starts_with(&subject), "{}", last_error());

        let status: Vec<_> = elements.iter_mut().map(|it| it.shim().0).collect();
        assert_eq!(status, [0, PHASEMAT_CUT, 0, PHASEMAT_CUT, 0]);
        assert_eq!(batch, Arrays { status, ..Arrays::of(&elements) });
    }
}

#[test]
fn an_impossible_state_is_refused_by_name_and_stops_no_other_point() {
    let material =
        Material::from_props(phasemat::material::model_of(b"div").unwrap(), &MISES).unwrap();
    let mut elements = loaded(&material, (3, 3), &mut Random::new(8));
    elements[1].temp = f64::INFINITY;
    elements[3].statev[0] = -0.5;
    let mut batch = Arrays::of(&elements);
    assert_eq!(batch.update(&Handle::of(&material), 0.0), PHASEMAT_REFUSED);
    let error = last_error();
    assert!(error.contains("point 3 (from 0): STATEV(1), MATRIX_PEEQ = -0.5: "), "{error}");
    let status: Vec<_> = elements.iter_mut().map(|it| it.shim().0).collect();
    assert_eq!(status, [0, PHASEMAT_CUT, 0, PHASEMAT_REFUSED, 0]);
    assert_eq!(batch, Arrays { status, ..Arrays::of(&elements) });
}

#[test]
fn a_wrong_argument_is_refused_and_changes_nothing() {
    let mises = Handle::new("DIV", &MISES).unwrap();
    let material =
        Material::from_props(phasemat::material::model_of(b"div").unwrap(), &MISES).unwrap();
    let sound = Arrays::of(&loaded(&material, (3, 3), &mut Random::new(7)));
    let cases = [
        (&Handle(null_mut()), sound.clone(), "the material is null"),
        (&mises, Arrays { layout: 6, ..sound.clone() }, "material DIV: layout = 6 is unknown"),
        (&mises, Arrays { layout: -33, ..sound.clone() }, "layout = -33 is unknown"),
        (&mises, Arrays { dstrain: Vec::new(), ..sound.clone() }, "dstrain must not be null"),
        (&mises, Arrays { stress: Vec::new(), ..sound.clone() }, "stress must not be null"),
        (&mises, Arrays { state: Vec::new(), ..sound.clone() }, "state must not be null"),
    ];
    for (handle, before, expected) in cases {
        let mut batch = before.clone();
        assert_eq!(batch.update(handle, 0.0), PHASEMAT_REFUSED);
        assert!(last_error().contains(expected), "{}", last_error());
        assert_eq!(batch, Arrays { status: vec![PHASEMAT_REFUSED; 5], ..before });
    }
}

#[test]
fn no_points_need_no_arrays_and_a_negative_count_is_refused() {
    let handle = Handle::new("DIV", &MISES).unwrap();
    let (none, no_status) = (null_mut::<f64>(), null_mut());
    #[rustfmt::skip]
    // SAFETY: every array is null.
    let update = |count| unsafe {
        phasemat_update_batch(
            handle.0, PHASEMAT_SOLID, count, none, DT, 0.0, none, none, none, none, none, none,
            no_status,
        )
    };
    assert_eq!(update(0), PHASEMAT_OK);
    assert_eq!(update(usize::MAX), PHASEMAT_REFUSED);
    assert!(last_error().ends_with("count is too large"));
}

#[test]
fn a_material_describes_itself() {
    for material in tools::example_materials() {
        let (handle, prepared) = (Handle::of(&material), material.prepare());
        let traits = prepared.model.traits();
        // SAFETY: the handle is live, and a name that is not null ends with a NUL.
        unsafe {
            let names = (0..).map(|index| phasemat_state_name(handle.0, index));
            let names = names.take_while(|name| !name.is_null()).map(|name| CStr::from_ptr(name));
            assert!(names.map(|name| name.to_str().unwrap()).eq(prepared.state_names()));
            assert_eq!(phasemat_state_size(handle.0), prepared.state_len);
            assert_eq!(phasemat_is_symmetric(handle.0), traits.symmetric.into());
            assert_eq!(phasemat_is_rate_dependent(handle.0), traits.rate_dependent.into());
        }
    }
    // SAFETY: the version ends with a NUL.
    let version = unsafe { CStr::from_ptr(phasemat_version()) };
    assert_eq!(version.to_str(), Ok(env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_wrong_material_is_null_with_a_reason() {
    let reason = |name, props| Handle::new(name, props).err().unwrap();
    assert!(reason("steel", &MISES).starts_with("material steel: the name must be one of"));
    assert!(reason("div-1", &MISES[..4]).starts_with("material div-1: PROPS(5), matrix.young"));
    assert!(Handle::new("@ABAQUS_PHASEMAT_UMAT@Div_a", &MISES).is_ok());
    // SAFETY: null is allowed everywhere, and the absurd count is refused before any read.
    unsafe {
        assert!(phasemat_material_new(null(), MISES.as_ptr(), MISES.len()).is_null());
        assert!(phasemat_material_new(c"DIV".as_ptr(), null(), MISES.len()).is_null());
        assert!(phasemat_material_new(c"DIV".as_ptr(), MISES.as_ptr(), usize::MAX).is_null());
        assert!(phasemat_state_name(null(), 0).is_null());
        assert_eq!(phasemat_state_size(null()), 0);
        assert_eq!([phasemat_is_symmetric(null()), phasemat_is_rate_dependent(null())], [0; 2]);
    }
}

#[test]
fn the_error_text_is_cut_to_the_buffer_and_kept_for_each_thread() {
    let whole = Handle::new("steel", &MISES).err().unwrap();
    std::thread::spawn(|| {
        assert_eq!(last_error(), "");
        assert!(Handle::new("brass", &MISES).is_err());
    })
    .join()
    .unwrap();
    let mut buffer = [b'#'; 16];
    // SAFETY: no capacity exceeds its buffer.
    let lengths = unsafe {
        [
            phasemat_error_message(null_mut(), 9),
            phasemat_error_message(buffer.as_mut_ptr().cast(), 15),
        ]
    };
    assert_eq!((lengths, &buffer), ([whole.len(); 2], b"material steel\0#"));
}

#[test]
fn threads_share_a_material() {
    for material in tools::example_materials() {
        let (handle, start) =
            (Handle::of(&material), loaded(&material, (3, 1), &mut Random::new(8)));
        let history = || {
            let mut batch = Arrays::of(&start);
            batch.dstrain.iter_mut().for_each(|strain| *strain /= 50.0);
            assert!((0..200).all(|_| batch.update(&handle, 0.0) == PHASEMAT_OK));
            batch
        };
        let alone = history();
        std::thread::scope(|scope| {
            (0..4).for_each(|_| drop(scope.spawn(|| assert_eq!(history(), alone))));
        });
    }
}

#[test]
fn an_update_does_not_allocate_even_when_it_fails() {
    for material in tools::example_materials() {
        assert!(allocations(|| drop(Handle::of(&material))) > 0, "the counter must count");
        let handle = Handle::of(&material);
        for layout in Layout::KNOWN {
            let mut batch = Arrays::of(&loaded(&material, layout, &mut Random::new(9)));
            batch.temperatures[2] = f64::NAN;
            assert_eq!(allocations(|| assert_eq!(batch.update(&handle, 0.0), PHASEMAT_CUT)), 0);
        }
    }
}
