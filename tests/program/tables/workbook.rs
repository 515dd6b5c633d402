//! XLSX workbooks, written here part by part.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use super::{holds_the_test, notes, reader, refuses};

/// A sheet's rows. A cell that ends in % is a number in the percent format; ' begins a text.
pub fn rows(table: &str) -> String {
    let cell =
        |text: &str| match (text.parse::<f64>(), text.strip_suffix('%').map(str::parse::<f64>)) {
            (Ok(number), _) => format!("<c><v>{number}</v></c>"),
            (_, Some(Ok(percent))) => format!("<c s=\"1\"><v>{}</v></c>", percent / 100.0),
            _ => {
                format!("<c t=\"inlineStr\"><is><t>{}</t></is></c>", text.trim_start_matches('\''))
            }
        };
    table
        .lines()
        .map(|line| format!("<row>{}</row>", line.split(';').map(cell).collect::<String>()))
        .collect()
}

/// The parts of a workbook with these named sheets.
pub fn parts(sheets: &[(&str, String)]) -> Vec<(String, String)> {
    let relationship = |id: &str, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="{id}" Type="{kinds}/{kind}" Target="{target}"/>"#)
    };
    let (mut parts, mut list, mut links) = (Vec::new(), String::new(), String::new());
    for (i, (name, rows)) in (1..).zip(sheets) {
        list += &format!(r#"<sheet name="{name}" sheetId="{i}" r:id="r{i}"/>"#);
        links += &relationship(&format!("r{i}"), "worksheet", &format!("worksheets/sheet{i}.xml"));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/sheet{i}.xml"), sheet));
    }
    let root = relationship("r0", "officeDocument", "xl/workbook.xml");
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/></cellXfs></styleSheet>"#;
    let fixed = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml", format!("<workbook><sheets>{list}</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", styles.into()),
    ];
    parts.extend(fixed.map(|(name, text)| (name.into(), text)));
    parts
}

pub fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    zipped(&parts(sheets))
}

pub const TEST: &str = "Time;Strain;Stress\ns;%;MPa\n0;0;0\n1.5;0.1;200.5\n30;2.5;1250";

#[test]
fn the_sheet_with_the_test_is_found() {
    let results = rows("Specimen;Thickness;Width\n1;2;5\n2;2;5\n3;2;5\n4;2;5\n5;2;5\n6;2;5");
    let file = workbook(&[("Notes", String::new()), ("Results", results), ("Values", rows(TEST))]);
    notes(&holds_the_test(file, &reader("")), "sheet \"Values\"");
}

#[test]
fn two_sheets_with_tests_need_a_choice() {
    let file = workbook(&[("A", rows(&TEST.replace("1250", "900"))), ("B", rows(TEST))]);
    refuses(&file, &reader(""), "with `sheet`");
    let sheet = |name: &str| reader(&format!("sheet {name}"));
    holds_the_test(&file, &sheet("b"));
    holds_the_test(&file, &sheet("2"));
    refuses(&file, &sheet("C"), "`sheet` takes \"A\", \"B\"");
}

#[test]
fn cells_count_as_the_sheet_shows_them() {
    for table in [
        "Strain (%);Stress\n0%;0\n0.1%;200.5\n2.5%;1250",
        "Strain;Stress\n0%;0\n0.1%;200.5\n2.5%;1250",
        "Strain;Stress\n0;0\n0.001;'200,5\n'0,025;1250",
    ] {
        holds_the_test(workbook(&[("A", rows(table))]), &reader(""));
    }
}

#[test]
fn a_cell_in_the_far_corner_costs_nothing() {
    let corner = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    holds_the_test(workbook(&[("A", rows(TEST) + corner)]), &reader(""));
}

#[test]
fn an_archive_that_unpacks_beyond_the_limit_is_refused_even_if_it_lies() {
    let mut file = workbook(&[("A", " ".repeat(257 << 20))]);
    assert!(file.len() < 1 << 20);
    refuses(&file, &reader(""), "limit of 256 MiB");
    // The first part's size stands at byte 22 of its own header and byte 24 of the directory's.
    let directory = file.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    for at in [22, directory + 24] {
        file[at..at + 4].copy_from_slice(&1000_u32.to_le_bytes());
    }
    let error = super::read(&file, &reader("")).unwrap_err();
    assert!(error.contains("limit of 256 MiB") || error.contains("not a readable XLSX"), "{error}");
}
