//! The user's file with the fitted numbers, and not a character else changed.

use anyhow::{Context, Result};
use toml_edit::{DocumentMut, Item};

use crate::formats::case::Source;
use crate::lab::calibration::Estimate;

/// The text of `source` with the fitted numbers.
pub fn with_values(source: &Source, estimates: &[Estimate]) -> Result<String> {
    let (mut edits, mut absent) = (Vec::new(), Vec::new());
    for estimate in estimates.iter().filter(|it| it.value != it.constant.start) {
        let item =
            path(estimate).try_fold(source.document.as_item(), |item, part| match index(part) {
                Some(index) => item.get(index),
                None => item.get(part),
            });
        match item.and_then(Item::span) {
            Some(span) => edits.push((span, estimate.value)),
            None => absent.push(estimate),
        }
    }
    edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    let mut text = source.document.raw().to_owned();
    for (span, value) in edits {
        text.replace_range(span, &format!("{value:?}"));
    }
    if absent.is_empty() { Ok(text) } else { with_new_keys(&text, &absent) }
}

/// A key that was left at its default joins its table.
fn with_new_keys(text: &str, estimates: &[&Estimate]) -> Result<String> {
    let mut document: DocumentMut = text.parse()?;
    for estimate in estimates {
        let item =
            path(estimate).try_fold(document.as_item_mut(), |item, part| match index(part) {
                Some(index) => item.get_mut(index),
                None => item.get_mut(part),
            });
        *item.with_context(|| format!("no place for {}", estimate.constant.key))? =
            toml_edit::value(estimate.value);
    }
    let lines = document.to_string().replace("\r\n", "\n");
    Ok(if text.contains("\r\n") { lines.replace('\n', "\r\n") } else { lines })
}

fn path(estimate: &Estimate) -> impl Iterator<Item = &str> {
    ["material"].into_iter().chain(estimate.constant.key.split('.'))
}

fn index(part: &str) -> Option<usize> {
    part.parse::<usize>().ok()?.checked_sub(1)
}
