//! The layers below name a test's settings in backticks. Here they become flags.

use crate::formats::calibration::{FitPlan, TestSettings};

/// The text with each `` `slope correct` `` spelt `--slope correct`.
pub(super) fn with_flags(text: &str) -> String {
    let is_setting = |inside: &str| {
        let word = inside.split(' ').next();
        TestSettings::names().chain(FitPlan::NAMES).any(|name| word == Some(name))
    };
    let (mut spelt, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('`') {
        let setting = after.split_once('`').filter(|it| is_setting(it.0));
        spelt += before;
        spelt += &setting.map_or("`".into(), |it| format!("--{}", it.0));
        rest = setting.map_or(after, |it| it.1);
    }
    spelt + rest
}
