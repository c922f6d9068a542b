//! `relation` and `minpoly`: choosing the precision, running the search, and reporting what it is worth.

use web_time::Instant;

use super::source::{EXACT_NOTE, HEURISTIC_NOTE, SLACK_NOTE, Short, Source};
use crate::expr::read::Shape;
use crate::job::report::{LargerSearch, NearRelation, tenths};
use crate::job::{Job, Report, Request, Status};
use crate::number::{Ball, IBig, Mag, RBig, bits_for, decimal, digits_in};
use crate::relation::polynomial::{Problem, SEARCHED_DEGREE};
use crate::relation::{self, Algorithm, Ending, Input, Method, Outcome, Watcher};
use crate::task::{Error, Result, limits, refuse};

/// With no digits given, the precision grows up to this many, or this many an entry if that is more.
const BUDGET_DIGITS: usize = 2_500;
const BUDGET_DIGITS_PER_ENTRY: usize = 60;
/// No further step is begun after this long; the next would take several times as long.
const BUDGET_SECONDS: f64 = 4.0;
/// A link's answer cannot be compared with a basis, so it must have more to spare than a search's.
const LINK_SPARE_DIGITS: f64 = 10.0;
/// Ferguson and Forcade's recursion is exponential in the number of entries.
const MOST_FOR_RECURSION: usize = 16;

pub enum Goal<'a> {
    /// Among the entries and `more` numbers, which it computes to a precision in bits; `width` in all.
    Relation {
        more: &'a dyn Fn(usize) -> Result<Vec<Ball>>,
        width: usize,
        must_use_first: bool,
    },
    Polynomial {
        degree: Option<usize>,
    },
}

pub struct Search<'a> {
    source: Source,
    goal: Goal<'a>,
    method: Method,
    digits: Option<usize>,
}

/// One search at one precision.
struct Pass {
    outcome: Outcome,
    inputs: Vec<Input>,
    digits: usize,
    short: Short,
    /// Whether more precision was to be had, but was not tried.
    is_out_of_budget: bool,
}

pub fn method(request: &Request) -> Result<Method> {
    let name = request.get("algorithm").map_or("auto".into(), |name| name.trim().to_lowercase());
    let levels = request.size("levels", 3)?;
    let Some(algorithm) = Algorithm::ALL.into_iter().find(|algorithm| algorithm.name() == name) else {
        let known = Algorithm::ALL.map(Algorithm::name).join(", ");
        return if name == "auto" {
            Ok(Method::AUTO)
        } else {
            refuse(format!("That algorithm is not known. Choose auto, {known}."))
        };
    };
    Ok(Method { algorithm, levels: levels.filter(|_| algorithm.has_levels()).unwrap_or(3) as u8, automatic: false })
}

pub fn relation(job: &mut Job) -> Result<()> {
    let source = Source::read(job, Shape::List)?;
    if source.entries.len() < 2 {
        return refuse("A relation needs at least two numbers, and the input has one. Put each on a line of its own.");
    }
    let width = source.entries.len();
    Search::new(job, source, Goal::Relation { more: &|_| Ok(Vec::new()), width, must_use_first: false })?.run(job)
}

pub fn minpoly(job: &mut Job) -> Result<()> {
    let degree = job.request.size("degree", limits::DEGREE)?;
    let source = Source::read(job, Shape::One)?;
    Search::new(job, source, Goal::Polynomial { degree })?.run(job)
}

fn texts(vector: &[IBig]) -> Vec<String> {
    vector.iter().map(decimal::integer_text).collect()
}

impl<'a> Search<'a> {
    pub fn new(job: &Job, source: Source, goal: Goal<'a>) -> Result<Self> {
        let search = Self {
            source,
            goal,
            method: method(&job.request)?,
            digits: job.request.size("digits", limits::SEARCH_DIGITS)?,
        };
        if search.method.algorithm == Algorithm::FergusonForcade && search.width() > MOST_FOR_RECURSION {
            return refuse(format!(
                "Ferguson-Forcade takes at most {MOST_FOR_RECURSION} numbers: its time and its need for digits grow exponentially."
            ));
        }
        Ok(search)
    }

    fn width(&self) -> usize {
        match self.goal {
            Goal::Relation { width, .. } => width,
            Goal::Polynomial { degree } => degree.map_or(2, |degree| degree + 1),
        }
    }

    fn inputs(&self, digits: usize, short: Short) -> Result<Vec<Input>> {
        let mut inputs = self.source.inputs(digits, short)?;
        if let Goal::Relation { more, .. } = self.goal {
            let values = more(bits_for(digits + super::source::checking_digits(digits)))?;
            inputs.extend(values.into_iter().map(|value| Input::new(vec![value], bits_for(digits), 1.0)));
        }
        Ok(inputs)
    }

    fn problem(&self, x: &Input, digits: usize, degree: Option<usize>, reach: usize) -> Problem {
        let reach = if self.method.algorithm == Algorithm::FergusonForcade { reach.min(8) } else { reach };
        Problem {
            x: x.parts.clone(),
            bits: bits_for(digits),
            slack: x.slack,
            degree: degree.unwrap_or(reach),
            degree_is_given: degree.is_some(),
        }
    }

    fn once(&self, inputs: &[Input], digits: usize, is_growing: bool, watch: Watcher) -> Outcome {
        match self.goal {
            Goal::Relation { must_use_first: true, .. } => relation::search_using_first(inputs, self.method, watch),
            Goal::Relation { .. } => relation::search(inputs, self.method, watch),
            Goal::Polynomial { degree } => {
                let reach = if is_growing { (digits / 12 + 7).min(SEARCHED_DEGREE) } else { SEARCHED_DEGREE };
                self.problem(&inputs[0], digits, degree, reach).search(self.method, watch)
            }
        }
    }

    /// At the given digits, or all the typed ones, or growing ones. `job` always has the best so far, for a stop.
    fn passes(&self, job: &mut Job, short: Short) -> Result<Pass> {
        // The older algorithms use up several times the digits.
        let appetite = [1, 1, 1, 1, 4, 16][self.method.algorithm as usize];
        let fixed = self.digits.or(self.source.typed_digits(short).map(|typed| typed.min(limits::SEARCH_DIGITS) + 40));
        let first = (appetite * (12 * self.width()).max(60)).max(3 * self.source.longest_number());
        let budget = (appetite * BUDGET_DIGITS.max(BUDGET_DIGITS_PER_ENTRY * self.width())).max(first);
        let (mut digits, clock, mut was_found) = (fixed.unwrap_or(first), Instant::now(), false);
        loop {
            let inputs = self.inputs(digits, short)?;
            let watch = |outcome: &Outcome| job.show(self.described(job.report.clone(), outcome, digits, &inputs));
            let outcome = self.once(&inputs, digits, fixed.is_none(), &watch);
            let is_stopped = outcome.ending == Ending::Stopped;
            if short == Short::Measured || !self.source.has_short() {
                let earlier = job.report.bound.as_ref().and_then(|bound| bound.parse::<f64>().ok());
                if !is_stopped
                    || !outcome.relations.is_empty()
                    || earlier.is_none_or(|earlier| earlier < outcome.bound.to_f64())
                {
                    job.report = self.described(job.report.clone(), &outcome, digits, &inputs);
                }
            }
            if is_stopped {
                return Err(Error::stopped());
            }
            // A cheap find is repeated deeper, which checks it again and shows any longer relations.
            let is_found = !outcome.relations.is_empty();
            let wants_more = !is_found
                || (!was_found
                    && digits <= 600
                    && self.method.is_fast()
                    && matches!(self.goal, Goal::Relation { .. })
                    && outcome.relations.len() + 1 < self.width());
            let could_grow = fixed.is_none()
                && inputs.iter().all(|input| input.zero_digits().is_some() || input.radius() < input.noise);
            if !(wants_more && could_grow && digits < budget && clock.elapsed().as_secs_f64() < BUDGET_SECONDS) {
                return Ok(Pass { outcome, inputs, digits, short, is_out_of_budget: could_grow });
            }
            (digits, was_found) = ((digits * 5 / 2).min(budget), is_found);
        }
    }

    /// The answer that came with the link, if it holds and is significant.
    fn carried(&self, answer: &str) -> Result<Option<Pass>> {
        let vector = |text: &str| {
            text.split(',')
                .map(|entry| entry.trim().parse().ok().filter(|_| entry.len() <= limits::SEARCH_DIGITS))
                .collect::<Option<Vec<IBig>>>()
        };
        let Some(claimed) = answer.split(';').take(limits::ENTRIES).map(vector).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let needed = claimed.iter().map(|relation| relation::chance_digits(relation)).fold(0.0, f64::max) as usize + 20;
        let digits = needed.max(self.source.typed_digits(Short::Measured).unwrap_or(0));
        if digits > limits::SEARCH_DIGITS {
            return Ok(None);
        }
        let inputs = self.inputs(digits, Short::Measured)?;
        let outcome = match self.goal {
            Goal::Relation { must_use_first: true, .. } if claimed.iter().all(|relation| relation[0].is_zero()) => None,
            Goal::Relation { .. } => relation::verify(&inputs, &claimed, LINK_SPARE_DIGITS),
            Goal::Polynomial { degree } => {
                self.problem(&inputs[0], digits + 40, degree, limits::DEGREE).verify(&claimed[0], LINK_SPARE_DIGITS)?
            }
        };
        Ok(outcome.map(|outcome| Pass { outcome, inputs, digits, short: Short::Measured, is_out_of_budget: false }))
    }

    pub fn run(&self, job: &mut Job) -> Result<()> {
        job.report.algorithm = Some(self.method.algorithm.name().into());
        job.report.levels = self.method.algorithm.has_levels().then_some(self.method.levels);
        if let Some(answer) = job.request.get("answer") {
            if let Some(pass) = self.carried(answer)? {
                self.conclude(job, &pass);
                job.report.verified = Some("The answer came with the link. It was checked here against the inputs, without repeating the search.".into());
                return Ok(());
            }
            job.report
                .notes
                .push("The answer that came with the link did not pass the check, so the search was run.".into());
        }
        let mut pass = self.passes(job, Short::Measured)?;
        let is_settled = matches!(self.goal, Goal::Polynomial { .. }) && !pass.outcome.relations.is_empty();
        if self.source.has_short() && !is_settled {
            let exact = self.passes(job, Short::Exact)?;
            if exact.outcome.relations.len() > pass.outcome.relations.len() {
                job.report.notes.push(EXACT_NOTE.into());
                let near = std::mem::take(&mut pass.outcome.near)
                    .into_iter()
                    .filter(|near| near.spare >= 2.0 && !exact.outcome.relations.contains(&near.coefficients));
                pass = Pass { outcome: Outcome { near: near.collect(), ..exact.outcome.clone() }, ..exact };
            } else if pass.outcome.relations.is_empty() {
                job.report.notes.push(format!(
                    "If the short decimals are exact, the bound is {}.",
                    decimal::rounded_down(exact.outcome.bound)
                ));
            }
        }
        self.conclude(job, &pass);
        Ok(())
    }

    fn conclude(&self, job: &mut Job, pass: &Pass) {
        job.report = self.described(std::mem::take(&mut job.report), &pass.outcome, pass.digits, &pass.inputs);
        self.source.export_values(job, &pass.inputs);
        let (report, outcome) = (&mut job.report, &pass.outcome);
        report.heuristic = self.source.evaluator.was_heuristic();
        report.notes.extend(report.heuristic.then(|| HEURISTIC_NOTE.into()));
        report.notes.extend(outcome.used_slack.then(|| SLACK_NOTE.into()));
        if pass.inputs.iter().any(|input| input.zero_digits().is_some() && !input.size().is_zero()) {
            report.notes.push("An entry could not be told from zero, and was taken to be zero.".into());
        }
        if !outcome.dropped.is_empty() {
            let terms = outcome.dropped.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
            report.notes.push(format!("The sums for j = {terms} are rational combinations of the others. The bound is for formulas that leave them out, as any formula can."));
        }
        if !outcome.relations.is_empty() {
            report.status = Status::Found;
            report.exact = self.holds_exactly(pass);
            return;
        }
        report.status = Status::None;
        report.reason = Some(
            match outcome.ending {
                Ending::WorkingPrecision => "working precision used up",
                _ if pass.is_out_of_budget => "budget used up",
                _ => "digits used up",
            }
            .into(),
        );
        let (reached, used) = (digits_in(outcome.bound.log2()), report.working_digits.unwrap_or(0));
        let wanted = (reached * 1.5).max(reached + 3.0).ceil();
        let share = outcome.width as f64 / pass.inputs[0].parts.len() as f64;
        let digits = (used as f64 * wanted / reached.max(wanted / 2.0))
            .min(used as f64 + share * (wanted - reached))
            .max(share * wanted) as usize
            + 10;
        report.larger_search = Some(LargerSearch { norm: format!("1e{wanted}"), digits });
    }

    /// Whether the inputs are fractions and the answer is an identity between them.
    fn holds_exactly(&self, pass: &Pass) -> bool {
        let is_cheap = pass.inputs.len() == self.source.entries.len() && !self.source.evaluator.was_heuristic();
        let Some(mut values) = is_cheap.then(|| self.source.exact_values(pass.short)).flatten() else { return false };
        if let Goal::Polynomial { .. } = self.goal {
            values.insert(0, RBig::ONE);
        }
        let vanishes = |relation: &Vec<IBig>| {
            relation.iter().zip(&values).fold(RBig::ZERO, |sum, (weight, value)| sum + value * weight).is_zero()
        };
        pass.outcome.relations.iter().all(|relation| relation.len() == values.len() && vanishes(relation))
    }

    fn described(&self, report: Report, outcome: &Outcome, digits: usize, inputs: &[Input]) -> Report {
        let largest = |size: &dyn Fn(&Input) -> Mag| inputs.iter().map(size).fold(Mag::ZERO, Mag::max).log2();
        let usable = digits_in(largest(&Input::size) - largest(&|input| input.noise)).clamp(0.0, digits as f64);
        let near = outcome.near.iter().map(|near| NearRelation {
            relation: texts(&near.coefficients),
            residual: decimal::roughly(&Ball::from_mag(Mag::from_log2(near.residual * std::f64::consts::LOG2_10)), 2),
            spare_digits: tenths(near.spare),
        });
        let (is_polynomial, found) = (matches!(self.goal, Goal::Polynomial { .. }), &outcome.relations);
        let chosen = found
            .iter()
            .find(|relation| !relation[0].is_zero())
            .or(found.first())
            .map(|relation| texts(relation))
            .unwrap_or_default();
        let (polynomial, relation) = if is_polynomial { (chosen, Vec::new()) } else { (Vec::new(), chosen) };
        Report {
            relations: if found.len() > 1 {
                found.iter().map(|relation| texts(relation)).collect()
            } else {
                Vec::new()
            },
            degree: is_polynomial.then(|| found.first().map_or(outcome.width, Vec::len) - 1),
            iterations: Some(outcome.iterations),
            spare_digits: (!found.is_empty()).then(|| tenths(outcome.spare)),
            digits_needed: (outcome.digits_needed > 0.0 && !found.is_empty())
                .then(|| outcome.digits_needed.ceil() as usize),
            bound: found.is_empty().then(|| decimal::rounded_down(outcome.bound)),
            working_digits: Some(usable.round() as usize),
            near_relations: near.collect(),
            trace: outcome.trace.iter().map(|point| point.map(tenths)).collect(),
            polynomial,
            relation,
            ..report
        }
    }
}
