//! The temperature that a record gives, on any scale, constant or not.

use super::support::{
    Folder, STEEL, assert_near, is_quiet, misfits, normal, record, recorded, reference, says,
    steel_stress, table,
};
use crate::common::{program, succeed};

const HOT: &str = "phase.1.hardening.yield.value.2";
const FREE: &str = "--starts 1 --free phase.1.hardening.yield.value.2";

/// The record of a yield stress of 170 at 600 °C, with another heading and reading.
fn hot(heading: &str, reading: &str) -> String {
    let text = record("temperature-column.csv").replace("Temperature (°C)", heading);
    text.replace(",600\n", &format!(",{reading}\n"))
}

#[track_caller]
fn is_fitted_hot(start: &str, test: &str, flags: &str) {
    let fit = Folder::new(start, &[test]).fit(&format!("{FREE} {flags}"));
    assert_near(&fit, HOT, 170.0, 0.002);
    is_quiet(&fit.1);
}

#[test]
fn a_column_on_any_scale_takes_the_place_of_the_files_temperature() {
    let celsius = record("temperature-column.toml");
    let kelvin =
        celsius.replace("[20.0, 600.0]", "[293.0, 873.15]").replace("= 20.0\n", "= 293.0\n");
    for (heading, reading) in [
        ("Temperature (°C)", "600"),
        ("T (K)", "873.15"),
        ("Specimen temp [deg F]", "1112"),
        ("TC1_degC", "600"),
        ("Ambient (°C),Furnace temperature (°C),Probentemperatur in K", "23,640,873.15"),
    ] {
        is_fitted_hot(&celsius, &hot(heading, reading), "");
        is_fitted_hot(&kelvin, &hot(heading, reading), "");
    }
    is_fitted_hot(&celsius.replace("temperature = 20.0\n", ""), &hot("temperature", "600"), "");
    is_fitted_hot(&celsius, &hot("CH4", "873.15"), "--temperature-column ch4 --temperature-unit K");
    let with_units =
        hot("Temp", "1112").replacen(" (MPa)", "", 1).replacen('\n', "\n-,MPa,°F\n", 1);
    is_fitted_hot(&celsius, &with_units, "");
    is_fitted_hot(&celsius, &hot("T (°C)", "600").replacen('\n', "\n-,-,-\n", 1), "");
    let fit =
        recorded("fit-temperature-column").fit("--starts 1 --free phase.1.hardening.yield.value.1");
    assert_near(&fit, "phase.1.hardening.yield.value.1", 300.0, 1e-9);
    says(&fit.1, "value.1 has no effect");
}

#[test]
fn a_line_above_the_table_gives_it_too() {
    let start = record("temperature-column.toml");
    for line in ["Test temperature,600,°C", "Temperature: 873.15 K", "Prüftemperatur [°C],600"] {
        let test = format!("{line}\n{}", hot("Channel", "0"));
        is_fitted_hot(&start.replace("temperature = 20.0\n", ""), &test, "");
        says(&Folder::new(&start, &[&test]).fit("").1, "but the material's file 20");
    }
}

#[test]
fn what_disagrees_or_cannot_be_told_is_said() {
    let start = record("temperature-column.toml");
    let folder = recorded("temperature-column");
    says(&folder.fit("--temperature 20").1, "warning: --temperature is 20, but column 3");
    is_fitted_hot(&start, &hot("T (K)", "873.15"), "--temperature 600");
    says(&folder.fit("--temperature-column none").1, "temperature 20\n");
    says(&Folder::new(&start, &[&hot("T (°C)", "")]).fit("").1, "holds no plain numbers");
    let two = Folder::new(&start, &[&hot("T1 (°C),T2 (°C)", "600,560")]);
    says(&two.fit("").1, "says 560 °C; the first is used");
    // Both 600 and 873 lie within this table, which names no room temperature.
    let wide = start.replace("[20.0, 600.0]", "[500.0, 900.0]").replace("temperature = 20.0\n", "");
    let folder = Folder::new(&wide, &[&hot("T (K)", "873.15")]);
    folder.refuses("", "--material-unit SCALE");
    says(&folder.fit("--material-unit C").1, "temperature 600\n");
}

#[test]
fn temperatures_that_the_material_does_not_feel_are_told() {
    let test = |temperature: f64, share: f64| {
        table("true strain,true stress (MPa),T (°C)", 100, |row| {
            let strain = 5e-4 * row as f64;
            vec![
                strain,
                steel_stress(strain).min(share * steel_stress(0.002 + strain)),
                temperature,
            ]
        })
    };
    let report = |hot: &str| {
        Folder::new(STEEL, &[&test(20.0, 1.0), hot]).fit("--starts 1 --free phase.1.hardening").1
    };
    says(&report(&test(400.0, 0.8)), "warning: the tests have temperatures from 20 to 400");
    is_quiet(&report(&test(400.0, 1.0)));
}

#[test]
fn a_ramp_that_run_wrote_is_repeated() {
    let plastic = record("fit-temperature-column.toml");
    let creeping = reference("nphase-creep-relaxation").replacen(
        "[material]\n",
        "[material]\ntime_shift = { law = \"arrhenius\", reference = 20.0, activation = 900.0 }\n",
        1,
    );
    let steps = "[[step]]\nincrements = 30\ne11 = 0.01\ntemperature = 20.0\nend_temperature = 150.0\n\
        [[step]]\nincrements = 30\ne11 = 0.01\ntemperature = 150.0\nend_temperature = 400.0\n";
    for material in [plastic, creeping] {
        let case = Folder::new(&format!("{material}\n{steps}"), &[]);
        let (csv, _) = succeed(program().current_dir(&case.path).args(["run", "start.toml"]));
        let (_, report) = Folder::new(&material, &[&csv]).fit("");
        says(&report, "the temperature is followed from 20 to 400");
        assert!(misfits(&report)[0] < 1e-3, "{report}");
        is_quiet(&report);
    }
}

/// Perfect plasticity whose yield stress falls linearly from 400 at 20 °C to 170 at 600 °C. The
/// force falls as in a neck, and the noisy thermocouple is read in every third row.
#[test]
fn a_measured_ramp_gives_both_ends_of_a_table() {
    let mut random = fastrand::Rng::with_seed(8);
    let rows = (0..900).map(|row| {
        let (strain, share) = (4e-5 * f64::from(row), f64::from(row) / 899.0);
        let stress = (180_000.0 * strain).min(400.0 - 230.0 * share) + 0.3 * normal(&mut random);
        let reading = format!("{:.1}", 293.15 + 580.0 * share + normal(&mut random));
        format!("{strain},{stress},{}\n", if row % 3 == 0 { &reading } else { "" })
    });
    let test =
        format!("True strain,True stress (MPa),Temperature (K)\n{}", rows.collect::<String>());
    let start = record("temperature-column.toml")
        .replace("q = 120.0", "q = 0.0")
        .replace("[400.0,", "[300.0,");
    let fit = Folder::new(&start, &[&test]).fit("--starts 1 --free phase.1.hardening.yield");
    assert_near(&fit, "phase.1.hardening.yield.value.1", 400.0, 0.003);
    assert_near(&fit, HOT, 170.0, 0.003);
    is_quiet(&fit.1);
}
