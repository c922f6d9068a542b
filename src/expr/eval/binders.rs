//! `solve`, `sum` and `integral`: the functions that bind a variable.

use std::sync::atomic::Ordering;

use super::oscillation::Tail;
use super::quadrature::{self, Integrand, Limits};
use super::value::{Budget, Value};
use super::{Evaluator, Scope, summation};
use crate::expr::functions::Function;
use crate::expr::syntax::{Kind, Node};
use crate::number::{Ball, IBig};
use crate::special::roots::find_root;
use crate::task::{Error, Result, limits, refuse};

impl Evaluator {
    pub(super) fn bind(&self, function: Function, arguments: &[Node], scope: Scope) -> Result<Value> {
        let precision = scope.budget.precision;
        let part = |node: &Node, value: Value, precision: usize| {
            let variables = [scope.variables, &[value]].concat();
            self.evaluate(
                node,
                Scope { variables: &variables, budget: Budget { precision, exact_bits: precision.max(1_024) } },
            )
        };
        let body = |value: Value, precision: usize| part(&arguments[0], value, precision);
        let at = |node: &Node, x: &Ball| Ok(part(node, Value::Real(x.clone()), x.precision())?.ball(x.precision()));
        let at_ball = |x: &Ball| at(&arguments[0], x);
        let limit = |place: usize, precision| {
            self.evaluate(&arguments[place], Scope { budget: Budget { precision, ..scope.budget }, ..scope })
        };
        if function == Function::Solve {
            return find_root(&at_ball, &limit(2, precision)?.ball(precision), precision).map(Value::Real);
        }
        let infinite = [2, 3].map(|place| infinite_sign(&arguments[place]));
        if function == Function::Integral {
            self.heuristic.store(true, Ordering::Relaxed);
            let limits = |end: usize, precision| Ok(limit(2 + end, precision)?.ball(precision));
            let phases: Vec<_> =
                phases_in(&arguments[0]).into_iter().map(|phase| move |x: &Ball| at(phase, x)).collect();
            let phases: Vec<Integrand> = phases.iter().map(|phase| phase as Integrand).collect();
            return integral(&at_ball, &phases, &limits, infinite, precision).map(Value::Real);
        }
        let whole = |place: usize| {
            limit(place, precision)?.as_integer().ok_or_else(|| {
                Error::refused("A sum's limits must be whole numbers.").at(arguments[place].span.clone())
            })
        };
        let series = |first: IBig, direction: i64| {
            self.heuristic.store(true, Ordering::Relaxed);
            let term = |offset: Value, precision| {
                let budget = Budget { precision, ..scope.budget };
                Ok(body(
                    offset.times(&Value::integer(direction), budget).plus(&Value::integer(first.clone()), budget),
                    precision,
                )?
                .ball(precision))
            };
            summation::infinite(&term, precision)
        };
        match infinite {
            [None, None] => {
                let first = whole(2)?;
                let count = usize::try_from((whole(3)? - &first + IBig::ONE).max(IBig::ZERO))
                    .ok()
                    .filter(|count| *count <= limits::SUM_TERMS);
                let count = count.ok_or_else(|| {
                    Error::refused(format!(
                        "A finite sum may have at most {} terms.",
                        limits::grouped(limits::SUM_TERMS)
                    ))
                })?;
                summation::finite(
                    count,
                    &|index| body(Value::integer(&first + index), precision + 24),
                    Budget { precision: precision + 24, exact_bits: precision.max(4_096) },
                )
            }
            [None, Some(1)] => series(whole(2)?, 1).map(Value::Real),
            [Some(-1), None] => series(whole(3)?, -1).map(Value::Real),
            [Some(-1), Some(1)] => Ok(Value::Real(series(IBig::ZERO, 1)? + series(IBig::NEG_ONE, -1)?)),
            _ => refuse("A sum runs upwards: only its lower limit may be -inf, and only its upper limit inf."),
        }
    }
}

fn infinite_sign(node: &Node) -> Option<i64> {
    match &node.kind {
        Kind::Infinity => Some(1),
        Kind::Negative(inner) => infinite_sign(inner).map(|sign| -sign),
        _ => None,
    }
}

/// The arguments of the sines and cosines that vary.
fn phases_in(node: &Node) -> Vec<&Node> {
    match &node.kind {
        _ if node.is_closed() => Vec::new(),
        Kind::Call(function, _) if function.binds() => Vec::new(),
        Kind::Call(Function::Sin | Function::Cos, arguments) => {
            [vec![&arguments[0]], phases_in(&arguments[0])].concat()
        }
        _ => node.children().into_iter().flat_map(phases_in).collect(),
    }
}

/// `infinite` has the sign of each limit that is infinite.
fn integral(
    f: Integrand,
    phases: &[Integrand],
    limits: Limits,
    infinite: [Option<i64>; 2],
    precision: usize,
) -> Result<Ball> {
    let half_line = |start: &(dyn Fn(usize) -> Result<Ball> + Sync), direction| match Tail::find(f, phases, direction)?
    {
        Some(tail) => tail.integrate(start, precision),
        None => quadrature::to_infinity(f, &|_, precision| start(precision), direction, precision),
    };
    let zero = |precision| Ok(Ball::int(0).at(precision));
    match infinite {
        [None, None] => quadrature::between(f, limits, precision),
        [None, Some(to)] => half_line(&|precision| limits(0, precision), to),
        [Some(from), None] => Ok(-half_line(&|precision| limits(1, precision), from)?),
        [Some(from), Some(to)] => Ok(half_line(&zero, to)? - half_line(&zero, from)?),
    }
}
