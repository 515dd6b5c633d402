//! All that was public in `cli` when the version was last 0.1.0.

use std::fmt::{Debug, Display};
use std::path::PathBuf;
use std::process::ExitCode;

use phasemat::cli::card::Host;
use phasemat::formats::case::Case;
use phasemat::lab::Driver;
use phasemat::lab::calibration::Record;
use phasemat::material::{Material, Value};

#[rustfmt::skip]
fn interface() {
    {
        use phasemat::cli::{main, tell};
        let _: fn() -> ExitCode = main;
        call!(tell: (message: impl Display));
    }
    {
        use phasemat::cli::card::{Args, CALCULIX_CONSTANTS, Host, NAME_LENGTH, NUMBER_WIDTH,
            PER_LINE, card, number};
        implements!(Args: Send + Sync + clap::Args);
        let _: usize = CALCULIX_CONSTANTS;
        variants!(Host: Abaqus | Calculix);
        implements!(Host: Copy + Debug + Default + Eq + Send + Sync + clap::ValueEnum);
        let _: usize = NAME_LENGTH;
        let _: usize = NUMBER_WIDTH;
        let _: usize = PER_LINE;
        let _: fn(&Material, &str, Host, bool) -> anyhow::Result<String> = card;
        let _: fn(f64) -> String = number;
    }
    {
        use phasemat::cli::case::{Case, read};
        let _: fn(Case) -> phasemat::formats::case::Case = |it| it;
        let _: fn(&std::path::Path) -> anyhow::Result<Case> = read;
    }
    {
        use phasemat::cli::describe::{Args, reference};
        implements!(Args: Send + Sync + clap::Args);
        let _: fn(&str) -> anyhow::Result<String> = reference;
    }
    {
        use phasemat::cli::explain::{Args, Findings, explain};
        implements!(Args: Send + Sync + clap::Args);
        literal!(Findings { lines: Vec<String>, errors: usize });
        implements!(Findings: Debug + Default + Send + Sync);
        let _: fn(&std::path::Path, Option<Host>) -> anyhow::Result<(Vec<(String, Material)>,
            Findings)> = explain;
    }
    {
        use phasemat::cli::output::{Output, OutputFlag, keep_apart};
        let _: fn(Output) -> phasemat::formats::output::Output = |it| it;
        literal!(OutputFlag { file: Option<PathBuf> });
        let _: fn(&OutputFlag) -> anyhow::Result<Output> = OutputFlag::open;
        let _: fn(&OutputFlag, &str) -> anyhow::Result<()> = OutputFlag::write;
        implements!(OutputFlag: Clone + Debug + Send + Sync + clap::Args);
        call!(['a] keep_apart: (inputs: impl IntoIterator<Item = &'a std::path::Path>,
            outputs: &[&Option<PathBuf>]) -> anyhow::Result<()>);
    }
    {
        use phasemat::cli::plot::{Figure, Series, Style, svg_path};
        let _: fn(Figure) -> phasemat::formats::plot::Figure = |it| it;
        let _: fn(Series) -> phasemat::formats::plot::Series = |it| it;
        let _: fn(Style) -> phasemat::formats::plot::Style = |it| it;
        let _: fn(&str) -> anyhow::Result<PathBuf> = svg_path;
    }
    {
        use phasemat::cli::progress::{Bar, bar};
        let _: fn(&Bar, u64) = Bar::set_position;
        implements!(Bar: Debug + Send + Sync);
        let _: fn(u64, &'static str) -> Bar = bar;
    }
    {
        use phasemat::cli::run::{Args, case_columns, columns, replay};
        implements!(Args: Send + Sync + clap::Args);
        let _: fn(&Case) -> Vec<String> = case_columns;
        let _: fn(&Material) -> Vec<String> = columns;
        call!(replay: (case: &Case, record: impl FnMut(&[f64], &Driver<'_>) -> anyhow::Result<()>)
            -> anyhow::Result<()>);
    }
    {
        use phasemat::cli::source::{Source, material_toml, printable};
        let _: fn(Source) -> phasemat::formats::case::Source = |it| it;
        let _: fn(&Value) -> String = material_toml;
        let _: fn(&str) -> String = printable;
    }
    {
        use phasemat::cli::table::{Decimal, Delimiter, Dimension, MAX_BYTES, Options, Reading, Unit,
            parse, quantity, read};
        let _: fn(Decimal) -> phasemat::formats::table::Decimal = |it| it;
        let _: fn(Delimiter) -> phasemat::formats::table::Delimiter = |it| it;
        let _: fn(Dimension) -> phasemat::formats::table::Dimension = |it| it;
        let _: u64 = MAX_BYTES;
        let _: fn(Options) -> phasemat::formats::table::Options = |it| it;
        literal!(Reading { record: Record, lines: Vec<usize>, notes: Vec<String>,
            stress_unit: Option<Unit>, strain_unit_assumed: bool });
        implements!(Reading: Clone + Debug + Send + Sync);
        let _: fn(Unit) -> phasemat::formats::table::Unit = |it| it;
        let _: fn(&[u8], &Options, &[String]) -> anyhow::Result<Reading> = parse;
        let _: fn(&str, Dimension) -> Result<f64, String> = quantity;
        let _: fn(&std::path::Path, &Options, &[String]) -> anyhow::Result<Reading> = read;
    }
    {
        use phasemat::cli::text::{Text, decode, decode_as, printable, read, read_bytes};
        let _: fn(Text) -> phasemat::formats::text::Text = |it| it;
        let _: fn(&[u8]) -> anyhow::Result<Text> = decode;
        call!(decode_as: (bytes: &[u8], given: Option<&'static encoding_rs::Encoding>,
            code_page: impl FnOnce() -> &'static encoding_rs::Encoding) -> anyhow::Result<Text>);
        let _: fn(&str) -> String = printable;
        let _: fn(&std::path::Path, u64) -> anyhow::Result<Text> = read;
        let _: fn(&std::path::Path, u64) -> anyhow::Result<Vec<u8>> = read_bytes;
    }
}
