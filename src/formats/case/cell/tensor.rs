//! `orientation = { tensor = [a11, a22, a33, a12, a13, a23] }`, which a cell takes and no model does.

use anyhow::Result;
use toml_edit::{DocumentMut, Item};

use super::rows::entries;
use crate::declare::walk::Path;
use crate::declare::{Range, Short};
use crate::formats::case::source::Source;
use crate::formats::case::steps::{number, within};
use crate::material::{KeyError, Value, unknown_key};
use crate::numerics::Sym;

/// By how much the trace may miss 1, and an eigenvalue lie below 0. Tensors come with few digits.
const ROUNDING: f64 = 0.02;

/// The case with `"random"` in place of each tensor, so that its material can be read, and those
/// tensors with the paths of their families.
pub fn lift_tensors(source: &Source) -> Result<(Source, Vec<(String, Sym)>)> {
    let keys = source.keys();
    let Some(Value::List(families)) = keys.get("material").and_then(|it| it.get("particles"))
    else {
        return Ok((source.clone(), Vec::new()));
    };
    let (mut document, mut tensors): (DocumentMut, _) =
        (source.document.clone().into_mut(), Vec::new());
    let list = Path::Key(&Path::Key(&Path::Root, "material"), "particles");
    for (index, family) in families.iter().enumerate() {
        if let Some(table @ Value::Table(_)) = family.get("orientation") {
            let tensor =
                tensor(family, table, &Path::Key(&Path::Item(&list, index), "orientation"));
            tensors.push((
                format!("particles.{}", index + 1),
                tensor.map_err(|it| source.locate(&it))?,
            ));
            document["material"]["particles"][index]["orientation"] = Item::Value("random".into());
        }
    }
    let lifted = if tensors.is_empty() {
        source.clone()
    } else {
        Source::parse(&source.name, &document.to_string())?
    };
    Ok((lifted, tensors))
}

fn tensor(family: &Value, table: &Value, parent: &Path) -> Result<Sym, KeyError> {
    if family.get("shape") != Some(&Value::Word("spheroid".into())) {
        return Err(KeyError::new(parent, "can be a tensor only for the shape \"spheroid\""));
    }
    unknown_key(table, &["tensor", "slack"], parent)?;
    number(table, "slack", Range::NON_NEGATIVE.at_most(1.0), parent)?;
    let (path, wanted) = (Path::Key(parent, "tensor"), "[a11, a22, a33, a12, a13, a23]");
    let given = table
        .get("tensor")
        .ok_or_else(|| KeyError::new(&path, format!("is missing; give {wanted}")))?;
    let mut tensor = Sym::ZERO;
    for (i, entry) in entries::<6>(given, wanted, &path)?.iter().enumerate() {
        tensor[i] = within(entry, Range::at_least(-2.0).at_most(2.0), &Path::Item(&path, i))?;
    }
    let (trace, least) = (tensor.trace(), tensor.to_matrix().symmetric_eigenvalues().min());
    if (trace - 1.0).abs() > ROUNDING + 1e-12 {
        let problem = format!(
            "must have a trace of 1, but a11 + a22 + a33 is {}",
            Short((trace * 1e9).round() / 1e9)
        );
        return Err(KeyError::new(&path, problem));
    }
    if least < -ROUNDING - 1e-12 {
        let problem = format!(
            "has the eigenvalue {least:.3}, but no axes have a negative one; the order is {wanted}"
        );
        return Err(KeyError::new(&path, problem));
    }
    let clipped = tensor.map_eigenvalues(|it| it.max(0.0));
    Ok(clipped.trace().recip() * clipped)
}
