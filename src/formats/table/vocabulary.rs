//! The words of test machines, in lower case. A `*` stands for the rest of a word.

use super::units::Dimension::{self, Force, Length, Ratio, Stress, Time};

/// Words, separated by spaces.
pub(super) type Words = &'static str;

/// The words for each quantity. Where a file has several for one role, the earlier is preferred.
pub(super) const QUANTITIES: &[(Dimension, Words)] = &[
    (Time, "time elapsed *zeit temps tiempo tempo tijd tid czas čas idő время *时间* *時間* 시간"),
    (
        Stress,
        "stress sigma sig σ tau τ *spannung contrainte esfuerzo tensión tensão tensione sforzo \
         naprężenie napětí feszültség напряжение *应力* *応力* *應力* 응력",
    ),
    (
        Force,
        "force load *kraft charge effort carga fuerza força forza carico kracht siła obciążenie síla \
         zatížení *erő terhelés сила нагрузка усилие *力 力值 *载荷* *负荷* *荷重* *負荷* 하중 \
         torque *moment couple",
    ),
    (
        Ratio,
        "strain epsilon eps ε gamma γ *dehnung stauchung déf défo déform* def defo deform \
         deformación deformação deformazione odkształcenie deformace alakváltozás деформация \
         *应变* *應變* *ひずみ* *歪* 변형률",
    ),
    (
        Length,
        "extenso* extensio extensiometer extensiometre extensiomètre extensómetro estensimetro \
         ekstensometr extenzo* průtahoměr экстензометр *引伸计* *引伸計* *伸び計* 신율계",
    ),
    (
        Length,
        "extension elongation deformation allongement *verlängerung alargamiento alongamento \
         allungamento wydłużenie prodloužení *nyúlás удлинение *变形* *變形* *伸长* *伸び* \
         angle twist rotation *winkel",
    ),
    (
        Length,
        "travel displacement disp weg standardweg déplacement dépl desplazamiento deslocamento \
         spostamento przemieszczenie posun* dráha elmozdulás перемещение *位移* *変位* 변위",
    ),
    (Length, CROSSHEAD),
];
pub(super) const CROSSHEAD: Words = "crosshead stroke position actuator travers* kolbenweg course \
    posición posição posizione corsa położenie poloha příčník pozíció keresztfej положение ход \
    *行程* *横梁* *ストローク*";
/// These make a column something other than a total that a test follows or matches.
pub(super) const OTHER: Words = "rate speed plastic inelastic elastic lateral transverse radial hoop \
    diametral volumetric width amplitude modulus back command setpoint error energy yield max \
    maximum mises trip viscous matrix ratio pressure *geschwindigkeit querdehnung vitesse *速度* *速率*";
pub(super) const SHEAR: Words = "shear tau τ gamma γ schub* scher* cisaillement torque *moment couple \
    angle twist rotation *winkel torsion*";
pub(super) const THICKNESS: Words = "thickness thinning dicken*";
pub(super) const TRUE: Words =
    "true log logarithmic cauchy hencky wahre vraie *真应* *真応* *真ひずみ*";
pub(super) const ENGINEERING: Words = "engineering eng engg nominal nom technische";
pub(super) const COMPRESSION: Words = "compress* compresi* upsetting *druckversuch* *druckprüf* \
    druckspannung druckkraft *stauch* ściska* tlakem tlaková nyomóvizsgálat nyomópróba сжати* \
    *压缩* *壓縮* *圧縮* 압축*";
pub(super) const TENSION: Words = "tension tensile zug zugversuch* zugprüf* traction tracción \
    trazione tração rozciąga* tahem растяжени* *拉伸* *引張* 인장*";
/// Words that together speak of another state of stress, with the name of that.
pub(super) const LOADINGS: &[(&[Words], &str)] = &[
    (&["bulge equibiaxial biaxial tiefung*"], "equibiaxial"),
    (&["plane", "strain"], "plane-strain"),
    (&["torsion*"], "torsion"),
    (&["shear scherversuch cisaillement"], "shear"),
];

pub(super) const TEMPERATURE: Words = "temp *temperatur* température thermocouple* thermoelement* tc \
    teplota hőmérséklet температура *温度* *溫度* 온도";
pub(super) const SPECIMEN: Words = "specimen sample probe* éprouvette probeta provino próbk* vzork* \
    образца *试样* *試験片*";
/// These make a temperature that of the specimen's surroundings, or the one that is aimed at.
pub(super) const FURNACE: Words =
    "furnace oven chamber *ofen* kammer* four horno forno set setpoint command target soll* *炉*";
/// These make a temperature one that says nothing of the specimen's.
pub(super) const NOT_SPECIMEN: Words = "ambient room lab laboratory raum* umgebung* ambiante \
    ambiente *室温* junction oil water grip cell rate rise change increase delta δ d difference \
    gradient error max maximum min minimum last known reference aging ageing anneal* tempering";

pub(super) const AREA: Words = "area *querschnitt* *fläche section sectional aire sección área sezione seção \
    przekr* průřez* keresztmetszet площадь *面积* *面積*";
pub(super) const GAUGE_LENGTH: Words =
    "*messlänge* *meßlänge* *messlaenge* pomiarowa *jeltáv* *标距* *標点* *標線*";
pub(super) const LENGTH: Words = "length longueur base distance longitud lunghezza";
pub(super) const GAUGE: Words = "gauge gage base jauge mesure repères initiale référence calibrada";
pub(super) const EXTENSOMETER: Words = "extenso* geräte*";
/// These make a size something other than the gauge section's before the test.
pub(super) const NOT_INITIAL: Words = "final* reduction fracture break after under *bruch* rupture \
    ultime striction grip grips *einspann* mors mâchoires parallel parallèle crosshead travers*";

/// Whether a word is one of these.
pub(super) fn is_among(word: &str, words: Words) -> bool {
    words.split_ascii_whitespace().any(|pattern| {
        let stem = pattern.trim_matches('*');
        match (pattern.starts_with('*'), pattern.ends_with('*')) {
            (true, true) => word.contains(stem),
            (true, false) => word.ends_with(stem),
            (false, true) => word.starts_with(stem),
            (false, false) => word == stem,
        }
    })
}

/// The words in lower case. Digits are words of their own, and so is each part of `TrueStress`.
pub(super) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut before = ' ';
    for letter in text.chars() {
        if before.is_lowercase() && letter.is_uppercase()
            || before.is_numeric() != letter.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        before = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
