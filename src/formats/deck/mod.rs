//! Input decks of ABAQUS and CalculiX: reads and checks them, and writes cards for them.
//!
//! `read` splits the text into keywords, `job` follows their names from each section to its
//! elements and materials, and `rules` judges the result.

mod card;
mod constants;
pub mod cube;
pub mod deletion;
mod element;
pub mod environment;
mod explain;
mod findings;
mod host;
mod job;
mod keyword;
mod material;
mod mesh;
mod needs;
mod number;
mod read;
mod results;
mod rules;
mod section;
mod spelling;
mod step;

pub use card::Card;
pub use element::{ElementType, Family, KINDS};
pub use explain::{Explanation, Named, explain, explain_with_needs};
pub use findings::Findings;
pub use host::{CALCULIX_CONSTANTS, Host, NAME_LENGTH, NUMBER_WIDTH, PER_LINE};
pub use number::number;
pub use results::{Assigned, Printing, ResultsKey};
