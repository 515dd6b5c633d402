//! Makes the call that a UMAT's arguments describe through the entry of ANSYS or of MGIS instead.
//!
//! Each call's arguments lie between guard words, and its outputs start as NaN.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::f64::consts::SQRT_2;
use std::ffi::{CStr, CString, c_char, c_int};
use std::ops::Range;
use std::sync::LazyLock;

use phasemat::material::model_of;
use phasemat::models::REGISTRY;

use super::umat::{Element, P, symbol};

/// The entry through which an [`Element`] calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Umat,
    Ansys,
    Mgis,
}

thread_local! {
    /// The host of the elements that this thread makes.
    pub static HOST: Cell<Host> = const { Cell::new(Host::Umat) };
}

/// The number that ANSYS gives the material.
pub const MATERIAL_ID: c_int = 7;

impl Host {
    pub const ALL: [Self; 3] = [Self::Umat, Self::Ansys, Self::Mgis];

    /// Whether it has elements with this NDI and NSHR.
    pub fn has(self, layout: (usize, usize)) -> bool {
        match self {
            Self::Umat => true,
            Self::Ansys => matches!(layout, (3, 3 | 1) | (2, 1) | (1, 2 | 0)),
            Self::Mgis => matches!(layout, (3, 3 | 1) | (2, 1)),
        }
    }
}

#[rustfmt::skip]
pub type Usermat = unsafe extern "C" fn(
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
    P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P,
);
pub type Mgis = unsafe extern "C" fn(P, *const c_char, P, usize, usize, c_int) -> c_int;

/// The two entries of one copy of the library.
pub struct Entries {
    pub usermat: Usermat,
    pub mgis: Mgis,
}

// SAFETY: the types are those of include/phasemat.h.
pub static LOADED: LazyLock<Entries> = LazyLock::new(|| unsafe {
    let library = super::library();
    Entries { usermat: symbol(&library, "usermat_"), mgis: symbol(&library, "phasemat_mgis") }
});

/// Makes the call that it is given, and may watch it.
pub type Watch<'a> = &'a dyn Fn(&mut dyn FnMut());

/// The arguments of one call.
#[derive(Default)]
struct Memory {
    words: Vec<f64>,
    is_output: Vec<bool>,
}

impl Memory {
    fn put(&mut self, values: impl IntoIterator<Item = f64>, is_output: bool) -> Range<usize> {
        const GUARD: [f64; 2] = [f64::from_bits(0x7ff8_dead_7ff8_beef); 2];
        self.words.extend(GUARD);
        let start = self.words.len();
        self.is_output.resize(start, false);
        self.words.extend(values);
        let end = self.words.len();
        self.is_output.resize(end, is_output);
        self.words.extend(GUARD);
        self.is_output.resize(self.words.len(), false);
        start..end
    }

    fn input(&mut self, values: impl IntoIterator<Item = f64>) -> Range<usize> {
        self.put(values, false)
    }

    fn output(&mut self, values: impl IntoIterator<Item = f64>) -> Range<usize> {
        self.put(values, true)
    }

    fn integer(&mut self, value: usize, is_output: bool) -> Range<usize> {
        self.put([f64::from_bits(value as u64)], is_output)
    }

    fn get(&self, place: &Range<usize>) -> &[f64] {
        &self.words[place.clone()]
    }

    /// Lends out the address of each place, and checks that only outputs change.
    fn lend(&mut self, call: impl FnOnce(&dyn Fn(&Range<usize>) -> P)) {
        let (before, base) = (self.words.clone(), self.words.as_mut_ptr());
        call(&|place| base.wrapping_add(place.start).cast());
        let mut words = self.words.iter().zip(before).zip(&self.is_output);
        assert!(words.all(|((now, was), &is_output)| is_output || now.to_bits() == was.to_bits()));
    }
}

fn unset(count: usize) -> impl Iterator<Item = f64> {
    std::iter::repeat_n(f64::NAN, count)
}

fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|it| it.to_bits()).collect()
}

/// The state, with the strain through a sheet, which both hosts keep after the material's own.
fn state_of(element: &Element) -> Vec<f64> {
    element.statev.iter().copied().chain((element.ndi == 2).then_some(0.0)).collect()
}

/// Calls `usermat_`, and returns the factor of a cut.
#[rustfmt::skip]
pub fn ansys(element: &mut Element, entries: &Entries, watch: Watch) -> Option<f64> {
    let count = element.stress.len();
    // Solids have 23 before 13, and beams 13 before 12.
    let mut order: Vec<_> = (0..count).collect();
    if element.nshr > 1 {
        order.swap(count - 2, count - 1);
    }
    let ordered = |values: &[f64]| order.iter().map(|&i| values[i]).collect::<Vec<_>>();
    let model = model_of(&element.cmname).map(|model| model.name);
    let number = REGISTRY.iter().position(|it| Some(it.name) == model).map_or(0, |index| index + 1);
    let ([stored, plastic, creep], state) = (element.energies, state_of(element));

    let m = &mut Memory::default();
    let [id, one, direct, shear, ncomp, nstatev, nprop] = [
        MATERIAL_ID as usize, 1, element.ndi as usize, element.nshr as usize, count, state.len(),
        1 + element.props.len(),
    ].map(|it| m.integer(it, false));
    let [dt, temp, dtemp, zero] = [element.dtime, element.temp, element.dtemp, 0.0].map(|it| m.input([it]));
    let (keycut, unread) = (m.integer(99, true), m.input(unset(9)));
    let (dstrain, stress) = (m.input(ordered(&element.dstran)), m.output(ordered(&element.stress)));
    let prop = m.input([number as f64].into_iter().chain(element.props.iter().copied()));
    let (state, inelastic) = (m.output(state), m.output(vec![0.0; count]));
    let [sed_el, sed_pl, epseq] = [stored, plastic + creep, 0.0].map(|it| m.output([it]));
    let [tangent, tsstif, eps_zz, factor] = [count * count, 2, 1, 1].map(|it| m.output(unset(it)));
    m.lend(|at| {
        let a = [
            &id, &one, &one, &one, &one, &one, &one, &keycut, &direct, &shear, &ncomp, &nstatev,
            &nprop, &unread, &dt, &temp, &dtemp, &stress, &state, &tangent, &sed_el, &sed_pl,
            &epseq, &unread, &dstrain, &inelastic, &prop, &unread, &unread, &unread, &unread,
            &tsstif, &eps_zz, &factor, &unread, &zero, &unread, &unread, &unread, &unread, &unread,
        ].map(at);
        // SAFETY: every argument has its standard length.
        watch(&mut || unsafe {
            (entries.usermat)(
                a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12],
                a[13], a[14], a[15], a[16], a[17], a[18], a[19], a[20], a[21], a[22], a[23], a[24],
                a[25], a[26], a[27], a[28], a[29], a[30], a[31], a[32], a[33], a[34], a[35], a[36],
                a[37], a[38], a[39], a[40],
            )
        });
    });

    let others = [&tangent, &tsstif, &eps_zz, &factor, &epseq, &inelastic];
    assert!(others.into_iter().flat_map(|it| m.get(it)).all(|it| it.is_finite()), "{element:?}");
    // The exchange of two components undoes itself.
    element.stress = ordered(m.get(&stress));
    let columns: Vec<_> = m.get(&tangent).chunks(count).collect();
    element.ddsdde = order.iter().flat_map(|&column| ordered(columns[column])).collect();
    element.statev = m.get(&state)[..element.statev.len()].to_vec();
    element.energies = [m.get(&sed_el)[0], m.get(&sed_pl)[0], 0.0];
    let keycut = m.get(&keycut)[0].to_bits();
    assert!(keycut < 2);
    (keycut == 1).then(|| m.get(&factor)[0])
}

/// What MGIS gets back beside the element's own numbers.
pub struct Reply {
    /// The factor of a cut, and its cause.
    pub failure: Option<(f64, String)>,
    /// The factor for the next step, if an answer has lowered it.
    pub cutback: Option<f64>,
    pub sound: f64,
    /// Whether the new stress, state and energies are as they were passed.
    pub is_untouched: bool,
}

/// The density that MGIS passes.
pub const DENSITY: f64 = 7.8e-9;

/// Calls `phasemat_mgis` with `wish` in `K[0]`. DDSDDE is NaN where `K` was not written.
pub fn mgis(element: &mut Element, wish: f64, entries: &Entries, watch: Watch) -> Reply {
    let (count, places): (usize, &[usize]) = match (element.ndi, element.nshr) {
        (3, 3) => (6, &[0, 1, 2, 3, 4, 5]),
        (2, 1) => (4, &[0, 1, 3]),
        _ => (4, &[0, 1, 2, 3]),
    };
    let weight = |place: usize| if place < 3 { 1.0 } else { SQRT_2 };
    let spread = |values: &[f64], scale: &dyn Fn(f64, f64) -> f64| {
        let mut all = vec![0.0; count];
        places.iter().zip(values).for_each(|(&at, &value)| all[at] = scale(value, weight(at)));
        all
    };
    let ([_, plastic, creep], state) = (element.energies, state_of(element));

    let m = &mut Memory::default();
    // Totals from which the increment follows without rounding.
    let strains = [m.input(spread(&element.dstran, &|it, w| -it / w)), m.input(vec![0.0; count])];
    let stresses = [m.input(spread(&element.stress, &|it, w| it * w)), m.output(unset(count))];
    let states = [m.input(state.clone()), m.output(unset(state.len()))];
    let stored = [m.input(unset(1)), m.output(unset(1))];
    let dissipated = [m.input([plastic + creep]), m.output(unset(1))];
    let temperatures = [element.temp, element.temp + element.dtemp].map(|it| m.input([it]));
    let (density, unread) = (m.input([DENSITY]), m.input(unset(1)));
    let tangent = m.output([wish].into_iter().chain(unset(count * count - 1)));
    let (rdt, sound, error) = (m.output([1.5]), m.output(unset(1)), m.output([0.0; 64]));
    let props = m.input(element.props.iter().copied());
    let name = CString::new(element.cmname.trim_ascii_end()).unwrap();
    let (nstate, layout) = (element.statev.len(), 10 * element.ndi + element.nshr);
    let mut status = 0;
    m.lend(|at| {
        let dt = std::ptr::without_provenance_mut(element.dtime.to_bits() as usize);
        let mut data = vec![at(&error), dt, at(&tangent), at(&rdt), at(&sound)];
        for end in 0..2 {
            data.extend([&strains[end], &stresses[end], &density, &unread].map(at));
            data.extend([&states, &stored, &dissipated, &temperatures].map(|it| at(&it[end])));
        }
        let data = data.as_mut_ptr().cast();
        // SAFETY: `data` has the layout of the host's structure, and every array its length.
        watch(&mut || unsafe {
            status = (entries.mgis)(data, name.as_ptr(), at(&props), props.len(), nstate, layout)
        });
    });

    let mut ends = [&stresses, &states, &stored, &dissipated].into_iter().map(|it| m.get(&it[1]));
    let is_untouched = ends.all(|end| bits(end).iter().all(|&it| it == f64::NAN.to_bits()));
    if !is_untouched {
        element.stress = places.iter().map(|&at| m.get(&stresses[1])[at] / weight(at)).collect();
        element.statev = m.get(&states[1])[..nstate].to_vec();
        element.energies = [m.get(&stored[1])[0], m.get(&dissipated[1])[0], 0.0];
    }
    let entry = |i: usize, j: usize| m.get(&tangent)[count * i + j] / (weight(i) * weight(j));
    element.ddsdde =
        places.iter().flat_map(|&j| places.iter().map(move |&i| entry(i, j))).collect();
    let failure = (status != 1).then(|| {
        let text: Vec<_> = m.get(&error).iter().flat_map(|it| it.to_ne_bytes()).collect();
        (m.get(&rdt)[0], CStr::from_bytes_until_nul(&text).unwrap().to_string_lossy().into())
    });
    let cutback = Some(m.get(&rdt)[0]).filter(|&it| status == 1 && it != 1.5);
    assert!(cutback.is_none_or(|it| it < 1.0) && (status == 1 || status == -1 && is_untouched));
    Reply { failure, cutback, sound: m.get(&sound)[0], is_untouched }
}

/// Makes an element's call through its host, which is not the UMAT, and returns the factor of a cut.
pub fn call(element: &mut Element, entries: &Entries, watch: Watch) -> Option<f64> {
    assert!(element.drot.is_identity(0.0) && element.jstep[2..] == [0, 0], "only for a UMAT");
    match element.host {
        Host::Ansys => ansys(element, entries, watch),
        _ => {
            let reply = mgis(element, 4.0, entries, watch);
            reply.failure.map(|(factor, _)| factor).or(reply.cutback)
        }
    }
}
