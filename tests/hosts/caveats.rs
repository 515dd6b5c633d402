//! An answer that is too coarse or not physical reaches the user through every entry, and a sound
//! one draws no word. A process warns only once, so each test has a process of its own.

use std::io::Write;

use phasemat::numerics::Sym;

use crate::common::hosts::Host;
use crate::common::umat::{Element, UMAT};
use crate::common::{self, History, read_case};
use crate::{block, kratos, plain, tools};

const CREEP: &str = r#"[material]
model = "nphase"
scheme = "matrix"
[[material.phase]]
fraction = 1.0
young = 150000.0
poisson = 0.3
hardening = { law = "perfect", yield = 100.0 }
creep = { exponent = 5.0, rate = 1e-6 }
"#;
const CRUSHED: &str = "`particles.contact_modulus`";

/// A virgin point that is sheared to 1% in one increment.
fn creeping(dtime: f64) -> Element {
    let mut point = Element::new(&common::material(CREEP));
    (point.dstran[3], point.dtime) = (0.01, dtime);
    point
}

/// A point of a propellant that is about to be held for an instant. It is under pressure, and has
/// either been pulled until it lost more volume than its voids had, or not yet at all.
fn propellant(is_crushed: bool) -> Element {
    let case = read_case("tests/faults/propellant-crushed.toml");
    let (history, row) = (History::of(&case), if is_crushed { 70 } else { 10 });
    let mut point = Element::new(&case.material);
    point.stress = Sym::SUFFIXES.map(|it| history[&*format!("s{it}")][row]).into();
    let names = case.material.prepare().state_names();
    point.statev = names.iter().map(|name| history[name.as_str()][row]).collect();
    point.dtime = 1e-6;
    point
}

/// The lines that `unsound` prints to standard error, after `sound` has printed none.
fn messages_of(sound: impl FnOnce(), unsound: impl FnOnce()) -> Option<Vec<String>> {
    let messages = tools::standard_error_of(|| {
        sound();
        std::io::stderr().write_all(b"sound\n").unwrap();
        unsound();
    })?;
    Some(messages.strip_prefix("sound\n").expect(&messages).lines().map(String::from).collect())
}

/// `call` updates a point, and returns the factor of any cutback.
fn assert_told(is_cut: bool, of_long_increment: &str, call: impl Fn(&mut Element) -> Option<f64>) {
    let sound =
        || assert_eq!([creeping(1e-6), propellant(false)].map(|mut it| call(&mut it)), [None; 2]);
    let unsound = || {
        for (mut crushed, mut long) in vec![(propellant(true), creeping(1e4)); 2] {
            assert_eq!(call(&mut crushed), None);
            assert_eq!(call(&mut long).is_some_and(|share| share < 1.0), is_cut);
            // The closed form of steady creep at this rate, which one increment nearly reaches.
            let steady = 100.0 * (0.01 / 3_f64.sqrt() / 1e4 / 1e-6).powf(0.2) / 3_f64.sqrt();
            tools::assert_close("the shear stress", &[long.stress[3]], &[steady], 0.01);
        }
    };
    let Some(messages) = messages_of(sound, unsound) else { return };
    let [crushed, long] = &messages[..] else { panic!("{messages:?}") };
    assert!(crushed.contains(CRUSHED) && long.contains(of_long_increment), "{messages:?}");
}

fn through(host: Host) -> impl Fn(&mut Element) -> Option<f64> {
    move |point| {
        point.host = host;
        assert!(point.umat());
        point.cutback
    }
}

#[test]
fn the_umat_and_ansys_ask_for_a_cutback() {
    assert_told(true, "a smaller increment is asked for", |point| {
        let share = through(Host::Ansys)(&mut point.clone());
        assert_eq!(through(Host::Umat)(point), share);
        share
    });
}

#[test]
fn mgis_lowers_the_next_step_and_warns() {
    assert_told(true, "shorter increments", through(Host::Mgis));
}

#[test]
fn kratos_keeps_the_answer_with_one_warning() {
    assert_told(false, "shorter increments", |point| {
        point.props.insert(0, if point.cmname.starts_with(b"NPHASE") { -1.0 } else { -3.0 });
        tools::call_without(point, *UMAT, &kratos::ABSENT);
        None
    });
}

#[test]
fn the_plain_interface_keeps_the_answer_with_one_warning() {
    assert_told(false, "shorter increments", |point| {
        plain::update(point);
        None
    });
}

#[test]
fn the_vumat_warns_of_a_state_that_is_not_physical() {
    let hold = |is_crushed| move || block::hold_last_point(&propellant(is_crushed));
    let Some(messages) = messages_of(hold(false), hold(true)) else { return };
    assert!(messages.len() == 1 && messages[0].contains(CRUSHED), "{messages:?}");
}
