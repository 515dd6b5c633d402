//! Splits an input deck into keywords with their data lines, following `*INCLUDE`.

use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};

use crate::formats::text;

/// The most bytes of a deck with all its includes.
const MAX_BYTES: u64 = 1 << 30;
const MAX_INCLUDES: usize = 10_000;
const MAX_DEPTH: usize = 32;
/// The most keywords, and the most data lines of one keyword whose data are kept.
const MAX_KEPT: usize = 2_000_000;
/// The keywords whose data lines matter here. Those of the others are only counted.
const WITH_DATA: [&str; 3] = ["USERMATERIAL", "DEPVAR", "PARAMETER"];

/// A line of a file.
#[derive(Clone, Debug)]
pub struct Place {
    file: Rc<Path>,
    line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.display(), self.line)
    }
}

/// A data line.
#[derive(Clone, Debug)]
pub struct Data {
    pub place: Place,
    pub text: String,
}

impl Data {
    /// The text between the commas, without the empty fields at the end.
    pub fn fields(&self) -> Vec<&str> {
        self.text.trim_end_matches([',', ' ', '\t']).split(',').map(str::trim_ascii).collect()
    }
}

/// A keyword line with its data.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub place: Place,
    /// In upper case and without blanks, as hosts compare it.
    pub name: String,
    /// The text after the first comma, with any continuation lines.
    parameters: String,
    pub data: Vec<Data>,
    pub data_lines: usize,
}

/// In upper case and without blanks.
pub fn squeeze(text: &str) -> String {
    text.chars()
        .filter(|letter| !letter.is_whitespace())
        .map(|letter| letter.to_ascii_uppercase())
        .collect()
}

impl Keyword {
    /// The value of a parameter as written, without quotes; empty for a parameter that has none.
    pub fn parameter(&self, name: &str) -> Option<&str> {
        let mut quoted = false;
        let mut parameters = self.parameters.split(|letter| {
            quoted ^= letter == '"';
            letter == ',' && !quoted
        });
        parameters.find_map(|parameter| {
            let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            (squeeze(key) == name).then(|| value.trim().trim_matches('"'))
        })
    }

    /// Whether a parameter has this value.
    pub fn says(&self, name: &str, value: &str) -> bool {
        self.parameter(name).is_some_and(|given| squeeze(given) == value)
    }

    /// Whether a parameter is on or off, if it is given.
    pub fn switch(&self, name: &str) -> Option<bool> {
        self.parameter(name).map(|value| squeeze(value) != "NO")
    }
}

/// The keywords of a deck, in order.
#[derive(Debug, Default)]
pub struct Deck {
    pub keywords: Vec<Keyword>,
    /// The first line of each file that is in UTF-16.
    pub wide_files: Vec<Place>,
}

impl Deck {
    /// Reads a deck and all that it includes.
    pub fn read(path: &Path) -> Result<Self> {
        let folder = path.parent().unwrap_or(path).to_owned();
        let mut reader =
            Reader { deck: Self::default(), folder, open: Vec::new(), includes: 0, bytes: 0 };
        reader.file(path)?;
        Ok(reader.deck)
    }

    /// The keywords of one name.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Keyword> {
        self.keywords.iter().filter(move |keyword| keyword.name == name)
    }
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
        let text = text::read(path, MAX_BYTES)?;
        self.bytes += text.content.len() as u64;
        ensure!(
            self.bytes <= MAX_BYTES,
            "{}: with this file the deck exceeds the limit of 1 GiB",
            path.display()
        );
        let file = Rc::<Path>::from(path);
        if text.encoding.name().starts_with("UTF-16") {
            self.deck.wide_files.push(Place { file: file.clone(), line: 1 });
        }
        self.open.push(path.canonicalize().unwrap_or_else(|_| path.into()));
        let lines = (1..)
            .zip(text.content.lines())
            .map(|(number, line)| (number, line.trim_start_matches('\u{feff}').trim()));
        let mut lines =
            lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("**")).peekable();
        while let Some((line, text)) = lines.next() {
            let place = || Place { file: file.clone(), line };
            let Some(head) = text.strip_prefix('*') else {
                self.data(text, place)?;
                continue;
            };
            // A comma continues a keyword line, but people also leave one before the numbers.
            let mut head = head.to_owned();
            while let Some((_, more)) = lines
                .next_if(|(_, next)| head.ends_with(',') && next.starts_with(char::is_alphabetic))
            {
                head += more;
            }
            let (name, parameters) = head.split_once(',').unwrap_or((&head, ""));
            let keyword = Keyword {
                place: place(),
                name: squeeze(name),
                parameters: parameters.into(),
                data: Vec::new(),
                data_lines: 0,
            };
            if keyword.name == "INCLUDE" {
                self.include(&keyword)?;
            } else {
                ensure!(
                    self.deck.keywords.len() < MAX_KEPT,
                    "{}: more than {MAX_KEPT} keywords",
                    keyword.place
                );
                self.deck.keywords.push(keyword);
            }
        }
        self.open.pop();
        Ok(())
    }

    fn data(&mut self, text: &str, place: impl Fn() -> Place) -> Result<()> {
        if let Some(keyword) = self.deck.keywords.last_mut() {
            keyword.data_lines += 1;
            if WITH_DATA.contains(&&*keyword.name) {
                ensure!(
                    keyword.data_lines <= MAX_KEPT,
                    "{}: more than {MAX_KEPT} data lines",
                    keyword.place
                );
                keyword.data.push(Data { place: place(), text: text.into() });
            }
        }
        Ok(())
    }

    fn include(&mut self, keyword: &Keyword) -> Result<()> {
        let place = &keyword.place;
        let name = keyword
            .parameter("INPUT")
            .with_context(|| format!("{place}: *INCLUDE needs INPUT=FILE"))?;
        let relative = name.replace('\\', "/");
        let candidates =
            [self.folder.join(&relative), place.file.with_file_name("").join(&relative)];
        // Only ordinary files: reading a pipe or a device might never end.
        let Some(path) = candidates.iter().find(|path| path.is_file()) else {
            bail!("{place}: *INCLUDE names {name:?}, but {:?} is not a file", candidates[0]);
        };
        ensure!(
            !self.open.contains(&path.canonicalize()?),
            "{place}: *INCLUDE of {name:?} makes a loop, as that file is already being read"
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
