//! Splits an input deck into keywords with their data lines, following `*INCLUDE`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};

use super::host::Host;
use super::keyword::{Keyword, Place, Span, significant, squeeze};
use super::spelling::{holds_parameters, in_full};
use crate::formats::text;
use crate::material::model_of;

/// The most bytes of a deck with all its includes.
const MAX_BYTES: u64 = 1 << 30;
const MAX_INCLUDES: usize = 10_000;
const MAX_DEPTH: usize = 32;
const MAX_KEYWORDS: usize = 2_000_000;
/// The keywords whose data are needed, and may be in the file that `INPUT=` names.
const WITH_INPUT: [&str; 3] = ["ELEMENT", "INITIALCONDITIONS", "TEMPERATURE"];

/// The keywords of a deck, in order.
#[derive(Debug, Default)]
pub struct Deck {
    pub host: Host,
    pub keywords: Vec<Keyword>,
    /// The first line of each file that is in UTF-16.
    pub wide_files: Vec<Place>,
    by_name: HashMap<String, Vec<usize>>,
}

impl Deck {
    /// Reads a deck and all that it includes. Unless the host is given, the materials' names tell.
    pub fn read(path: &Path, host: Option<Host>) -> Result<Self> {
        let folder = path.parent().unwrap_or(path).to_owned();
        let mut reader =
            Reader { deck: Self::default(), folder, open: Vec::new(), includes: 0, bytes: 0 };
        reader.file(path)?;
        let mut deck = reader.deck;
        ensure!(
            !deck.keywords.is_empty(),
            "{} is empty or no input deck: no line begins with a *KEYWORD",
            path.display()
        );
        let mut names = deck.keywords.iter().filter(|it| it.name == "MATERIAL");
        let named = names.any(|it| it.parameter("NAME").is_some_and(is_for_calculix));
        deck.host = host.unwrap_or(if named { Host::Calculix } else { Host::Abaqus });
        for (index, keyword) in deck.keywords.iter_mut().enumerate() {
            keyword.may_be_short = deck.host == Host::Abaqus;
            if keyword.may_be_short
                && let Some(name) = in_full(&keyword.name)
            {
                keyword.name = name.into();
            }
            deck.by_name.entry(keyword.name.clone()).or_default().push(index);
        }
        Ok(deck)
    }

    /// The keywords of one name.
    pub fn all<'d>(&'d self, name: &str) -> impl Iterator<Item = &'d Keyword> + use<'d> {
        self.by_name.get(name).into_iter().flatten().map(|&index| &self.keywords[index])
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// The `*INITIAL CONDITIONS` of one type.
    pub fn initial(&self, kind: &'static str) -> impl Iterator<Item = &Keyword> {
        self.all("INITIALCONDITIONS").filter(move |it| it.says("TYPE", kind))
    }

    /// Whether the job takes over a model from an earlier one, so that not all of it is here.
    pub fn continues_a_job(&self) -> bool {
        self.has("IMPORT") || self.all("RESTART").any(|it| it.has("READ"))
    }
}

/// A name without the prefix by which CalculiX calls the UMAT that it was linked with.
pub fn without_sample_prefix(name: &str) -> &str {
    let rest = name.strip_prefix("ABAQUSNL").or(name.strip_prefix("ABAQUS"));
    rest.map_or(name, |rest| rest.trim_start_matches(['-', '_']))
}

/// Whether a material's name is meant to make CalculiX call a library.
pub fn is_for_calculix(name: &str) -> bool {
    let name = squeeze(name);
    let own = without_sample_prefix(&name);
    name.starts_with('@') || (own != name && model_of(own.as_bytes()).is_some())
}

struct Reader {
    deck: Deck,
    /// Where the job runs, from which hosts look for includes.
    folder: PathBuf,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    includes: usize,
    bytes: u64,
}

impl Reader {
    fn file(&mut self, path: &Path) -> Result<()> {
        let text::Text { content, encoding } = text::read(path, MAX_BYTES)?;
        self.bytes += content.len() as u64;
        ensure!(
            self.bytes <= MAX_BYTES,
            "{}: with this file the deck exceeds the limit of 1 GiB",
            path.display()
        );
        let (file, text) = (Rc::<Path>::from(path), Rc::new(content));
        let place = |line| Place { file: file.clone(), line };
        if encoding.name().starts_with("UTF-16") {
            self.deck.wide_files.push(place(1));
        }
        self.open.push(path.canonicalize().unwrap_or_else(|_| path.into()));
        let mut end = 0;
        let lines = (1..).zip(text.split_inclusive('\n')).filter_map(|(number, line)| {
            end += line.len();
            Some((number, significant(line)?, end - line.len()..end))
        });
        let mut lines = lines.peekable();
        while let Some((number, line, mut bytes)) = lines.next() {
            let Some(head) = line.strip_prefix('*') else {
                while let Some((_, _, more)) = lines.next_if(|next| !next.1.starts_with('*')) {
                    bytes.end = more.end;
                }
                if let Some(keyword) = self.deck.keywords.last_mut() {
                    keyword.spans.push(Span { start: place(number), text: text.clone(), bytes });
                }
                continue;
            };
            let mut head = head.to_owned();
            while let Some((_, more, _)) =
                lines.next_if(|next| head.ends_with(',') && holds_parameters(next.1))
            {
                head += more;
            }
            let (name, parameters) = head.split_once(',').unwrap_or((&head, ""));
            self.keyword(Keyword {
                place: place(number),
                name: squeeze(name),
                spelling: name.trim().to_ascii_uppercase(),
                parameters: parameters.into(),
                may_be_short: true,
                spans: Vec::new(),
            })?;
        }
        self.open.pop();
        Ok(())
    }

    fn keyword(&mut self, keyword: Keyword) -> Result<()> {
        let (name, place) = (in_full(&keyword.name).unwrap_or_default(), keyword.place.clone());
        let input = keyword.parameter("INPUT").map(String::from);
        if name == "INCLUDE" {
            let input = input.with_context(|| format!("{place}: *INCLUDE needs INPUT=FILE"))?;
            return self.include(&place, name, &input);
        }
        ensure!(
            self.deck.keywords.len() < MAX_KEYWORDS,
            "{place}: more than {MAX_KEYWORDS} keywords"
        );
        self.deck.keywords.push(keyword);
        match input {
            Some(input) if WITH_INPUT.contains(&name) => self.include(&place, name, &input),
            _ => Ok(()),
        }
    }

    fn include(&mut self, place: &Place, keyword: &str, name: &str) -> Result<()> {
        let relative = name.replace('\\', "/");
        let candidates =
            [self.folder.join(&relative), place.file.with_file_name("").join(&relative)];
        // Only ordinary files: reading a pipe or a device might never end.
        let Some(path) = candidates.iter().find(|path| path.is_file()) else {
            bail!("{place}: *{keyword} names {name:?}, but {:?} is not a file", candidates[0]);
        };
        ensure!(
            !self.open.contains(&path.canonicalize()?),
            "{place}: *{keyword} of {name:?} makes a loop, as that file is already being read"
        );
        self.includes += 1;
        ensure!(
            self.open.len() < MAX_DEPTH,
            "{place}: *INCLUDE is nested more than {MAX_DEPTH} deep"
        );
        ensure!(
            self.includes <= MAX_INCLUDES,
            "{place}: more than {MAX_INCLUDES} uses of *INCLUDE"
        );
        self.file(path)
    }
}
