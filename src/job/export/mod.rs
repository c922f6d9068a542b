//! A report as text, LaTeX, CSV, a plot, or a snippet that checks it elsewhere.

pub mod plot;
mod snippet;

use super::present::{self, negated};
use super::{Report, Status};
use crate::expr::print::code::System;
use crate::expr::print::layout::{Math, latex_text, typeset};

#[cfg_attr(not(feature = "ui"), allow(dead_code))]
pub struct Format {
    pub name: &'static str,
    pub title: &'static str,
    pub extension: &'static str,
    /// `None` if the report has nothing for this format.
    pub write: fn(&Report) -> Option<String>,
}

pub const FORMATS: [Format; 8] = [
    Format { name: "text", title: "Text", extension: "txt", write: |report| Some(text(report)) },
    Format { name: "latex", title: "LaTeX", extension: "tex", write: latex },
    Format { name: "json", title: "JSON", extension: "json", write: |report| Some(report.to_json() + "\n") },
    Format { name: "csv", title: "CSV", extension: "csv", write: csv },
    Format { name: "svg", title: "Plot (SVG)", extension: "svg", write: |report| Some(plot::draw(report)?.to_svg()) },
    Format { name: "mpmath", title: "mpmath", extension: "py", write: |report| snippet::write(report, System::Mpmath) },
    Format { name: "pari", title: "PARI/GP", extension: "gp", write: |report| snippet::write(report, System::Pari) },
    Format {
        name: "mathematica",
        title: "Mathematica",
        extension: "wl",
        write: |report| snippet::write(report, System::Mathematica),
    },
];

fn sum_text(terms: impl Iterator<Item = (String, String)>) -> String {
    let term = |(coefficient, part): (String, String)| match (coefficient.as_str(), part.as_str()) {
        (_, "1") => coefficient,
        ("1" | "-1", _) => format!("{}{part}", coefficient.trim_end_matches('1')),
        _ => format!("{coefficient}*{part}"),
    };
    let mut text = String::new();
    for term in terms.filter(|(coefficient, _)| coefficient != "0").map(term) {
        text += &match term.strip_prefix('-') {
            _ if text.is_empty() => term,
            Some(size) => format!(" - {size}"),
            None => format!(" + {term}"),
        };
    }
    text
}

/// A relation, polynomial or formula in the calculator's syntax.
pub fn equation_text(report: &Report, vector: &[String], symbols: &[(Math, String)], sign: char) -> String {
    if let Some(formula) = report.bbp_formula(vector).filter(|_| report.request.tool() == "formula") {
        let power = if formula.power == 1 { String::new() } else { format!("^{}", formula.power) };
        let terms = formula.coefficients.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
        let terms = terms.map(|(j, weight)| {
            (format!("{weight}/({}*k + {}){power}", formula.coefficients.len(), j + 1), "1".to_string())
        });
        let left = sum_text(symbols.iter().map(|(_, name)| (vector[0].clone(), name.clone())));
        return format!(
            "{} {sign} sum(({})/({})^k, k, 0, inf)",
            if left.is_empty() { "0" } else { &left },
            sum_text(terms),
            formula.base
        );
    }
    let left = if report.degree.is_some() {
        sum_text(vector.iter().enumerate().rev().map(|(degree, weight)| {
            (weight.clone(), ["1", "x"].get(degree).map_or(format!("x^{degree}"), ToString::to_string))
        }))
    } else {
        sum_text(vector.iter().cloned().zip(symbols.iter().map(|(_, name)| name.clone())))
    };
    format!("{left} {sign} 0")
}

/// The value of `calc`, with its imaginary part.
pub fn value_text(report: &Report) -> Option<String> {
    let value = report.value.clone()?;
    Some(match &report.imaginary {
        Some(part) if part.starts_with('-') => format!("{value} - {}i", negated(part)),
        Some(part) => format!("{value} + {part}i"),
        None => value,
    })
}

/// The line that an error is on, cut to some sixty characters round it: before, at and after the place.
pub fn excerpt(report: &Report) -> Option<[String; 3]> {
    let place = report.place.as_ref()?;
    let line = report.request.get(&place.field)?.split('\n').nth(place.line.checked_sub(1)?)?;
    let (start, length) = (place.column.checked_sub(1)?, place.length.min(60));
    let piece = |from: usize, count: usize| {
        line.chars()
            .skip(from)
            .take(count)
            .map(|character| if character.is_control() { ' ' } else { character })
            .collect::<String>()
    };
    Some([
        piece(start.saturating_sub(30), start.min(30)),
        piece(start, length),
        piece(start.saturating_add(length), 30),
    ])
}

/// The answer comes first, so that scripts can take the first line.
pub fn text(report: &Report) -> String {
    if let Some(message) = &report.message {
        let place = report.place.as_ref().zip(excerpt(report)).map(|(place, [before, at, after])| {
            format!(
                "Line {}, column {}:\n  {before}{at}{after}\n  {}{}\n",
                place.line,
                place.column,
                " ".repeat(before.chars().count()),
                "^".repeat(at.chars().count().max(1))
            )
        });
        return format!("{message}\n{}", place.unwrap_or_default());
    }
    let symbols = report.symbols();
    let mut lines: Vec<String> = value_text(report).into_iter().chain(report.digits.clone()).collect();
    lines.extend(report.answers().into_iter().map(|vector| equation_text(report, vector, &symbols, '=')));
    if matches!(report.status, Status::None | Status::Stopped) {
        lines.insert(0, format!("{}.", report.headline()));
    }
    for (place, candidate) in report.candidates.iter().flatten().enumerate() {
        lines
            .push(format!("{}    [{}, {} spare digits]", candidate.formula, candidate.verdict, candidate.spare_digits));
        if place == 0 {
            lines.push(format!("  = {}", candidate.value));
            lines.push(format!(
                "  {}",
                candidate.note.as_deref().unwrap_or(present::verdict_in_words(&candidate.verdict))
            ));
        }
    }
    if !report.results.is_empty() {
        let table = report.table();
        let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200);
        lines.extend(table.iter().map(|row| {
            row.iter()
                .enumerate()
                .map(|(column, cell)| format!("{cell:0$}  ", width(column)))
                .collect::<String>()
                .trim_end()
                .to_string()
        }));
    }
    lines.extend(report.statements().into_iter().chain(report.notes.clone()));
    for near in &report.near_relations {
        lines.push(format!(
            "Not significant: {} (residual {})",
            equation_text(report, &near.relation, &symbols, '≈'),
            near.residual
        ));
    }
    lines.iter().map(|line| line.replace(char::is_control, " ") + "\n").collect()
}

fn latex(report: &Report) -> Option<String> {
    let symbols = report.symbols();
    let subject = report
        .read_entries()
        .first()
        .map(|entry| if entry.node.to_string().len() < 400 { typeset(&entry.node).latex() } else { "x".into() });
    let number = |text: &str| Math::Number(text.into()).latex();
    let scientific = |text: &str| {
        text.split_once('e')
            .map_or(number(text), |(digits, exponent)| format!("{}\\times 10^{{{}}}", number(digits), number(exponent)))
    };
    let equation = |vector: &Vec<String>| {
        report.line(vector, &symbols, "=").iter().map(Math::latex).collect::<Vec<_>>().join("\n  ")
    };
    let mut lines: Vec<String> = report.answers().into_iter().map(equation).collect();
    if let Some((subject, value)) = subject.as_ref().zip(report.value.as_ref()) {
        let imaginary =
            report.imaginary.as_ref().map(|part| format!(" + ({})\\,i", scientific(part))).unwrap_or_default();
        lines.push(format!("{subject} \\approx {}{imaginary}", scientific(value)));
    }
    let best = |result: &Report, name: String| {
        Some(format!(
            "{name} \\approx {}",
            result.candidates.iter().flatten().next().filter(|_| result.status == Status::Found)?.typeset().latex()
        ))
    };
    lines.extend(subject.and_then(|subject| best(report, subject)));
    lines.extend(report.results.iter().zip(&symbols).filter_map(|(result, (symbol, _))| best(result, symbol.latex())));
    lines.extend(report.digits.as_ref().map(|digits| latex_text(digits)));
    lines.extend(
        report
            .bound
            .as_ref()
            .filter(|_| report.candidates.is_none())
            .map(|bound| format!("\\lVert a\\rVert_2 \\geq {}", scientific(bound))),
    );
    (!lines.is_empty()).then(|| lines.iter().map(|line| format!("\\[\n  {line}\n\\]\n")).collect())
}

/// A spreadsheet would run text that starts like a formula, and would round a long number; an apostrophe stops both.
fn cell(text: &str) -> String {
    let is_number = text.parse::<f64>().is_ok()
        && text.starts_with(|first: char| first.is_ascii_digit() || first == '-')
        && !text.contains(char::is_alphabetic);
    let is_safe = if is_number {
        text.len() <= 15 && !text.starts_with("00")
    } else {
        !text.trim_start().starts_with(['=', '+', '-', '@', '\t', '\r'])
            && !text.starts_with(|first: char| first.is_ascii_digit())
    };
    let text = format!("{}{text}", if is_safe { "" } else { "'" });
    if text.contains([',', ';', '"', '\n', '\r', '\t']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn csv(report: &Report) -> Option<String> {
    let row = |cells: &[&str]| cells.iter().map(ToString::to_string).collect::<Vec<_>>();
    let rows: Vec<Vec<String>> = if !report.results.is_empty() {
        report.table()
    } else if let Some(candidates) = report.candidates.as_ref().filter(|candidates| !candidates.is_empty()) {
        let rows = candidates
            .iter()
            .map(|found| row(&[&found.formula, &found.verdict, &found.spare_digits.to_string(), &found.value]));
        std::iter::once(row(&["formula", "verdict", "spare digits", "value"])).chain(rows).collect()
    } else if let answers @ [first, ..] = report.answers().as_slice() {
        let symbols = report.symbols();
        let header = std::iter::once("term".into()).chain(
            (1..=answers.len())
                .map(|place| if answers.len() == 1 { "coefficient".into() } else { format!("relation {place}") }),
        );
        let rows = (0..first.len()).map(|place| {
            std::iter::once(report.term_name(place, &symbols))
                .chain(answers.iter().filter_map(|vector| vector.get(place).cloned()))
                .collect()
        });
        std::iter::once(header.collect()).chain(rows).collect()
    } else {
        let (name, value) =
            [("value", value_text(report)), ("hex digits", report.digits.clone()), ("bound", report.bound.clone())]
                .into_iter()
                .find_map(|(name, value)| Some((name, value?)))?;
        vec![row(&[name]), vec![value]]
    };
    Some(rows.iter().map(|cells| cells.iter().map(|text| cell(text)).collect::<Vec<_>>().join(",") + "\r\n").collect())
}
