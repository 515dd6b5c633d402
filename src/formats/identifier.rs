//! Users' names that a program will read as its own.

/// Whether a word names a thing, and can mean nothing else, in both C and APDL.
pub fn is_identifier(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}
