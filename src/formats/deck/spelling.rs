//! ABAQUS lets a keyword be shortened while it stays unique. CalculiX does not.

use std::sync::LazyLock;

/// The keywords that are read here, and those that are the start of one of them.
const KEYWORDS: &str = "ANNEAL ASSEMBLY BEAMGENERALSECTION BEAMSECTION BOUNDARY BUCKLE \
    COHESIVESECTION CONNECTORBEHAVIOR COUPLEDTEMPERATURE-DISPLACEMENT DENSITY DEPVAR DYNAMIC \
    DYNAMICTEMPERATURE-DISPLACEMENT ELCOPY ELEMENT ELEMENTOUTPUT ELGEN ELSET ENDASSEMBLY \
    ENDINSTANCE ENDPART ENDSTEP ENRICHMENT EULERIANSECTION FREQUENCY GASKETBEHAVIOR GASKETSECTION \
    HOURGLASSSTIFFNESS IMPORT INCLUDE INITIALCONDITIONS INSTANCE MATERIAL MEMBRANESECTION \
    PARAMETER PART PHYSICALCONSTANTS REBAR REBARLAYER RESTART SECTIONCONTROLS SHELLGENERALSECTION \
    SHELLSECTION SOILS SOLIDSECTION STATIC STEADYSTATEDYNAMICS STEP SURFACE SURFACEINTERACTION \
    TEMPERATURE TRANSVERSESHEARSTIFFNESS UELPROPERTY USERDEFINEDFIELD USERMATERIAL VISCO";

/// The mechanical laws that hosts have built in.
pub const LAWS: &str = "ANISOTROPICHYPERELASTIC BRITTLECRACKING CAPPLASTICITY CASTIRONPLASTICITY \
    CLAYPLASTICITY CONCRETE CONCRETEDAMAGEDPLASTICITY CREEP CRUSHABLEFOAM CYCLICHARDENING \
    DEFORMATIONPLASTICITY DRUCKERPRAGER ELASTIC HYPERELASTIC HYPERFOAM HYPOELASTIC LOWDENSITYFOAM \
    MOHRCOULOMB PLASTIC POROUSELASTIC POROUSMETALPLASTICITY SUPERELASTIC VISCOELASTIC";

/// The options that extend those laws, by what they add to them.
pub const EXTENSIONS: [(&str, &str); 7] = [
    ("anisotropy", "POTENTIAL"),
    ("rate effect", "RATEDEPENDENT VISCOUS HYSTERESIS CAPCREEP DRUCKERPRAGERCREEP"),
    ("effect of temperature", "ANNEALTEMPERATURE TRS"),
    (
        "damage or failure",
        "DAMAGEINITIATION DAMAGEEVOLUTION DAMAGESTABILIZATION SHEARFAILURE TENSILEFAILURE \
         BRITTLEFAILURE BRITTLESHEAR POROUSFAILURECRITERIA VOIDNUCLEATION MULLINSEFFECT FAILSTRESS \
         FAILSTRAIN CONCRETECOMPRESSIONDAMAGE CONCRETETENSIONDAMAGE",
    ),
    (
        "hardening",
        "CYCLEDPLASTIC ORNL CAPHARDENING CLAYHARDENING CRUSHABLEFOAMHARDENING \
         DRUCKERPRAGERHARDENING MOHRCOULOMBHARDENING CASTIRONCOMPRESSIONHARDENING \
         CASTIRONTENSIONHARDENING CONCRETECOMPRESSIONHARDENING CONCRETETENSIONSTIFFENING",
    ),
    ("limit on the stress", "NOCOMPRESSION NOTENSION TENSIONCUTOFF"),
    ("swelling", "SWELLING"),
];

/// Parameters without a value, by which a continued keyword line is told from a data line.
const SWITCHES: &str = "COMPOSITE DIRECT EFFMOD EXPLICIT GENERATE INTERNAL NLGEOM PERTURBATION \
    READ UNSORTED UNSYMM USER WRITE";

/// Fewer letters would fit keywords that are not listed here too.
const SHORTEST: usize = 3;

/// The keyword that `name` stands for. The start of `*DYNAMIC` means that, and no longer one.
pub fn in_full(name: &str) -> Option<&'static str> {
    static SORTED: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let lists = [KEYWORDS, LAWS].into_iter().chain(EXTENSIONS.map(|(_, options)| options));
        let mut known: Vec<_> = lists.flat_map(|list| list.split(' ')).collect();
        known.sort_unstable();
        known
    });
    let later = &SORTED[SORTED.partition_point(|&known| known < name)..];
    let mut fitting = later.iter().take_while(|known| known.starts_with(name));
    let first = *fitting.next()?;
    (name.len() >= SHORTEST && fitting.all(|it| it.starts_with(first))).then_some(first)
}

/// Whether a line holds parameters. A comma at its end continues a keyword line, but people also
/// leave one before the data.
pub fn holds_parameters(line: &str) -> bool {
    let first = line.split(',').next().unwrap_or(line).trim().to_ascii_uppercase();
    let is_switch = first.len() >= SHORTEST && SWITCHES.split(' ').any(|it| it.starts_with(&first));
    line.starts_with(char::is_alphabetic) && (is_switch || line.contains('='))
}
