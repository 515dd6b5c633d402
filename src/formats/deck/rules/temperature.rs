//! The rule for materials that take their temperature from the host.

use crate::declare::{Kind, Short, Unit};
use crate::formats::deck::findings::Report;
use crate::formats::deck::job::Job;
use crate::formats::deck::keyword::Place;
use crate::material::Material;

/// 0 °C in kelvin.
const FREEZING: f64 = 273.15;
/// Steels transform near room temperature, so this parts a card in Celsius from one in kelvin.
const BETWEEN_SCALES: f64 = 175.0;
/// Few jobs in kelvin are colder.
const COLDEST_KELVIN: f64 = 205.0;
/// How far above a card's temperatures a job may well run.
const MARGIN: f64 = 100.0;
/// The degree of freedom that is the temperature.
const THERMAL_FREEDOM: &str = "11";

/// The lowest and the highest of some temperatures.
#[derive(Clone, Copy)]
struct Span {
    low: f64,
    high: f64,
}

impl Span {
    fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let spans = values.into_iter().map(|it| Self { low: it, high: it });
        spans.reduce(|a, b| Self { low: a.low.min(b.low), high: a.high.max(b.high) })
    }
}

/// The temperatures of a material's transformation, if it compares them with the host's. Those of
/// tables may span anything, and tell nothing of their scale.
fn card_temperatures(material: &Material) -> Option<Span> {
    let (mut values, mut follows_host) = (Vec::new(), false);
    material.table().for_all_keys(&mut |table, key| match key.kind {
        Kind::Number(quantity) if quantity.unit == Unit::Temperature && table.has(key.name) => {
            values.push(table.number(key.name));
        }
        _ => follows_host |= key.name == "temperature",
    });
    Span::of(values).filter(|_| follows_host)
}

/// What a deck says of its temperatures.
struct Given {
    /// The first line that gives any.
    place: Place,
    /// Those that are written out, but for 0, which also stands for none.
    span: Option<Span>,
}

fn deck_temperatures(job: &Job) -> Option<Given> {
    let fields = job.deck.initial("TEMPERATURE").chain(job.deck.all("TEMPERATURE"));
    let (mut place, mut values) = (None, Vec::new());
    for keyword in fields.chain(job.deck.all("BOUNDARY")) {
        let is_boundary = keyword.name == "BOUNDARY";
        let lines = keyword.data().filter(|it| !is_boundary || it.field(1) == THERMAL_FREEDOM);
        let mut lines = lines.peekable();
        if !is_boundary || lines.peek().is_some() {
            place.get_or_insert_with(|| keyword.place.clone());
        }
        if !keyword.has("AMPLITUDE") && !keyword.has("USER") {
            let column = if is_boundary { 3 } else { 1 };
            values.extend(lines.filter_map(|line| job.parameters.number(line.field(column)).ok()));
        }
    }
    Some(Given { place: place?, span: Span::of(values.into_iter().filter(|&it| it != 0.0)) })
}

pub fn deck_gives_the_temperature_on_the_cards_scale(job: &Job, report: &mut Report) {
    let cards = job.materials_in_use().filter(|it| it.material.prepare().model.reads_temperature());
    let cards: Vec<_> = cards.collect();
    if cards.is_empty() {
        return;
    }
    let given = deck_temperatures(job);
    let zero = job.deck.all("PHYSICALCONSTANTS").find_map(|it| it.parameter("ABSOLUTEZERO"));
    let zero = zero.and_then(|field| job.parameters.number(field).ok());
    for ours in cards {
        let name = &ours.name;
        let Some(Given { place, span }) = &given else {
            if !job.steps.is_empty() && !job.deck.continues_a_job() {
                let own = ", or give the material a temperature of its own";
                let or_else = if ours.material.is_thermal() { "" } else { own };
                let message = format_args!(
                    "material {name} takes its temperature from the host, which passes 0, as the \
                     deck gives none; add *INITIAL CONDITIONS, TYPE=TEMPERATURE{or_else}"
                );
                report.warning(ours.place(), message);
            }
            continue;
        };
        let Some((deck, card)) = span.zip(card_temperatures(&ours.material)) else { continue };
        let (low, high) = (Short(card.low), Short(card.high));
        let card_is_in_kelvin = 0.5 * (card.low + card.high) > BETWEEN_SCALES;
        let scales_differ = match zero {
            Some(zero) => card_is_in_kelvin != (zero == 0.0),
            None if card_is_in_kelvin => deck.high < BETWEEN_SCALES.min(card.low),
            None => {
                (COLDEST_KELVIN.max(card.high)..FREEZING + card.high + MARGIN).contains(&deck.low)
            }
        };
        if scales_differ {
            let [its, decks] =
                if card_is_in_kelvin { ["kelvin", "Celsius"] } else { ["Celsius", "kelvin"] };
            let message = format_args!(
                "the deck's temperatures, from {}, seem to be in {decks}, but those of material \
                 {name}, {low} to {high}, in {its}; use one scale, and if you do, state it with \
                 *PHYSICAL CONSTANTS, ABSOLUTE ZERO",
                Short(deck.low)
            );
            report.warning(place, message);
        }
    }
}
