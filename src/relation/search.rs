//! All relations of a list: zeros, entries of different accuracy, and what remains after a relation is found.
//!
//! Once some rows of a basis are relations, the other rows' values are a shorter list whose relations are exactly the
//! ones still missing. The search goes on with that list until the digits run out.

use super::basis::{identity, log_norm};
use super::run::{run, with_positive_lead};
use super::significance::{SIGNIFICANT_DIGITS, fit};
use super::{Ending, Input, Method, Outcome, Watcher, exact_lll};
use crate::number::{Ball, IBig, Mag, digits_in, int};

/// How often the least accurate entries are set aside to search the others more deeply.
const MOST_TIERS: usize = 4;

/// A whole combination of the user's entries, and its value.
#[derive(Clone)]
struct Generator {
    coordinates: Vec<IBig>,
    value: Input,
}

fn combination(weights: &[IBig], vectors: &[&Vec<IBig>]) -> Vec<IBig> {
    let mut sum = vec![IBig::ZERO; vectors[0].len()];
    for (weight, vector) in weights.iter().zip(vectors) {
        sum.iter_mut().zip(*vector).filter(|(_, entry)| !entry.is_zero()).for_each(|(sum, entry)| *sum += int::mul(weight, entry));
    }
    sum
}

fn generator(coordinates: Vec<IBig>, inputs: &[Input]) -> Generator {
    let mut value = Input { parts: vec![Ball::int(0); inputs[0].parts.len()], noise: Mag::ZERO, slack: 1.0 };
    for (weight, input) in coordinates.iter().zip(inputs).filter(|(weight, _)| !weight.is_zero()) {
        value.parts.iter_mut().zip(&input.parts).for_each(|(sum, part)| *sum = &*sum + part * Ball::int(weight.clone()));
        (value.noise, value.slack) = (value.noise + input.noise * Mag::above(weight, 0), value.slack.max(input.slack));
    }
    value.noise = value.noise.max(value.radius());
    Generator { coordinates, value }
}

fn coarsest(generators: &[Generator]) -> Mag {
    generators.iter().fold(Mag::ZERO, |most, generator| most.max(generator.value.noise))
}

/// Adds the new relations, unless reducing the basis exposes a short vector that is not one: then they were chance
/// fits in a dense sublattice.
fn accept(outcome: &mut Outcome, new: Vec<Vec<IBig>>, spare: f64, inputs: &[Input]) -> bool {
    let mut all = [outcome.relations.clone(), new].concat();
    if exact_lll::reduce(&mut all).is_err() {
        outcome.ending = Ending::Stopped;
        return false;
    }
    let fits: Vec<_> = all.iter().map(|relation| fit(relation, &inputs.iter().collect::<Vec<_>>())).collect();
    let all_hold = fits.iter().all(|fit| fit.holds);
    if all_hold {
        all.sort_by(|a, b| log_norm(a).total_cmp(&log_norm(b)));
        outcome.relations = all.into_iter().map(with_positive_lead).collect();
        (outcome.spare, outcome.used_slack) = (outcome.spare.min(spare), fits.iter().any(|fit| fit.used_slack));
        outcome.near.clear();
    }
    all_hold
}

/// An input whose ball holds zero is taken to be zero.
pub fn search(inputs: &[Input], method: Method, watch: Watcher) -> Outcome {
    let generators = identity(inputs.len()).into_iter().zip(inputs).map(|(coordinates, value)| Generator { coordinates, value: value.clone() });
    let (zeros, mut rest): (Vec<_>, Vec<_>) = generators.partition(|generator| generator.value.holds_zero());
    let mut outcome = Outcome { ending: Ending::Digits, ..Outcome::new(inputs.len()) };
    for zero in zeros {
        let precision = zero.value.parts[0].precision() as f64;
        accept(&mut outcome, vec![zero.coordinates], digits_in((-zero.value.radius().log2()).min(precision)), inputs);
    }
    let mut tiers = 1;
    while rest.len() > 1 && outcome.ending != Ending::Stopped {
        // Entries below the noise would pass for relations by themselves.
        let noise = coarsest(&rest).shifted(2);
        let (active, drowned): (Vec<_>, Vec<_>) = rest.iter().cloned().partition(|generator| generator.value.size() > noise);
        let is_whole = active.len() == inputs.len() && outcome.relations.is_empty();
        if active.len() > 1 {
            let values: Vec<Input> = active.iter().map(|generator| generator.value.clone()).collect();
            let shown = |partial: &Outcome| watch(if is_whole { partial } else { &outcome });
            let (mut part, others) = run(&values, method, SIGNIFICANT_DIGITS, is_whole, &shown);
            let vectors: Vec<_> = active.iter().map(|generator| &generator.coordinates).collect();
            let found: Vec<_> = std::mem::take(&mut part.relations).iter().map(|relation| combination(relation, &vectors)).collect();
            let spare = std::mem::replace(&mut part.spare, f64::INFINITY);
            if is_whole {
                outcome = part;
            } else if outcome.relations.is_empty() && !found.is_empty() {
                (outcome.iterations, outcome.digits_needed, outcome.trace) = (part.iterations, part.digits_needed, part.trace);
            } else if part.ending == Ending::Stopped {
                outcome.ending = Ending::Stopped;
            }
            if !found.is_empty() && accept(&mut outcome, found, spare, inputs) {
                rest = others.iter().map(|row| generator(combination(row, &vectors), inputs)).chain(drowned).collect();
                continue;
            }
        }
        let depth = rest.iter().map(|generator| generator.value.size().log2() - noise.log2()).fold(0.0, f64::max);
        let finer = noise.shifted(-((depth / 8.0).max(16.0) as i64));
        rest.retain(|generator| generator.value.noise < finer && tiers < MOST_TIERS);
        tiers += 1;
    }
    if outcome.ending == Ending::Running {
        outcome.ending = Ending::Digits;
    }
    outcome
}

/// Checks relations that came with a link. With no basis to compare them with, they get the count's measure alone.
pub fn verify(inputs: &[Input], claimed: &[Vec<IBig>], needed: f64) -> Option<Outcome> {
    let listed: Vec<&Input> = inputs.iter().collect();
    let mut outcome = Outcome { ending: Ending::Digits, ..Outcome::new(inputs.len()) };
    for relation in claimed {
        let is_primitive = relation.iter().fold(IBig::ZERO, |divisor, entry| int::gcd(&divisor, entry)).is_one();
        let fit = (relation.len() == inputs.len() && is_primitive).then(|| fit(relation, &listed)).filter(|fit| fit.holds && fit.spare >= needed)?;
        (outcome.spare, outcome.used_slack) = (outcome.spare.min(fit.spare), outcome.used_slack || fit.used_slack);
        outcome.relations.push(with_positive_lead(relation.clone()));
    }
    (!claimed.is_empty()).then_some(outcome)
}
