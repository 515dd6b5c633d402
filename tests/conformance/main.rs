//! What every registered model must do, checked through the exported entries of the built library.
//!
//! A model's materials are its own example, and those in `examples/MODEL` and `tests/reference`,
//! and those of PROPS version 2 in `tests/stored`.
//! `CONFORMANCE=trip cargo test --test conformance` narrows the run to one model.

mod accuracy;
#[path = "../common/mod.rs"]
mod common;
mod faults;
mod hosts;
mod increments;
mod layouts;
mod memory;
mod objectivity;
mod paths;
mod refusals;
mod sheets;
mod soak;
mod tangent;
mod temperature;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use common::assert_close;
use common::hosts::{HOST, Host};
use common::random::Random;
use common::umat::Element;
use phasemat::cli::case::Case;
use phasemat::declare::Registration;
use phasemat::material::Material;
use phasemat::models::REGISTRY;
use phasemat::numerics::Sym;

/// The models to check.
fn models() -> impl Iterator<Item = &'static Registration> {
    let only = std::env::var("CONFORMANCE").ok();
    let is_chosen = move |model: &&Registration| only.as_ref().is_none_or(|it| it == model.name);
    assert!(REGISTRY.iter().any(|model| is_chosen(&model)), "CONFORMANCE names no model");
    REGISTRY.iter().filter(is_chosen)
}

static MATERIALS: LazyLock<Vec<(String, Material)>> = LazyLock::new(|| {
    let mut materials: Vec<(String, Material)> = Vec::new();
    for model in models() {
        materials.push((format!("phasemat new {}", model.name), common::material(model.example)));
        let mut references = common::files("tests/reference", "toml");
        let is_thermal =
            |file: &std::path::PathBuf| file.to_string_lossy().ends_with("-thermal.toml");
        references.extend(common::files("tests/stored", "toml").into_iter().filter(is_thermal));
        references
            .retain(|file| file.file_name().unwrap().to_string_lossy().starts_with(model.name));
        for file in
            [common::files(&format!("examples/{}", model.name), "toml"), references].concat()
        {
            let material = Case::read(&file).unwrap().material;
            if materials.iter().all(|(_, other)| other.props() != material.props()) {
                materials.push((file.display().to_string(), material));
            }
        }
    }
    materials
});

/// Each material with the entries that it goes through. All take the UMAT. The others share all but
/// their conventions with it, and get each model's own example and one material with tables.
fn trials(hosts: &[Host]) -> impl Iterator<Item = (Host, &'static (String, Material))> {
    hosts.iter().flat_map(move |&host| {
        let is_tried = move |(name, _): &&(String, Material)| {
            host == Host::Umat
                || name.starts_with("phasemat new")
                || name.ends_with("mrp-thermal.toml")
        };
        MATERIALS.iter().filter(is_tried).map(move |material| (host, material))
    })
}

/// Runs a check in each trial, with the same random numbers, and names those that fail it.
fn check_through(hosts: &[Host], check: impl Fn(&Material, &mut Random)) {
    let fails = |host, material| {
        HOST.set(host);
        catch_unwind(AssertUnwindSafe(|| check(material, &mut Random::new(2016)))).is_err()
    };
    let failed = trials(hosts).filter(|(host, (_, material))| fails(*host, material));
    let failed: Vec<_> = failed.map(|(host, (name, _))| format!("{name} in {host:?}")).collect();
    HOST.set(Host::Umat);
    assert!(failed.is_empty(), "failed for {failed:#?}");
}

/// Runs a check that needs what only a UMAT has, such as DROT or JSTEP.
fn for_every_material(check: impl Fn(&Material, &mut Random)) {
    check_through(&[Host::Umat], check);
}

/// Runs a check through the UMAT, and through the entries of ANSYS and MGIS.
fn through_every_entry(check: impl Fn(&Material, &mut Random)) {
    check_through(&Host::ALL, check);
}

/// An increment of a non-proportional path, from well within to far beyond the elastic range.
/// It changes the volume only a little, since some materials are nearly incompressible.
fn random_increment(random: &mut Random) -> (Sym, f64) {
    let size = random.log_uniform(1e-4, 2e-2);
    (random.strain(size, 0.05), random.log_uniform(1e-2, 1e2))
}

/// A point that has flowed along a random path.
fn worked(material: &Material, random: &mut Random) -> Element {
    let mut element = Element::new(material);
    for _ in 0..3 {
        element.strain(random.strain(0.02, 0.05));
    }
    element
}

/// Goes on at the last rate, in an increment so short that a viscous material does not divide it.
fn shorten(element: &mut Element) {
    element.dstran.iter_mut().for_each(|strain| *strain *= 1e-5);
    element.dtime *= 1e-5;
}

/// The bits of everything that a host keeps.
fn kept(element: &Element) -> Vec<u64> {
    element.stress.iter().chain(&element.statev).map(|value| value.to_bits()).collect()
}
