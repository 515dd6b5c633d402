//! The best fit that several starts find, and the others that are as good.

use super::necking::necking;
use super::objective::{Difference, Objective, each_test, norm};
use super::outcome::{Doubt, Estimate, Fit, FitError, Watcher};
use super::record::Control;
use super::solver::{self, Limits, Solution};
use super::space::Space;
use super::starts::Starts;
use super::test::Test;
use super::trial::Trials;
use super::uncertainty;

/// The number of starts for each unknown, and the most, unless the caller says otherwise.
const STARTS_PER_UNKNOWN: usize = 6;
const MOST_STARTS: usize = 41;
/// With up to this many unknowns, the search ends if its first starts agree.
const FEW: usize = 3;
/// Two fits are as good as each other if their misfits differ by less than this share.
const AS_GOOD: f64 = 0.05;
/// Two values of a constant are distinct if they differ by this share of the larger.
const DISTINCT: f64 = 0.25;
/// The most rivals that are told.
const MOST_RIVALS: usize = 2;
/// A fit that misses a neck's strain or a relaxation's peak by this share is made again, with a
/// penalty under which a deviation of this size costs as much as the whole misfit.
const FEATURE_MARGIN: f64 = 0.05;
/// The second fit is kept if its misfit is at most this multiple of the first's, plus this share.
const AFFORDABLE: (f64, f64) = (2.0, 1e-3);

/// How long to search.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The most iterations from each start.
    pub max_iterations: usize,
    /// The number of starts. By default it grows with the unknowns, and the search ends early if
    /// the first few agree.
    pub starts: Option<usize>,
}

/// How far a search is.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The number of starts that are done.
    pub done: usize,
    /// The most that there will be.
    pub starts: usize,
    /// The misfit of the iteration that has just ended, as a share of the peaks.
    pub misfit: f64,
}

/// Other constants that fit as well.
#[derive(Clone, Debug)]
pub struct Rival {
    /// Their misfit, as a share of the peaks.
    pub misfit: f64,
    /// The index among the estimates and the value of each that differs markedly.
    pub values: Vec<(usize, f64)>,
}

/// The result of a search.
#[derive(Clone, Debug)]
pub struct Search {
    /// The best fit.
    pub fit: Fit,
    /// Its misfit, as a share of the peaks.
    pub misfit: f64,
    /// The number of starts that were tried.
    pub starts: usize,
    /// The number of them that ended as well as the best.
    pub as_good: usize,
    /// Those among them with distinct constants.
    pub rivals: Vec<Rival>,
}

/// Fits the free constants of `space` to `tests` from their own start alone, on all cores.
pub fn fit(
    space: &Space,
    tests: &[Test],
    max_iterations: usize,
    watch: Watcher,
) -> Result<Fit, FitError> {
    check_count(space, tests)?;
    let objective = Objective { space, trials: &Trials::new(space), tests, feature_weight: 0.0 };
    conclude(&objective, &from_own_start(&objective, max_iterations, watch)?)
}

/// Fits from the constants' own start and from seeded others. The result does not depend on the
/// number of cores.
///
/// If least squares misses the neck of a tensile test or the peak before a relaxation, a second
/// search holds the fit to them.
pub fn search(
    space: &Space,
    tests: &[Test],
    effort: Effort,
    watch: &(dyn Fn(Progress) + Sync),
) -> Result<Search, FitError> {
    check_count(space, tests)?;
    let trials = Trials::new(space);
    let plain = Objective { space, trials: &trials, tests, feature_weight: 0.0 };
    let (first, point) = multistart(&plain, None, effort, watch)?;
    if point.is_empty() || missed_features(&first.fit, tests) == 0 {
        return Ok(first);
    }
    let held = Objective { feature_weight: first.misfit / FEATURE_MARGIN, ..plain };
    let is_better = |second: &Search| {
        second.misfit <= AFFORDABLE.0 * first.misfit + AFFORDABLE.1
            && missed_features(&second.fit, tests) < missed_features(&first.fit, tests)
    };
    let second = multistart(&held, Some(point), effort, watch).ok();
    Ok(second.map(|it| it.0).filter(is_better).unwrap_or(first))
}

/// The number of features that are missed. One that is missed by twice the margin counts twice.
fn missed_features(fit: &Fit, tests: &[Test]) -> usize {
    let necks = necking(fit, tests);
    let missed_by = |margin: f64| {
        let peaks = tests.iter().zip(&fit.comparisons).filter(|(test, comparisons)| {
            test.relaxation_peak.iter().any(|it| it.is_missed(&comparisons[0].response, margin))
        });
        peaks.count() + necks.iter().flatten().filter(|it| it.is_missed(margin)).count()
    };
    missed_by(FEATURE_MARGIN) + missed_by(2.0 * FEATURE_MARGIN)
}

/// The best fit and its point. The first start is `from`, or else the constants' own.
fn multistart(
    objective: &Objective,
    from: Option<Vec<f64>>,
    effort: Effort,
    watch: &(dyn Fn(Progress) + Sync),
) -> Result<(Search, Vec<f64>), FitError> {
    let (unknowns, max_iterations) = (objective.space.axes().len(), effort.max_iterations);
    let usual = if objective.trials.are_costly() { 1 } else { 1 + STARTS_PER_UNKNOWN * unknowns };
    let starts = effort.starts.filter(|_| unknowns > 0).unwrap_or(usual.min(MOST_STARTS)).max(1);
    let watch = |done, misfit| watch(Progress { done, starts, misfit });

    let (limits, watch_first) = (Limits::thorough(max_iterations), |_, it| watch(0, it));
    let mut found = vec![match from {
        Some(point) => solver::minimize(objective, point, limits, &watch_first)?,
        None => from_own_start(objective, max_iterations, &watch_first)?,
    }];
    let mut starts = Starts::new(starts, max_iterations);
    while starts.go_on() {
        let done = starts.tried();
        found.extend(starts.round(
            objective,
            &without_idle_changes(objective, best(&found)),
            &|misfit| watch(done, misfit),
        ));
        let agreeing = found.iter().filter(|it| is_as_good(it, best(&found))).count();
        // With few constants, agreeing starts are enough. With more, the misfit must be all noise.
        let is_settled =
            unknowns <= FEW && agreeing == starts.tried() || agreeing > 1 && is_noise(best(&found));
        if is_settled && effort.starts.is_none() {
            break;
        }
    }
    let winner = without_idle_changes(objective, best(&found));
    let fit = conclude(objective, &winner)?;
    found.retain(|it| is_as_good(it, &winner));
    let rivals = rivals(objective, &fit, &found);
    let misfit = norm(objective.of_channels(&winner.residuals));
    Ok((Search { fit, misfit, starts: starts.tried(), as_good: found.len(), rivals }, winner.point))
}

fn check_count(space: &Space, tests: &[Test]) -> Result<(), FitError> {
    let values = tests.iter().flat_map(Test::channels).map(|channel| channel.rows.len()).sum();
    match space.axes().len() {
        unknowns @ 1.. if values <= unknowns => Err(FitError::TooFewValues { values, unknowns }),
        _ => Ok(()),
    }
}

fn from_own_start(
    objective: &Objective,
    max_iterations: usize,
    watch: Watcher,
) -> Result<Solution, FitError> {
    let mut start = objective.space.start();
    if let Err(error) = objective.residuals(&start) {
        // Constants too weak to carry a creep load can still follow the measured strain.
        if objective.tests.iter().all(|test| test.control() == Control::Strain) {
            return Err(error);
        }
        let strained: Vec<_> = objective.tests.iter().map(Test::under_strain_control).collect();
        let easier = Objective { tests: &strained, ..*objective };
        start = solver::minimize(&easier, start, Limits::thorough(max_iterations), watch)?.point;
    }
    let solution = solver::minimize(objective, start, Limits::thorough(max_iterations), watch)?;
    Ok(solver::restart_insensitive(objective, solution, max_iterations, watch))
}

/// A later start must lower the misfit by 0.2%, so that the user's own guess wins a tie.
fn best(found: &[Solution]) -> &Solution {
    let gains = |it: &Solution, best: &Solution| it.misfit() < 0.998 * best.misfit() - 1e-7;
    found.iter().fold(&found[0], |best, it| if gains(it, best) { it } else { best })
}

fn is_as_good(solution: &Solution, best: &Solution) -> bool {
    solution.misfit() < (1.0 + AS_GOOD) * best.misfit() + 1e-6
}

/// Whether neighbouring residuals are hardly correlated, so that no constants could do much better.
fn is_noise(solution: &Solution) -> bool {
    let neighbours: f64 = solution.residuals.windows(2).map(|pair| pair[0] * pair[1]).sum();
    neighbours < 0.1 * solution.misfit().powi(2) || solution.misfit() < 1e-6
}

/// A constant without effect goes back to the user's value, in place of a random one.
fn without_idle_changes(objective: &Objective, solution: &Solution) -> Solution {
    let mut tidy = solution.clone();
    for (axis, start) in objective.space.start().into_iter().enumerate() {
        let mut point = tidy.point.clone();
        if std::mem::replace(&mut point[axis], start) != start
            && !objective.trials.are_costly()
            && let Ok(residuals) = objective.residuals(&point)
            && norm(&residuals) <= (1.0 + 1e-9) * solution.misfit()
        {
            (tidy.point, tidy.residuals) = (point, residuals);
        }
    }
    tidy
}

fn rivals(objective: &Objective, fit: &Fit, as_good: &[Solution]) -> Vec<Rival> {
    let space = objective.space;
    let differ = |a: f64, b: f64| (a - b).abs() > DISTINCT * a.abs().max(b.abs());
    let mut rivals: Vec<(Vec<f64>, Rival)> = Vec::new();
    for solution in as_good.iter().filter(|it| it.converged) {
        let all = space.values(&solution.point);
        // A value within three standard errors is the same minimum, which the errors describe.
        let is_distinct = |&i: &usize| {
            let Estimate { value, error, .. } = fit.estimates[i];
            !fit.doubts.contains(&Doubt::NoEffect(i))
                && differ(all[i], value)
                && error.is_none_or(|it| (all[i] - value).abs() > 3.0 * it)
        };
        let is_new = |known: &[f64]| all.iter().zip(known).any(|(&a, &b)| differ(a, b));
        if rivals.len() == MOST_RIVALS
            || !(0..all.len()).any(|i| is_distinct(&i))
            || !rivals.iter().all(|it| is_new(&it.0))
        {
            continue;
        }
        let columns = objective.jacobian(&solution.point, &solution.residuals, Difference::Forward);
        let felt = space.axes().iter().zip(&columns).filter(|it| norm(it.1) > 0.0);
        let felt: Vec<_> = felt.map(|it| it.0.constant).collect();
        if felt.iter().any(is_distinct) {
            let changed = felt.into_iter().filter(|&i| differ(all[i], fit.estimates[i].value));
            let values = changed.map(|i| (i, all[i])).collect();
            rivals.push((
                all,
                Rival { misfit: norm(objective.of_channels(&solution.residuals)), values },
            ));
        }
    }
    rivals.into_iter().map(|it| it.1).collect()
}

fn conclude(objective: &Objective, solution: &Solution) -> Result<Fit, FitError> {
    let Objective { space, trials, tests, .. } = *objective;
    let exact = space.values(&solution.point);
    let judge = |values: Vec<f64>| {
        let material = trials.material(&values)?;
        let comparisons = each_test(tests, |test| test.compare(&material.prepare()))?;
        Ok::<_, FitError>((values, material, comparisons))
    };
    // Rounding can carry a constant over a limit that the others set.
    let (values, material, comparisons) = judge(space.rounded(&exact)).or_else(|_| judge(exact))?;
    let (errors, doubts) = uncertainty::assess(objective, solution);
    let estimates = (space.constants().iter().cloned().zip(values).zip(errors))
        .map(|((constant, value), error)| Estimate { constant, value, error })
        .collect();
    let Solution { iterations, converged, .. } = *solution;
    Ok(Fit { material, estimates, comparisons, doubts, iterations, converged })
}
