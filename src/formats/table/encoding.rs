//! Finds the code page of text that is not Unicode.
//!
//! A test file has a few dozen letters, too few for their statistics alone. So the page is the one
//! under which most words of the heading are known, and the statistics only settle a tie.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

use super::label::Label;
use super::reader::Reader;

/// The heading is sought in this many lines that are not ASCII, cut to so many bytes each.
const SAMPLE: (usize, usize) = (100, 2000);

pub(super) fn guess(bytes: &[u8], reader: &Reader) -> &'static Encoding {
    let lines = bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let lines: Vec<_> = lines.take(SAMPLE.0).map(|it| &it[..it.len().min(SAMPLE.1)]).collect();
    let sample = lines.join(&b'\n');
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let likely = detector.guess(None, Utf8Detection::Deny);
    let known = |encoding: &&'static Encoding| {
        let (text, malformed) = encoding.decode_without_bom_handling(&sample);
        let cells = text.split(['\n', ',', ';', '\t', '|', ':', '=', '"']).map(str::trim);
        let labels = cells.filter(|cell| !cell.is_ascii()).map(Label::new);
        let merit = |label: Label| {
            let is_asked = reader.names().any(|name| label.is_called(name));
            let is_named = label.quantity().is_some() || label.specimen().is_some();
            usize::from(is_named) + usize::from(label.unit.is_some()) + 2 * usize::from(is_asked)
        };
        (!malformed, labels.map(merit).sum::<usize>())
    };
    let pages = [likely, WINDOWS_1252, WINDOWS_1250, GBK, SHIFT_JIS, WINDOWS_1251, BIG5, EUC_KR];
    pages.into_iter().rev().max_by_key(known).unwrap_or(WINDOWS_1252)
}
