//! All that was public in `formats` when the version was last 0.1.0.

use std::fmt::Debug;
use std::path::PathBuf;

use phasemat::cell::geometry::Design;
use phasemat::cell::{Composite, Deviation, Experiment, Local, Microstructure, Moment};
use phasemat::declare::{Key, Registration};
use phasemat::formats::case::{Case, Check, Source};
use phasemat::lab::Driver;
use phasemat::lab::calibration::prepare::{Choices, Logged, Specimen};
use phasemat::lab::calibration::{Estimate, Fit, Free, Measure, Mode};
use phasemat::lab::forming::Limit;
use phasemat::lab::path::{History, LoadPath};
use phasemat::material::{KeyError, Material, Value};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::formats;
    }
    {
        use phasemat::formats::calculix::{Exported, Job, States, export};
        literal!(Exported { files: Vec<PathBuf>, frames: usize, counts_frames: bool,
            mixed_nodes: usize, lacks_names: bool, has_more: bool });
        implements!(Exported: Clone + Debug + Default + Send + Sync);
        let _: fn(&std::path::Path) -> anyhow::Result<Job> = Job::open;
        let _: fn(&Job) -> String = Job::name;
        let _: fn(&Job, &str) -> PathBuf = Job::file;
        let _: fn(&Job) -> bool = Job::is_finished;
        let _: fn(&Job) -> Option<(u32, f64)> = Job::reached;
        implements!(Job: Debug + Send + Sync);
        let _: fn(&std::path::Path) -> anyhow::Result<States> = States::read;
        implements!(States: Debug + Default + Send + Sync);
        let _: fn(&Job, &States, &std::path::Path, &dyn Fn(f64)) -> anyhow::Result<Exported> =
            export;
    }
    {
        use phasemat::formats::calibration::{Plan, Settings, Summary, free, svg, with_values};
        literal!(Plan { start: PathBuf, free: Vec<Free>,
            material_unit: Option<phasemat::formats::table::Unit>,
            effort: phasemat::lab::calibration::Effort, refinement: usize, tests: Vec<(PathBuf,
            Settings)> });
        let _: [&str; 5] = Plan::NAMES;
        let _: fn(&std::path::Path, &[PathBuf]) -> Plan = Plan::new;
        let _: fn(&std::path::Path) -> anyhow::Result<Option<Plan>> = Plan::read;
        let _: fn(&mut Plan, &str, &str) -> anyhow::Result<(), String> = Plan::set;
        implements!(Plan: Clone + Debug + Send + Sync);
        literal!(Settings { request: phasemat::formats::table::Request, choices: Choices });
        call!(Settings::names: () -> impl Iterator<Item = &'static str>);
        let _: fn(&mut Settings, &str, &str) -> Result<(), String> = Settings::set;
        implements!(Settings: Clone + Debug + Default + Send + Sync);
        fn build_summary<'a>() {
            literal!(Summary { search: &'a phasemat::lab::calibration::Search, files: &'a [String],
                specimens: &'a [Specimen], notes: &'a [Vec<String>], warnings: &'a [String] });
        }
        call!(Summary::toml: (it: &Summary<'_>) -> String);
        implements!(Summary<'static>: Send + Sync);
        let _: fn(&str) -> anyhow::Result<Free, String> = free;
        let _: fn(&Fit, &[Specimen], &[String]) -> anyhow::Result<String> = svg;
        let _: fn(&Source, &[Estimate]) -> anyhow::Result<String> = with_values;
    }
    {
        use phasemat::formats::case::{Case, CellTable, Check, Source, material_toml};
        literal!(Case { source: Source, material: Material, path: LoadPath,
            temperature: Option<f64> });
        let _: fn(&std::path::Path) -> anyhow::Result<Case> = Case::read;
        let _: fn(Source) -> anyhow::Result<Case> = Case::from_source;
        let _: fn(Source, &(dyn Fn(f64) + Sync)) -> anyhow::Result<Case> = Case::with_progress;
        let _: fn(&Case) -> History = Case::history;
        let _: fn(&Case) -> bool = Case::is_thermal;
        let _: fn(&Case) -> Vec<String> = Case::temperature_warnings;
        let _: fn(&Case) -> anyhow::Result<Check> = Case::check;
        implements!(Case: Clone + Debug + Send + Sync);
        literal!(CellTable { design: Design, image: Option<PathBuf> });
        let _: fn(&Source, &std::path::Path, &Composite<'_>, Option<usize>)
            -> anyhow::Result<CellTable> = CellTable::read;
        implements!(CellTable: Clone + Debug + Send + Sync);
        literal!(Check { tolerance: f64, columns: Vec<String> });
        implements!(Check: Clone + Debug + Send + Sync);
        literal!(Source { name: String, document: toml_edit::Document<String> });
        let _: fn(&std::path::Path) -> anyhow::Result<Source> = Source::read;
        let _: fn(&str, &str) -> anyhow::Result<Source> = Source::parse;
        let _: fn(&Source) -> Value = Source::keys;
        let _: fn(&Source, &KeyError) -> anyhow::Error = Source::locate;
        implements!(Source: Clone + Debug + Send + Sync);
        let _: fn(&Value) -> String = material_toml;
    }
    {
        use phasemat::formats::csv::{Reference, forming_limits};
        let _: fn(&std::path::Path, Check, &[String]) -> anyhow::Result<Reference> =
            Reference::read;
        let _: fn(String, &str, Check, &[String]) -> anyhow::Result<Reference> = Reference::parse;
        let _: fn(&mut Reference, &[f64]) = Reference::add;
        let _: fn(&Reference) -> anyhow::Result<String> = Reference::verdict;
        implements!(Reference: Send + Sync);
        let _: fn(&[(f64, Limit)]) -> String = forming_limits;
    }
    {
        use phasemat::formats::csv::cell::{MODEL, Response, Sheet};
        let _: &str = MODEL;
        let _: fn(Response) -> [f64; 12] = |it| it;
        readable!(Sheet { columns: Vec<String>, errors: [Deviation; 2], spreads: [Deviation; 2] });
        let _: fn(&Experiment<'_>, u64, Vec<Response>, bool) -> Sheet = Sheet::new;
        let _: fn(&mut Sheet, usize, &Moment) = Sheet::gather;
        let _: fn(&mut Sheet, usize, &Moment) -> Vec<f64> = Sheet::complete;
        implements!(Sheet: Send + Sync);
    }
    {
        use phasemat::formats::csv::run::{STATE, STRAIN, STRESS, TEMPERATURE, TIME, case_columns,
            column, columns, fill_row, write_header, write_row};
        let _: usize = STATE;
        let _: usize = STRAIN;
        let _: usize = STRESS;
        let _: &str = TEMPERATURE;
        let _: usize = TIME;
        let _: fn(&Case) -> Vec<String> = case_columns;
        let _: fn(&[String], &str) -> anyhow::Result<usize> = column;
        let _: fn(&Material) -> Vec<String> = columns;
        let _: fn(&mut Vec<f64>, f64, &Driver<'_>) = fill_row;
        call!(write_header: (output: &mut impl std::io::Write, columns: &[String])
            -> std::io::Result<()>);
        call!(write_row: (output: &mut impl std::io::Write, row: &[f64]) -> std::io::Result<()>);
    }
    {
        use phasemat::formats::fields::Fields;
        let _: fn(&std::path::Path, &str) -> anyhow::Result<Fields> = Fields::create;
        let _: fn(&mut Fields, f64, &Microstructure, usize, &[Local]) -> anyhow::Result<()> =
            Fields::add;
        implements!(Fields: Send + Sync);
    }
    {
        use phasemat::formats::markdown::{keys_table, material_tables, model_tables};
        let _: fn(&[Key]) -> String = keys_table;
        let _: fn(&Material) -> String = material_tables;
        let _: fn(&Registration) -> anyhow::Result<String> = model_tables;
    }
    {
        use phasemat::formats::npy::Image;
        literal!(Image { resolution: usize, phases: Vec<u8> });
        let _: fn(&std::path::Path, usize) -> anyhow::Result<Image> = Image::read;
        implements!(Image: Clone + Debug + PartialEq + Send + Sync);
    }
    {
        use phasemat::formats::output::{Output, is_special, resolved};
        call!(Output::stream: (writer: impl std::io::Write + 'static) -> Output);
        let _: fn(&std::path::Path) -> anyhow::Result<Output> = Output::create;
        let _: fn(Output) -> anyhow::Result<()> = Output::finish;
        let _: fn(Output, &str) -> anyhow::Result<()> = Output::finish_with;
        implements!(Output: std::io::Write);
        let _: fn(&std::path::Path) -> bool = is_special;
        let _: fn(&std::path::Path) -> std::io::Result<PathBuf> = resolved;
    }
    {
        use phasemat::formats::plot::{Figure, GREY, Series, Sketch, Style, cell_and_model,
            forming_limits};
        literal!(Figure { title: String, x_label: String, y_label: String, log_x: bool,
            series: Vec<Series> });
        let _: fn(&Figure) -> anyhow::Result<String> = Figure::svg;
        implements!(Figure: Clone + Debug + Default + Send + Sync);
        let _: usize = GREY;
        literal!(Series { label: String, points: Vec<(f64, f64)>, style: Style, colour: usize });
        implements!(Series: Clone + Debug + Send + Sync);
        call!(['a] Sketch::new: (columns: &'a [String], x: Option<&str>, y: &[String])
            -> anyhow::Result<Sketch<'a>>);
        call!(['a] Sketch::add: (it: &mut Sketch<'a>, row: &[f64]));
        call!(['a] Sketch::figure: (it: &Sketch<'a>, title: String, path: &LoadPath) -> Figure);
        implements!(Sketch<'static>: Send + Sync);
        variants!(Style: Line | Markers);
        implements!(Style: Copy + Debug + Eq + Send + Sync);
        let _: fn(&Sketch<'_>, String, &LoadPath) -> Figure = cell_and_model;
        let _: fn(&str, phasemat::lab::forming::Conditions, &[(f64, Limit)]) -> Figure =
            forming_limits;
    }
    {
        use phasemat::formats::table::{Decimal, Delimiter, Dimension, MAX_BYTES, Options, Request,
            Unit, parse, quantity, read};
        variants!(Decimal: Point | Comma);
        let _: &[(&[&str], Decimal)] = Decimal::NAMES;
        implements!(Decimal: Copy + Debug + Eq + Send + Sync + clap::ValueEnum);
        variants!(Delimiter: Tab | Semicolon | Bar | Space | Comma);
        let _: &[(&[&str], Delimiter)] = Delimiter::NAMES;
        implements!(Delimiter: Copy + Debug + Eq + Send + Sync + clap::ValueEnum);
        variants!(Dimension: Ratio | Time | Length | Area | Force | Stress);
        implements!(Dimension: Copy + Debug + Eq + Send + Sync);
        let _: u64 = MAX_BYTES;
        literal!(Options { sheet: Option<String>, delimiter: Option<Delimiter>,
            decimal: Option<Decimal>, time: Option<String>, strain: Option<String>,
            travel: Option<String>, stress: Option<String>, force: Option<String>,
            states: Vec<String>, time_unit: Option<Unit>, strain_unit: Option<Unit>,
            stress_unit: Option<Unit>, measure: Option<Measure>, area: Option<f64>,
            gauge_length: Option<f64>, material_unit: Option<Unit> });
        implements!(Options: Clone + Debug + Default + Send + Sync);
        literal!(Request { options: Options, encoding: Option<&'static encoding_rs::Encoding>,
            mode: Option<Mode>, diameter: Option<f64>, bore: Option<f64>, states: Vec<String>,
            needs_time: bool });
        implements!(Request: Clone + Debug + Default + Send + Sync);
        literal!(Unit { name: &'static str, dimension: Dimension, size: f64 });
        let _: Unit = Unit::MEGAPASCAL;
        let _: Unit = Unit::SECOND;
        let _: fn(&str) -> Option<Unit> = Unit::parse;
        let _: fn(&str, &[Dimension]) -> Result<Unit, String> = Unit::among;
        implements!(Unit: Copy + Debug + PartialEq + Send + Sync);
        let _: fn(&[u8], &Request) -> anyhow::Result<Logged> = parse;
        let _: fn(&str, Dimension) -> Result<f64, String> = quantity;
        let _: fn(&std::path::Path, &Request) -> anyhow::Result<Logged> = read;
    }
    {
        use phasemat::formats::text::{Text, decode, decode_as, printable, read, read_bytes};
        literal!(Text { content: String, encoding: &'static encoding_rs::Encoding });
        implements!(Text: Clone + Debug + Send + Sync);
        let _: fn(&[u8]) -> anyhow::Result<Text> = decode;
        call!(decode_as: (bytes: &[u8], given: Option<&'static encoding_rs::Encoding>,
            code_page: impl FnOnce() -> &'static encoding_rs::Encoding) -> anyhow::Result<Text>);
        let _: fn(&str) -> String = printable;
        let _: fn(&std::path::Path, u64) -> anyhow::Result<Text> = read;
        let _: fn(&std::path::Path, u64) -> anyhow::Result<Vec<u8>> = read_bytes;
    }
}
