//! One test, in the many ways that it is saved as text.

use phasemat::formats::table::Unit;
use phasemat::lab::calibration::Measure::{Engineering, True};

use super::{has_note, holds_the_test, notes, read, reader, specimen};

const ROWS: &str = "0,0,0\n1.5,0.1,200.5\n30,2.5,1250\n";

#[test]
fn delimiters_and_decimal_marks() {
    for text in [
        "Time (s);Strain (%);Stress (MPa)\n0;0;0\n1,5;0,1;200,5\n30;2,5;1.250\n",
        "sep=;\nTime (s);Strain (%);Stress (MPa);\n0;0;0;\n1,5;1,00E-01;200,5;\n30;2,5;1\u{a0}250,0;\n;;;\n",
        "Time (s)\tStrain (%)\tStress (MPa)\n0\t0\t0\n1,5\t0,1\t200,5\n30\t2,5\t1250\n\n",
        "\"Time (s)\", \"Strain (%)\", \"Stress (MPa)\"\n0, 0, 0\n1.5, .1, 200.5\n30., 2.5,\"1,250\"\n",
        "Time (s),Strain (%),\"Stress\n(MPa)\"\n0,0,0\n\"1,5\",\"0,1\",\"200,5\"\n30,\"2,5\",1250\n",
        "# Time (s) Strain (%) Stress (MPa)\n  0 0 0\n1.5  0.1 2.005D+02\n 30 2.5 1250\n",
        "Test time   Axial strain   Axial stress\ns % MPa\n0 0 0\n1,5 0,1 200,5\n30 2,5 1250\n",
        "Time [s]\u{a0}  Strain [%]   Stress [MPa]\n0 0 0\n1.5 0.1 200.5\n30 2.5 1250\n",
        "Time|Strain|Stress\n0:00:00|0%|0 MPa\n0:00:01.5|0.1%|200.5 MPa\n0:00:30|2.5 %|1250MPa\n",
    ] {
        assert!(holds_the_test(text, &reader("")).record.time.is_some(), "{text}");
    }
}

#[test]
fn encodings_and_line_ends() {
    let text = "Prüfzeit in s;Dehnung in µm;Spannung in N/mm²\n0;0;0\n1,5;50;200,5\n30;1250;1250\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let files: [Vec<u8>; 6] = [
        marked.clone().into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|letter| letter as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    for file in files {
        assert_eq!(holds_the_test(file, &specimen()).lines, [2, 3, 4]);
    }
}

#[test]
fn headings() {
    for heading in [
        "time_s,strain_pct,stress_MPa",
        "TIME [S],STRAIN [%],STRESS [N/MM^2]",
        "t / s,ε / %,σ / MPa",
        "Time（s）,Strain（%）,Stress（MPa）",
        "Time(sec),EngStrain%,EngStress(MPa)",
        "Time,Tensile strain (Extension),Tensile stress\n(s),(%),(MPa)",
        "s,%,MPa\nTime,Strain,Stress",
        "Time (s),Elongation (%),Stress (MPa)\ns,%,-",
        "Stress and strain of specimen 3\n\nOperator:,Lab 2\nRate,5,mm/min\nRaw,Raw,Raw\nTime,Strain,Stress\ns,%,MPa",
        "Specimen,Max stress,Strain at break\n1,1250,2.5\n\nTime (s),Strain (%),Stress (MPa)",
        "s,%,MPa",
        "Time (s),Strain (%),Stress (N/mmÂ²)",
    ] {
        let reading = holds_the_test(format!("{heading}\n{ROWS}"), &reader(""));
        assert!(reading.record.time.is_some(), "{heading}");
    }
}

#[test]
fn a_machine_that_calls_travel_strain_under_a_ragged_row_of_details() {
    let text = "S1,S1,S1,S1,,,L,1,2,5,10,3.4,50\n\
        Test time,Absolute crosshead travel,Strain,Standard force,Standard travel\ns,mm,mm,N,mm\n\
        0,-700,0,0,0\n1.5,-699.9,0.05,2005\n30,-698,1.25,12500,1.25\n";
    let reading = holds_the_test(text, &specimen());
    assert_eq!(reading.record.stress_measure, Engineering);
    notes(&reading, "column 3 \"Strain\", travel in mm over a gauge length of 50 mm");
}

#[test]
fn labelled_dimensions_above_the_table_serve_unless_flags_give_them() {
    let table = "Time (min),Extension (mm),Load (kN)\n0,0,0\n0.025,0.05,2.005\n0.5,1.25,12.5\n";
    let text = format!("Area: 0.1 cm2\nGauge length,50,mm\nFinal area,6,mm2\n{table}");
    notes(&holds_the_test(text, &reader("")), "10 mm2 (line 1)");
    holds_the_test(format!("Area (mm2),7\n{table}"), &specimen());
}

#[test]
fn the_measure_comes_from_the_heading_or_the_flag_and_is_otherwise_told() {
    let measure = |heading: &str, settings| {
        let reading = holds_the_test(format!("{heading}\n{ROWS}"), &reader(settings));
        assert_eq!(reading.record.strain_measure, reading.record.stress_measure);
        (reading.record.stress_measure, has_note(&reading, "`measure`"))
    };
    assert_eq!(measure("t,e_true (%),Sigma_true", ""), (True, false));
    assert_eq!(measure(",True,\nt,Strain (%),Stress", ""), (True, false));
    assert_eq!(measure("t,Nominal strain (%),Nominal stress", ""), (Engineering, false));
    assert_eq!(measure("t,Strain (%),Stress", ""), (Engineering, true));
    assert_eq!(measure("t,Strain (%),Stress", "measure true"), (True, false));
}

#[test]
fn the_axial_totals_are_chosen_among_their_like() {
    let text = "Load (N),True stress,Plastic strain,Strain rate (1/s),Lateral strain,True strain,Stress,Strain,T (°C)\n\
        1,2,3,4,5,6,0,0,20\n1,2,3,4,5,6,200.5,0.001,20\n1,2,3,4,5,6,1250,0.025,21\n";
    assert!(holds_the_test(text, &reader("")).record.time.is_none());
}

#[test]
fn every_row_that_is_left_out_is_told() {
    let text = "Time (s),Strain (%),Stress (MPa)\n0,0,0\n0,0,0\n\n,,\n1,,100\n1.2,NaN,#DIV/0!\n1.3,0.08\n\
        # 1.4,0.09,900\n1.5,0.1,200.5,,pause\nTime (s),Strain (%),Stress (MPa)\n30,2.5,1250\nMaximum,2.5,1250\n";
    let reading = holds_the_test(text, &reader(""));
    assert_eq!(reading.lines, [2, 10, 12]);
    notes(&reading, "1 repeated row");
    notes(&reading, "missing value: lines 6, 7, 8");
    notes(&reading, "lines 9, 11, 13");
}

#[test]
fn flags_name_columns_and_units() {
    let units = "area 10; gauge-length 50; time 3; time-unit ms; strain-unit um; stress-unit kN";
    let rows = "0,0,0\n50,2.005,1500\n1250,12.5,30000\n";
    holds_the_test(rows, &reader(&format!("{units}; travel 1; force 2")));
    holds_the_test(
        format!("Run 7\nCH1,CH2,CH3\n{rows}"),
        &reader(&format!("{units}; travel ch1; force CH2")),
    );
}

#[test]
fn stress_is_converted_to_the_materials_unit() {
    let mut options = reader("");
    options.material_units.stress = Unit::parse("Pa");
    let stress =
        read("strain,stress (ksi)\n0,0\n0.1,1\n", &options).unwrap().record.stress.unwrap();
    // NIST Special Publication 811 gives 6.894757e6 Pa.
    assert!((stress[1] - 6.894_757e6).abs() < 0.5);
}

#[test]
fn a_simulations_many_state_variables_are_not_matched_unasked() {
    let mut reader = reader("");
    reader.state_names = ["PEEQ", "PEEQ_1", "PEEQ_2"].map(String::from).into();
    let text = b"e11;s11;s22;peeq;Peeq 1;PEEQ 2\n0;0;0;0;0;0\n0,1;5;3.5e-10;1;2;3\n";
    let reading = reader.parse(text).unwrap();
    assert!(reading.record.states.is_empty());
    notes(&reading, "`state NAME`");
}

#[test]
fn a_state_variable_may_have_gaps() {
    let text =
        "Strain (%),Stress,Martensite content (vol%),x\n0,0,2,0\n0.1,200.5,,1\n2.5,1250,10,2\n";
    let states = holds_the_test(text, &reader("")).record.states;
    assert_eq!((states.len(), &states[0].values[..]), (1, &[Some(0.02), None, Some(0.1)][..]));
    let options = reader("state peeq=x");
    let states = holds_the_test(text, &options).record.states;
    assert_eq!((states.len(), states[0].index, states[0].values[2]), (1, 1, Some(2.0)));
}
