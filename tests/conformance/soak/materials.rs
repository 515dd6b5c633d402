//! Random valid materials of each model, well beyond the papers' but such as a user might give.

use phasemat::material::Material;

use crate::common::{self, random::Random};

/// One in four depends on temperature: it heats itself, and has a time shift if time matters to it.
pub fn random(model: &str, random: &mut Random) -> Material {
    let keys = keys(model, random);
    let with = |more: &str| format!("[material]\nmodel = {model:?}\n{more}\n{keys}");
    let plain = common::material(&with(""));
    // A stream of its own, so that a seed's path does not depend on this choice.
    let thermal = &mut Random::new(random.0.get_seed());
    if thermal.0.u8(..4) > 0 {
        return plain;
    }
    let modulus = plain.prepare().model.stiffness(&vec![0.0; plain.prepare().state_len])[(3, 3)];
    let capacity = modulus * thermal.log_uniform(3e-5, 1e-2);
    let mut more = format!("heat = {{ fraction = 0.9, capacity = {capacity} }}\n");
    if plain.prepare().model.traits().rate_dependent {
        let activation = spread(thermal, &[("activation", 1e3, 2e4)]);
        more += &format!("time_shift = {{ law = 'arrhenius', reference = 20, {activation} }}");
    }
    common::material(&with(&more))
}

/// With the further keys `more`, unless the material refuses them.
pub fn try_random(model: &str, more: &str, random: &mut Random) -> Option<Material> {
    let text = format!("[material]\nmodel = {model:?}\n{more}\n{}", keys(model, random));
    common::try_case(&text).ok().map(|case| case.material)
}

fn keys(model: &str, random: &mut Random) -> String {
    match model {
        "nphase" => nphase(random),
        "trip" => trip(random),
        "propellant" => propellant(random),
        "div" => div(random),
        "mrp" => mrp(random),
        _ => panic!("the soak test needs random materials of {model}"),
    }
}

/// Keys whose values are spread evenly, or over the decades if the range is wide.
fn spread(random: &mut Random, ranges: &[(&str, f64, f64)]) -> String {
    let pairs = ranges.iter().map(|&(key, low, high)| {
        let wide = low > 0.0 && high > 9.0 * low;
        let value = if wide { random.log_uniform(low, high) } else { random.uniform(low, high) };
        format!("{key} = {value:?}")
    });
    pairs.collect::<Vec<_>>().join(", ")
}

fn often_zero(random: &mut Random, value: f64) -> f64 {
    if random.0.u8(..4) == 0 { 0.0 } else { random.uniform(0.0, value) }
}

fn elasticity(random: &mut Random) -> String {
    spread(random, &[("young", 5e4, 3e5), ("poisson", 0.0, 0.49)])
}

fn hardening(random: &mut Random) -> String {
    let (initial, gain) = (random.log_uniform(50.0, 1500.0), random.log_uniform(10.0, 2000.0));
    let (law, ranges): (&str, &[_]) = match random.0.u8(..6) {
        0 => return format!("hardening = {{ law = 'perfect', yield = {initial} }}"),
        1 => ("linear", &[("slope", 10.0, 2e4)]),
        2 => ("ludwik", &[("k", 10.0, 2000.0), ("n", 0.05, 1.5)]),
        3 => ("swift", &[("e0", 1e-4, 0.1), ("n", 0.0, 0.4)]),
        4 => ("voce", &[("q", 10.0, 2000.0), ("b", 1.0, 300.0)]),
        _ => {
            let (plateau, peak) = (random.log_uniform(1e-4, 0.02), initial + gain);
            let points = format!("[[{initial}, 0], [{initial}, {plateau}], [{peak}, 0.1]]");
            return format!("hardening = {{ law = 'table', points = {points} }}");
        }
    };
    format!("hardening = {{ law = '{law}', yield = {initial}, {} }}", spread(random, ranges))
}

/// Shares that sum to `total`, of which the first is at least a fiftieth and others may be absent.
fn shares(random: &mut Random, count: usize, total: f64) -> Vec<f64> {
    let mut shares: Vec<_> = (0..count).map(|_| often_zero(random, 1.0)).collect();
    shares[0] = random.log_uniform(0.02, 2.0) * count as f64;
    let sum: f64 = shares.iter().sum();
    shares.into_iter().map(|share| total * share / sum).collect()
}

fn nphase(random: &mut Random) -> String {
    let scheme = random.0.choice(["matrix", "upper", "self_consistent"]).unwrap();
    let (count, creeping) = (random.0.usize(1..=5), random.0.choice([0.0, 0.5, 1.0]).unwrap());
    let phases = shares(random, count, 1.0).into_iter().map(|fraction| {
        let creep = spread(random, &[("exponent", 1.1, 100.0), ("rate", 1e-8, 1.0)]);
        let creep =
            if random.0.f64() < creeping { format!(", creep = {{ {creep} }}") } else { "".into() };
        format!(
            "{{ fraction = {fraction}, {}, {}{creep} }},",
            elasticity(random),
            hardening(random)
        )
    });
    format!("scheme = '{scheme}'\nphase = [{}]", phases.collect::<String>())
}

fn trip(random: &mut Random) -> String {
    let mut keys = elasticity(random).replace(", ", "\n");
    let names = ["ferrite", "bainite", "austenite", "martensite"];
    for (name, fraction) in names.into_iter().zip(shares(random, 4, 1.0)) {
        let rate = spread(random, &[("rate_exponent", 1.0, 500.0), ("reference_rate", 1e-6, 1.0)]);
        keys += &format!("\n{name} = {{ fraction = {fraction}, {}, {rate} }}", hardening(random));
    }
    if random.0.u8(..5) == 0 {
        return keys;
    }
    let kinetics = spread(
        random,
        &[
            ("temperature", 0.0, 85.0),
            ("volume_change", 0.0, 0.05),
            ("shape_strain", 0.0, 0.03),
            ("shape_strain_slope", 0.0, 0.1),
            ("shape_reference_stress", 300.0, 800.0),
            ("shear_band_rate", 2.0, 20.0),
            ("nucleation_factor", 0.0, 6.0),
            ("nucleation_exponent", 1.0, 5.0),
            ("driving_force_base", 2800.0, 3800.0),
            ("driving_force_temperature", 0.0, 1000.0),
            ("driving_force_triaxiality", 0.0, 800.0),
            ("critical_force_mean", 3000.0, 3400.0),
            ("critical_force_deviation", 100.0, 400.0),
            ("probability_lag", 1e-4, 1e-2),
        ],
    );
    format!("{keys}\ntransformation = {{ ms_temperature = 15, md_temperature = 80, {kinetics} }}")
}

fn propellant(random: &mut Random) -> String {
    let (porosity, particles) = (random.log_uniform(1e-4, 0.15), random.uniform(0.0, 0.8));
    let [dewetting, slack, spin, q, modulus, n, recovery, m] =
        [particles, 0.01, 1.0, 4.0, 2.0, 1.0, 50.0, 1.0].map(|most| often_zero(random, most));
    // Taken from a number that is already drawn, so that the seeds of pinned paths keep their meaning.
    let contact = match (1e6 * particles) as u32 % 4 {
        0 => format!(", contact_modulus = {}", 1e2 + 1e4 * particles),
        _ => String::new(),
    };
    let creep = [
        ("reference_rate", 1e-3, 1e3),
        ("linear", 0.0, 1.0),
        ("quadratic", 0.1, 20.0),
        ("stress_exponent", 1.0, 10.0),
    ];
    format!(
        "porosity = {porosity}\nplastic_spin = {spin}
        matrix = {{ {}, poisson = {}, creep = {{ reference_stress = 1, strain_exponent = {q}, {} }} }}
        particles = {{ fraction = {particles}{contact}, dewetting = {{ fraction = {dewetting}, {} }} }}
        back_stress = {{ modulus = {modulus}, modulus_exponent = {n}, recovery = {recovery}, \
                         recovery_exponent = {m}, {} }}",
        spread(random, &[("young", 0.3, 5.0)]),
        0.5 - slack,
        spread(random, &creep),
        spread(random, &[("mean_strain", 0.0, 0.4), ("deviation", 0.01, 0.5)]),
        spread(random, &[("reference_strain", 0.01, 1.0)]),
    )
}

/// The elasticity of particles, which are voids once in four times.
fn inclusion(random: &mut Random) -> (String, bool) {
    if random.0.u8(..4) == 0 {
        return ("young = 0, poisson = 0".into(), true);
    }
    (spread(random, &[("young", 1e3, 1e6), ("poisson", 0.0, 0.49)]), false)
}

fn div(random: &mut Random) -> String {
    format!(
        "particle = {{ fraction = {}, {} }}\nmatrix = {{ {}, {}, kinematic_modulus = {} }}",
        random.uniform(0.0, 0.6),
        inclusion(random).0,
        elasticity(random),
        hardening(random),
        often_zero(random, 2e4)
    )
}

fn mrp(random: &mut Random) -> String {
    let count = random.0.usize(1..=3);
    let (total, packing) = (random.log_uniform(1e-3, 0.5), often_zero(random, 1.2).min(1.0));
    let families = shares(random, count, 0.999_999 * packing).into_iter().map(|packing| {
        let axis = [(); 3].map(|()| random.uniform(-1.0, 1.0));
        let spheroid = format!("'spheroid', {}", spread(random, &[("aspect", 0.1, 20.0)]));
        let shape = match random.0.u8(..4) {
            0 => format!("{spheroid}, orientation = 'random'"),
            1 => format!("{spheroid}, orientation = {axis:?}"),
            _ => "'sphere'".into(),
        };
        let (mut keys, is_void) = inclusion(random);
        if !is_void && random.0.bool() {
            keys += &format!(", {}", hardening(random));
        }
        let fraction = total / count as f64;
        format!("{{ fraction = {fraction}, packing = {packing}, shape = {shape}, {keys} }},")
    });
    let families: String = families.collect();
    format!(
        "linearization = 'variational'\nparticles = [{families}]\nmatrix = {{ {}, {} }}",
        elasticity(random),
        hardening(random)
    )
}
