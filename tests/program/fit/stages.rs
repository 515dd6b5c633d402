//! Records whose rows or sign the reader and the preparation must sort out.

use super::support::{
    Folder, assert_near, assert_voce, is_quiet, normal, record, recorded, says, table,
};

const FREE: &str = "--free phase.1.hardening --starts 1";
const SIZE: &str = "--area 28.27 --gauge-length 25";
const STEEL: [f64; 3] = [340.0, 260.0, 14.0];

/// These columns of a CSV file, from 0.
fn columns(text: &str, kept: &[usize]) -> String {
    let line = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        kept.iter().map(|&column| cells[column]).collect::<Vec<_>>().join(",") + "\n"
    };
    text.lines().map(line).collect()
}

#[test]
fn either_pair_of_true_and_engineering_columns_tells_compression() {
    let name = "compression-in-two-measures";
    let (start, whole) = (record(&format!("{name}.toml")), record(&format!("{name}.csv")));
    for (kept, flags) in [
        (&[0, 1, 2, 3][..], ""),
        (&[0, 1, 2], ""),
        (&[3, 1, 0], ""),
        (&[0, 1, 2, 3], "--measure true"),
    ] {
        let fit = Folder::new(&start, &[&columns(&whole, kept)]).fit(&format!("{FREE} {flags}"));
        assert_voce(&fit, [150.0, 120.0, 9.0]);
        says(&fit.1, "columns says compression");
    }
    let tension = table("Strain,Stress (MPa),True strain,True stress (MPa)", 100, |row| {
        let (strain, stress) = (1e-3 * row as f64, (70.0 * row as f64).min(120.0 + row as f64));
        vec![strain.exp_m1(), stress / strain.exp(), strain, stress]
    });
    let (_, report) = Folder::new(&start, &[&tension]).fit("");
    assert!(!report.contains("compression"), "{report}");
}

#[test]
fn heating_under_a_preload_is_left_out_however_few_the_elastic_rows() {
    let (start, whole) = (record("heating-then-zeroed.toml"), record("heating-then-zeroed.csv"));
    for lacking in [&[][..], &[183, 185], &[183, 184, 186]] {
        let rows = (1..).zip(whole.lines()).filter(|row| !lacking.contains(&row.0));
        let test: String = rows.map(|row| format!("{}\n", row.1)).collect();
        let fit =
            Folder::new(&start, &[&test]).fit(&format!("{FREE} --sign compression --measure true"));
        assert_voce(&fit, [110.0, 55.0, 17.0]);
    }
}

#[test]
fn a_plateau_before_a_steep_hardening_is_no_toe() {
    let fit = recorded("plateau-taken-for-toe").fit(FREE);
    for (row, stress) in (1..).zip([9.0, 9.0, 54.0]) {
        assert_near(&fit, &format!("phase.1.hardening.points.{row}.1"), stress, 0.01);
    }
    is_quiet(&fit.1);
    // Plateaus down to 3% of the peak, and a hardening up to nearly the modulus of 400.
    let mut random = fastrand::Rng::with_seed(4);
    for (plateau, slope, rows) in [(2.0, 200.0, 400), (6.0, 350.0, 100), (12.0, 60.0, 60)] {
        let test = table("True strain,True stress (MPa)", rows, |row| {
            let strain = 0.6 * row as f64 / rows as f64;
            let stress = f64::min(400.0 * strain, plateau + slope * (strain - 0.3).max(0.0));
            vec![strain, stress + 0.02 * normal(&mut random)]
        });
        let (_, report) = Folder::new(&record("plateau-taken-for-toe.toml"), &[&test]).fit("");
        assert!(!report.contains("left out") && !report.contains("--zero"), "{report}");
    }
}

#[test]
fn a_toe_that_could_be_a_plateau_is_a_warning() {
    let test = table("True strain,True stress (MPa)", 200, |row| {
        vec![2e-3 * row as f64, 9.0 + 0.8 * row.saturating_sub(120) as f64]
    });
    says(
        &Folder::new(&record("plateau-taken-for-toe.toml"), &[&test]).fit("").1,
        "add --toe keep and --zero keep",
    );
}

#[test]
fn a_table_of_peaks_and_a_reset_clock_are_left_out() {
    let start = record("clock-reset.toml");
    for (file, last) in [("table-of-peaks.dat", 156), ("clock-reset.csv", 152)] {
        let folder = Folder::new(&start, &[&record(file)]);
        assert_voce(&folder.fit(&format!("{FREE} {SIZE}")), STEEL);
        assert_voce(&folder.fit(&format!("{FREE} {SIZE} --last-row {last}")), STEEL);
    }
}

#[test]
fn of_two_tests_in_one_file_the_rows_choose_one() {
    let once: String =
        record("clock-reset.csv").lines().take(152).map(|it| format!("{it}\n")).collect();
    let twice = once.clone() + once.split_once('\n').unwrap().1;
    let folder = Folder::new(&record("clock-reset.toml"), &[&twice]);
    folder.refuses(SIZE, "line 153: the time in column 1 \"Time (s)\" runs backwards");
    for rows in ["--last-row 152", "--first-row 153"] {
        assert_voce(&folder.fit(&format!("{FREE} {SIZE} {rows}")), STEEL);
    }
    let damaged =
        Folder::new(&record("clock-reset.toml"), &[&format!("{once}88,OVER,2.4\n89,1,2.5\n")]);
    damaged.refuses(SIZE, "is not a number");
    assert_voce(&damaged.fit(&format!("{FREE} {SIZE} --last-row 152")), STEEL);
}
