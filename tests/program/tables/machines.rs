//! The languages, blocks and details of test machines.

use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::{holds_the_test, notes, read, reader, refuses, specimen};

/// Time, force and travel.
const ROWS: &str = "0;0;0\n1.5;2005;0.05\n30;12500;1.25\n";

#[test]
fn headings_in_their_code_pages() {
    for (names, encoding) in [
        ("时间;载荷;变形", GBK),
        ("時間;荷重;引伸計", BIG5),
        ("時間;試験力;伸び計", SHIFT_JIS),
        ("시간;하중;변위", EUC_KR),
        ("Čas;Síla;Prodloužení", WINDOWS_1250),
        ("Idő;Erő;Megnyúlás", WINDOWS_1250),
        ("Время;Нагрузка;Удлинение", WINDOWS_1251),
        ("Temps;Charge;Déform. 1", WINDOWS_1252),
        ("Prüfzeit;Kraft;Verlängerung", WINDOWS_1252),
    ] {
        let text = format!("{names}\ns;N;mm\n{ROWS}");
        let reading = holds_the_test(encoding.encode(&text).0, &specimen());
        names.split(';').for_each(|name| notes(&reading, name));
    }
}

#[test]
fn numbers_in_headings_are_neither_units_nor_data() {
    for heading in [
        "Time;Load (Cell 1);Extension (Strain 1)\n(s);(N);(mm)",
        "Time (1);Load (1);Extension (1)\n(s);(N);(mm)",
        "Time;Load;Extension;4711;4712\ns;N;mm;mm;mm",
        "Time (s);Load (N);Extension (mm);4711;4712",
    ] {
        holds_the_test(format!("Length:;42.5\n{heading}\n{ROWS}"), &specimen());
    }
    let options = reader("area 10; gauge-length 50; travel 4711");
    holds_the_test(format!("Time;Load;4711\ns;N;mm\n{ROWS}"), &options);
}

#[test]
fn a_heading_may_begin_with_numbers() {
    let rows = |first: &str| {
        ["0;0", "0.001;2005", "0.025;12500"].map(|it| format!("{first};{it}\n")).concat()
    };
    for (heading, first, settings) in [
        ("1;2;3;Strain;Force", "7;8;9", "stress-unit N"),
        ("Specimen;5\n1;2;3;Strain;Force\nV;V;°C;-;N", "7;8;9", ""),
        ("1;2;3;Strain;Force\n;;;(mm/mm);[N]", "7;8;9", ""),
        ("1;2;3;Strain;Force (N)", "Mon;on;ok", ""),
        ("1;2;3;Strain;CH5", "7;8;9", "force ch5; stress-unit N"),
        ("101;102;103;A;B", "7;8;9", "strain 4; force 5; stress-unit N"),
    ] {
        holds_the_test(
            format!("{heading}\n{}", rows(first)),
            &reader(&format!("area 10; {settings}")),
        );
    }
}

#[test]
fn a_later_table_is_told_by_its_heading_and_unloaded_rows_by_their_clock() {
    let test = format!("Time;Force;Travel\ns;N;mm\n{ROWS}");
    for peaks in ["Force;Gauge A;Gauge B\n12500;1.25;1.25", "Peak;Valley;Mean\nN;N;N\n99;0;50"] {
        notes(&holds_the_test(format!("{test}\n{peaks}\n"), &specimen()), "a shorter table");
    }
    let reset = format!("Time;Force;Travel\ns;N;mm\n900;3;0\n{ROWS}0;20;1.3\n0;1;1.3\n");
    notes(&holds_the_test(reset, &specimen()), "a clock that was reset: lines 3, 7, 8");
}

#[test]
fn blocks_are_joined_only_while_the_time_goes_on() {
    let file = |times: [f64; 3]| {
        let rows = times.iter().zip(["0;0", "2005;0.05", "12500;1.25"]);
        let block = |(time, row)| {
            format!("Acquisition;;Time:;{time};s\nTime;Force;Travel\ns;N;mm\n{time};{row}\n")
        };
        rows.map(block)
            .collect::<Vec<_>>()
            .join("Acquisition;;Time:;9;s\nTravel;Force\nmm;N\n9;9\n")
    };
    notes(&holds_the_test(file([0.0, 1.5, 30.0]), &specimen()), "a shorter table");
    refuses(file([2.0, 1.5, 1.0]), &specimen(), "two different rows");
}

#[test]
fn the_specimens_size_under_its_many_names() {
    let table = format!("Time;Force;Travel\ns;N;mm\n{ROWS}");
    for details in [
        "S0;10;mm²\nL0;50;mm\nLc;75;mm\na0;2;mm",
        "Probenquerschnitt;10.000;mm²\nEinspannlänge;120;mm\nAnfangsmesslänge;50;mm",
        "Section initiale [mm2];10\nLongueur initiale entre mors [mm];90\nLongueur de base [mm];50",
        "Cross-sectional area;mm2;10\nL0;mm;80\nLe;mm;50",
    ] {
        holds_the_test(format!("{details}\n{table}"), &reader(""));
    }
    refuses(format!("S0;10;mm2\nGrip separation;50;mm\n{table}"), &reader(""), "`gauge-length`");
    refuses(format!("Diameter;6\nL0;50;mm\n{table}"), &reader(""), "suggest 28.274");
}

#[test]
fn a_damaged_xls_workbook_is_refused_or_read_but_never_a_crash() {
    let whole = include_bytes!("../fit/exports/binary-xls.xls");
    assert_eq!(read(whole, &specimen()).unwrap().lines.len(), 70);
    let mut random = fastrand::Rng::with_seed(97);
    let refused = (0..100).filter(|_| {
        let mut bytes = whole.to_vec();
        (0..4).for_each(|_| bytes[random.usize(4..whole.len())] = random.u8(..));
        read(&bytes, &specimen()).is_err()
    });
    assert!(refused.count() > 0);
}
