//! Elements and their sets, in the whole model or in parts and their instances.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::element::ElementType;
use super::keyword::{Keyword, squeeze};
use super::read::Deck;

/// A space of element numbers and set names: that of the whole model, a part or an instance.
pub type ScopeId = usize;
/// The scope of all that is in no part or instance.
pub const WHOLE: ScopeId = 0;

/// The elements of one `*ELEMENT`.
pub struct Block<'d> {
    pub keyword: &'d Keyword,
    pub kind: ElementType,
    /// Their indices in the mesh.
    pub elements: Range<usize>,
}

pub struct Element {
    pub number: u32,
    pub block: u32,
}

#[derive(Default)]
struct Scope {
    /// For an instance, the part whose elements and sets it has beside its own.
    part: Option<ScopeId>,
    is_placed: bool,
    elements: HashMap<u32, usize>,
    sets: HashMap<String, Vec<Member>>,
}

/// What a set lists. It is looked up last, since CalculiX lets a set come before its elements.
enum Member {
    Elements(Range<usize>),
    Numbers { scope: ScopeId, first: u32, last: u32, step: u32 },
    Set(ScopeId, String),
}

#[derive(Default)]
pub struct Mesh<'d> {
    pub blocks: Vec<Block<'d>>,
    pub elements: Vec<Element>,
    /// Whether the host makes elements beyond those that are listed.
    pub is_generated: bool,
    scopes: Vec<Scope>,
    parts: HashMap<String, ScopeId>,
    instances: HashMap<String, ScopeId>,
    /// The scope of each of the deck's keywords.
    scope_of: Vec<ScopeId>,
}

impl<'d> Mesh<'d> {
    pub fn of(deck: &'d Deck) -> Self {
        let whole = Scope { is_placed: true, ..Scope::default() };
        let mut mesh = Self { scopes: vec![whole], ..Self::default() };
        let mut scope = WHOLE;
        for keyword in &deck.keywords {
            match &*keyword.name {
                "PART" | "INSTANCE" => scope = mesh.open_scope(keyword),
                "ENDPART" | "ENDINSTANCE" => scope = WHOLE,
                "ELEMENT" => mesh.read_elements(keyword, scope),
                "ELSET" => mesh.read_set(keyword, scope),
                "ELGEN" | "ELCOPY" => mesh.read_copies(keyword, scope),
                _ => {}
            }
            mesh.scope_of.push(scope);
        }
        mesh
    }

    /// The scope of the deck's keyword at `index`, unless that is a part which the assembly omits.
    pub fn scope_of(&self, index: usize) -> Option<ScopeId> {
        let scope = self.scope_of[index];
        (self.scopes[scope].is_placed || self.instances.is_empty()).then_some(scope)
    }

    /// Whether there are no parts, so that each element stands for just one in the job.
    pub fn is_flat(&self) -> bool {
        self.scopes.len() == 1
    }

    /// The indices of the elements that a number or a set's name stands for, perhaps repeated.
    pub fn find(&self, scope: ScopeId, field: &str) -> Vec<usize> {
        let first = self.member(scope, field);
        let (mut pending, mut seen, mut found) = (vec![&first], HashSet::new(), Vec::new());
        while let Some(member) = pending.pop() {
            match *member {
                Member::Elements(ref elements) => found.extend(elements.clone()),
                Member::Numbers { scope, first, last, step } => {
                    self.with_part(scope).for_each(|it| it.select(first, last, step, &mut found));
                }
                Member::Set(scope, ref name) if seen.insert((scope, name)) => {
                    pending
                        .extend(self.with_part(scope).filter_map(|it| it.sets.get(name)).flatten());
                }
                Member::Set(..) => {}
            }
        }
        found
    }

    fn with_part(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        [Some(scope), self.scopes[scope].part].into_iter().flatten().map(|id| &self.scopes[id])
    }

    fn open_scope(&mut self, keyword: &Keyword) -> ScopeId {
        let name = |parameter| squeeze(keyword.parameter(parameter).unwrap_or_default());
        let (id, is_instance) = (self.scopes.len(), keyword.name == "INSTANCE");
        let part = self.parts.get(&name("PART")).copied().filter(|_| is_instance);
        if let Some(part) = part {
            self.scopes[part].is_placed = true;
        }
        if is_instance { &mut self.instances } else { &mut self.parts }.insert(name("NAME"), id);
        self.scopes.push(Scope { part, is_placed: is_instance, ..Scope::default() });
        id
    }

    fn read_elements(&mut self, keyword: &'d Keyword, scope: ScopeId) {
        let kind = ElementType::new(keyword.parameter("TYPE").unwrap_or_default());
        let (first, block) = (self.elements.len(), self.blocks.len() as u32);
        // How many fields of an element the lines so far have held, if it goes on.
        let mut begun = 0;
        for line in keyword.data() {
            if begun == 0
                && let Ok(number) = line.field(0).parse()
            {
                self.scopes[scope].elements.insert(number, self.elements.len());
                self.elements.push(Element { number, block });
            }
            // Meshers also end whole elements with a comma, and CalculiX continues without one.
            let (fields, comma) = (line.fields().count(), line.text.ends_with(','));
            let goes_on = match kind.nodes {
                Some(nodes) if comma => begun + fields <= nodes,
                Some(nodes) => !keyword.may_be_short && fields > 1 && begun + fields <= nodes,
                None => comma && fields >= 8,
            };
            begun = if goes_on { begun + fields } else { 0 };
        }
        let elements = first..self.elements.len();
        self.extend_set(keyword, scope, vec![Member::Elements(elements.clone())]);
        self.blocks.push(Block { keyword, kind, elements });
    }

    fn read_set(&mut self, keyword: &Keyword, scope: ScopeId) {
        let instance =
            keyword.parameter("INSTANCE").and_then(|it| self.instances.get(&squeeze(it)));
        let within = instance.copied().unwrap_or(scope);
        let members = if keyword.has("GENERATE") {
            let ranges = keyword.data().filter_map(|line| {
                let [first, last, step] = [0, 1, 2].map(|index| line.field(index).parse().ok());
                let step = step.unwrap_or(1).max(1);
                Some(Member::Numbers { scope: within, first: first?, last: last.or(first)?, step })
            });
            ranges.collect()
        } else {
            let fields = keyword.data().flat_map(|line| line.fields());
            fields.map(|field| self.member(within, field)).collect()
        };
        self.extend_set(keyword, scope, members);
    }

    /// Copies have the type of their originals, which therefore stand for them in their set.
    fn read_copies(&mut self, keyword: &Keyword, scope: ScopeId) {
        self.is_generated = true;
        let originals = keyword.data().map(|line| line.field(0)).chain(keyword.parameter("OLDSET"));
        let members = originals.map(|field| self.member(scope, field)).collect();
        self.extend_set(keyword, scope, members);
    }

    fn extend_set(&mut self, keyword: &Keyword, scope: ScopeId, members: Vec<Member>) {
        if let Some(name) = keyword.parameter("ELSET").or(keyword.parameter("NEWSET")) {
            self.scopes[scope].sets.entry(squeeze(name)).or_default().extend(members);
        }
    }

    /// Reads an element's number or a set's name, either perhaps behind an instance's and a period.
    fn member(&self, scope: ScopeId, field: &str) -> Member {
        let qualified = field.rsplit_once('.').and_then(|(path, rest)| {
            Some((*self.instances.get(&squeeze(path.rsplit('.').next()?))?, rest))
        });
        let (scope, field) = qualified.unwrap_or((scope, field));
        match field.parse() {
            Ok(first) if !self.scopes[scope].sets.contains_key(field) => {
                Member::Numbers { scope, first, last: first, step: 1 }
            }
            _ => Member::Set(scope, squeeze(field)),
        }
    }
}

impl Scope {
    /// Adds the elements whose numbers are in a range, by the shorter of the two ways.
    fn select(&self, first: u32, last: u32, step: u32, found: &mut Vec<usize>) {
        if (last.saturating_sub(first) / step) as usize <= self.elements.len() {
            let numbers = (first..=last).step_by(step as usize);
            found.extend(numbers.filter_map(|number| self.elements.get(&number)));
        } else {
            let is_listed = |number: u32| {
                (first..=last).contains(&number) && (number - first).is_multiple_of(step)
            };
            found.extend(self.elements.iter().filter(|it| is_listed(*it.0)).map(|it| it.1));
        }
    }
}
