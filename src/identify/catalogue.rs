//! The building blocks of formulas, each with a weight for how often such things occur in analysis, geometry and
//! physics. There are no known answers here, only constants and the families that they generate.

/// A monomial of the linear test takes one entry from each of these three lists. Notation: `form::factors`.
pub const SURDS: &[(&str, f64)] = &[
    ("", 700.0),
    ("3^1/2", 105.0),
    ("2^1/2", 90.0),
    ("5^1/2", 45.0),
    ("6^1/2", 12.0),
    ("7^1/2", 10.0),
    ("10^1/2", 4.0),
    ("2^1/3", 4.0),
    ("15^1/2", 3.0),
    ("11^1/2", 3.0),
    ("13^1/2", 3.0),
    ("2^2/3", 2.0),
    ("3^1/3", 2.0),
    ("2^1/4", 2.0),
    ("3^1/4", 2.0),
    ("17^1/2", 2.0),
    ("14^1/2", 1.0),
    ("21^1/2", 1.0),
    ("19^1/2", 1.0),
    ("30^1/2", 1.0),
    ("3^2/3", 1.0),
    ("2^3/4", 1.0),
    ("3^3/4", 1.0),
];

pub const PI_POWERS: &[(&str, f64)] = &[
    ("", 450.0),
    ("pi", 200.0),
    ("pi^2", 125.0),
    ("pi^-1", 75.0),
    ("pi^3", 36.0),
    ("pi^4", 28.0),
    ("pi^-2", 30.0),
    ("pi^1/2", 20.0),
    ("pi^-1/2", 10.0),
    ("pi^5", 5.0),
    ("pi^6", 7.0),
    ("pi^-3", 5.0),
    ("pi^3/2", 4.0),
    ("pi^-4", 3.0),
    ("pi^-3/2", 2.0),
    ("pi^7", 1.5),
    ("pi^8", 2.0),
];

pub const OTHERS: &[(&str, f64)] = &[
    ("", 380.0),
    ("log(2)", 120.0),
    ("zeta(3)", 52.0),
    ("euler", 44.0),
    ("catalan", 42.0),
    ("e", 38.0),
    ("log(3)", 36.0),
    ("log(2)^2", 30.0),
    ("log(1+sqrt(2))", 18.0),
    ("e^-1", 16.0),
    ("log(pi)", 14.0),
    ("zeta(5)", 12.0),
    ("log(phi)", 11.0),
    ("log(5)", 11.0),
    ("clausen(2,pi/3)", 9.0),
    ("log(2+sqrt(3))", 8.0),
    ("log(2)^3", 7.0),
    ("e^2", 7.0),
    ("log(2)^-1", 6.0),
    ("euler^2", 5.0),
    ("euler log(2)", 5.0),
    ("log(2) zeta(3)", 4.0),
    ("log(phi)^2", 4.0),
    ("log(1+sqrt(2))^2", 4.0),
    ("e^1/2", 4.0),
    ("e^-2", 4.0),
    ("e^-1/2", 3.0),
    ("log(3)^2", 3.0),
    ("log(2) log(3)", 3.0),
    ("log(2)^4", 3.0),
    ("polylog(4,1/2)", 3.0),
    ("log(7)", 3.0),
    ("atan(2)", 3.0),
    ("atan(sqrt(2))", 3.0),
    ("sin(1)", 4.0),
    ("cos(1)", 4.0),
    ("coth(pi)", 4.0),
    ("tanh(pi)", 2.0),
    ("sinh(pi)^-1", 4.0),
    ("tanh(pi/2)", 2.0),
    ("coth(pi/2)", 1.5),
    ("cosh(pi/2)^-1", 1.5),
    ("sinh(pi/2)^-1", 1.0),
    ("sinh(pi)", 1.5),
    ("sinh(pi)^-2", 1.0),
    ("exp(pi)", 3.0),
    ("exp(pi)^-1", 2.0),
    ("exp(pi)^1/2", 1.5),
    ("exp(pi)^-1/2", 1.5),
    ("exp(euler)", 2.0),
    ("exp(euler)^-1", 2.0),
    ("log(gamma(1/4))", 3.0),
    ("log(gamma(1/3))", 2.0),
    ("zeta(3)^2", 2.5),
    ("zeta(7)", 2.5),
    ("zeta(3)^-1", 1.5),
    ("catalan log(2)", 1.5),
    ("clausen(4,pi/2)", 1.0),
    ("gamma(1/4)^2", 2.0),
    ("gamma(1/4)^-2", 2.0),
    ("gamma(1/4)^4", 1.0),
    ("gamma(1/4)^-4", 1.0),
    ("gamma(1/3)^3", 1.5),
    ("gamma(1/3)^-3", 1.0),
    ("e^3", 1.0),
    ("log(2)^-2", 1.0),
    ("log(3)^-1", 1.0),
    ("log(10)^-1", 1.0),
    ("log(2)^1/2", 1.0),
    ("erf(1)", 1.0),
    ("log(2) log(pi)", 1.0),
    ("euler log(pi)", 0.7),
    ("tan(1)", 0.7),
    // Complete elliptic integrals at singular moduli, with the powers of pi that they come with
    ("gamma(1/4)^2 pi^-1/2", 4.0),
    ("gamma(1/4)^2 pi^-3/2", 3.0),
    ("gamma(1/4)^-2 pi^3/2", 4.0),
    ("gamma(1/4)^4 pi^-3", 1.5),
    ("gamma(1/3)^3 pi^-1 2^2/3", 2.0),
    ("gamma(1/3)^-3 pi^2 2^1/3", 1.5),
    // Logarithms of further fundamental units
    ("log(sqrt(2)+sqrt(3))", 2.5),
    ("log(3+sqrt(10))", 2.0),
    ("log((3+sqrt(13))/2)", 1.0),
    ("log(4+sqrt(17))", 1.5),
    ("log(4+sqrt(15))", 1.0),
    ("log(8+3*sqrt(7))", 1.0),
    // Exponential series at roots of unity, and Gaussian integrals
    ("e sin(1)", 1.5),
    ("e cos(1)", 1.5),
    ("e^-1/2 cos(sqrt(3)/2)", 1.0),
    ("e^-1/2 sin(sqrt(3)/2)", 1.0),
    ("e erf(1)", 1.5),
    ("erf(1/sqrt(2))", 1.0),
    ("zeta(1/2)", 1.0),
    ("zeta(3/2)", 1.0),
];

/// Sums and products over a quadratic polynomial give a hyperbolic function of pi times its discriminant's root.
pub fn hyperbolic_values() -> impl Iterator<Item = String> {
    let arguments = [
        ("", "2*pi"),
        ("", "3*pi"),
        ("2^1/2", "sqrt(2)*pi"),
        ("2^1/2", "pi/sqrt(2)"),
        ("3^1/2", "sqrt(3)*pi"),
        ("3^1/2", "sqrt(3)*pi/2"),
        ("3^1/2", "pi/sqrt(3)"),
        ("7^1/2", "sqrt(7)*pi/2"),
    ];
    arguments.into_iter().flat_map(|(surd, argument)| {
        let in_sums = ["coth(#)", "tanh(#)", "sinh(#)^-1", "cosh(#)^-1"].map(|function| format!("{surd} {function}"));
        in_sums
            .into_iter()
            .chain([format!("{surd} sinh(#)"), "cosh(#)".into()])
            .map(move |text| text.replace('#', argument))
    })
}

pub const HYPERBOLIC_WEIGHT: f64 = 0.5;

/// Each of the user's constants gets this weight among `OTHERS`, and its square and reciprocal a fifth of it.
pub const OWN_WEIGHT: f64 = 200.0;

/// The bases of the multiplicative test, each with the odds that a product has it. The primes come first.
pub const PRODUCT_BASES: &[(&str, f64)] = &[
    ("2", 0.30),
    ("3", 0.25),
    ("5", 0.10),
    ("7", 0.02),
    ("pi", 1.5),
    ("e", 0.10),
    ("gamma(1/4)", 0.09),
    ("gamma(1/3)", 0.07),
    ("log(2)", 0.10),
    ("zeta(3)", 0.07),
    ("catalan", 0.035),
    ("euler", 0.025),
    ("log(3)", 0.03),
    ("exp(pi)", 0.025),
    ("exp(euler)", 0.025),
    ("phi", 0.025),
    ("(1+sqrt(2))", 0.02),
    ("(2+sqrt(3))", 0.012),
    ("log(1+sqrt(2))", 0.012),
    ("log(phi)", 0.012),
    ("log(10)", 0.012),
    ("log(5)", 0.006),
    ("zeta(5)", 0.008),
    ("sinh(pi)", 0.008),
    ("cosh(pi)", 0.004),
    ("sinh(pi/2)", 0.003),
    ("cosh(pi/2)", 0.003),
    ("clausen(2,pi/3)", 0.004),
    ("log(pi)", 0.004),
    ("log(2+sqrt(3))", 0.003),
    ("gamma(1/8)", 0.003),
    ("gamma(1/5)", 0.002),
    ("gamma(2/5)", 0.002),
    ("zeta(1/2)", 0.002),
    ("zeta(3/2)", 0.003),
    ("zeta(5/2)", 0.002),
    ("zeta(7/2)", 0.001),
    ("zeta(7)", 0.002),
    ("log(7)", 0.002),
    ("sin(1)", 0.003),
    ("cos(1)", 0.003),
];

pub const PRIME_BASES: usize = 4;
pub const OWN_ODDS: f64 = 0.5;

/// The exponents that a base commonly has, with their shares; a tenth is left for all others.
pub const EXPONENTS: &[(i64, i64, f64)] = &[
    (1, 1, 0.25),
    (-1, 1, 0.17),
    (2, 1, 0.11),
    (-2, 1, 0.065),
    (1, 2, 0.06),
    (-1, 2, 0.045),
    (3, 1, 0.04),
    (-3, 1, 0.028),
    (4, 1, 0.024),
    (-4, 1, 0.012),
    (3, 2, 0.022),
    (-3, 2, 0.022),
    (1, 4, 0.006),
    (-1, 4, 0.005),
    (3, 4, 0.003),
    (-3, 4, 0.005),
    (1, 3, 0.005),
    (-1, 3, 0.004),
    (2, 3, 0.004),
    (-2, 3, 0.002),
    (5, 2, 0.003),
    (-5, 2, 0.003),
    (5, 1, 0.004),
    (6, 1, 0.006),
];

/// The same for a prime, whose whole powers belong to the rational factor.
pub const ROOTS: &[(i64, i64, f64)] =
    &[(1, 2, 0.56), (1, 3, 0.085), (2, 3, 0.075), (1, 4, 0.085), (3, 4, 0.065), (1, 6, 0.015), (5, 6, 0.015)];

/// Generators with their weights, whose products of one weight, or up to one, span a space of periods.
pub struct Family {
    pub generators: &'static [(&'static str, usize)],
    pub heaviest: usize,
    /// A surd by which all products may be multiplied too.
    pub twist: &'static str,
}

pub const FAMILIES: &[Family] = &[
    // Multiple zeta values
    Family {
        generators: &[
            ("pi^2", 2),
            ("zeta(3)", 3),
            ("zeta(5)", 5),
            ("zeta(7)", 7),
            ("zeta(5,3)", 8),
            ("zeta(9)", 9),
            ("zeta(7,3)", 10),
        ],
        heaviest: 10,
        twist: "",
    },
    // Alternating Euler sums
    Family {
        generators: &[
            ("log(2)", 1),
            ("pi^2", 2),
            ("zeta(3)", 3),
            ("polylog(4,1/2)", 4),
            ("zeta(5)", 5),
            ("polylog(5,1/2)", 5),
            ("polylog(6,1/2)", 6),
            ("zeta(-5,-1)", 6),
        ],
        heaviest: 6,
        twist: "",
    },
    // Polylogarithms at fourth, sixth, eighth and tenth roots of unity
    Family {
        generators: &[
            ("pi", 1),
            ("log(2)", 1),
            ("catalan", 2),
            ("zeta(3)", 3),
            ("clausen(4,pi/2)", 4),
            ("polylog(4,1/2)", 4),
        ],
        heaviest: 4,
        twist: "",
    },
    Family {
        generators: &[("pi", 1), ("log(3)", 1), ("clausen(2,pi/3)", 2), ("zeta(3)", 3), ("clausen(4,pi/3)", 4)],
        heaviest: 4,
        twist: "3^1/2",
    },
    Family {
        generators: &[
            ("pi", 1),
            ("log(2)", 1),
            ("log(3)", 1),
            ("clausen(2,pi/3)", 2),
            ("polylog(2,1/3)", 2),
            ("catalan", 2),
        ],
        heaviest: 2,
        twist: "3^1/2",
    },
    Family {
        generators: &[("pi", 1), ("log(2)", 1), ("log(1+sqrt(2))", 1), ("catalan", 2)],
        heaviest: 2,
        twist: "2^1/2",
    },
    Family { generators: &[("log(phi)", 1), ("pi^2", 2), ("zeta(3)", 3)], heaviest: 3, twist: "5^1/2" },
    // Derivatives of the gamma function
    Family { generators: &[("euler", 1), ("log(2)", 1), ("pi^2", 2), ("zeta(3)", 3)], heaviest: 4, twist: "" },
    Family { generators: &[("euler", 1), ("log(2)", 1), ("pi", 1), ("log(pi)", 1)], heaviest: 2, twist: "" },
];

/// Spaces that are simply listed; entries are parted by commas and a space.
pub const SPANS: &[&str] = &[
    ", 2^1/2, 3^1/2, pi, log(2), log(1+sqrt(2)), log(2+sqrt(3))",
    ", 2^1/2, 5^1/2, pi, log(2), log(1+sqrt(2)), log(phi)",
    ", 3^1/2, pi, pi 3^1/2, log(2), log(3), log(2+sqrt(3))",
    ", euler, log(2), log(3), pi, pi 3^1/2, 3^1/2 log(2+sqrt(3))",
    ", euler, log(2), pi, pi 2^1/2, 2^1/2 log(1+sqrt(2))",
    ", euler, log(2), log(3), log(pi), log(gamma(1/4)), log(gamma(1/3))",
    ", log(2), log(3), log(5), log(7), log(11), log(13)",
    ", 2^1/2, 3^1/2, 6^1/2",
    ", 2^1/2, 3^1/2, 5^1/2, 6^1/2, 7^1/2, 10^1/2, 15^1/2, 30^1/2",
    ", pi^2, zeta(3), pi^4, zeta(5), pi^6, zeta(7)",
    ", pi, pi^2, pi^3, pi^4, pi^-1, pi^-2",
    ", pi^-1, pi^-2, pi^-3, 3^1/2 pi^-1, 3^1/2 pi^-2",
    ", euler, log(5), 5^1/2 log(phi), pi cot(pi/5), pi cot(2*pi/5)",
    ", pi coth(pi), pi sinh(pi)^-1, pi^2 sinh(pi)^-2, pi^2 coth(pi) sinh(pi)^-1, pi^2",
    ", gamma(1/4)^2 pi^-1/2, gamma(1/4)^-2 pi^3/2, 2^1/2 gamma(1/4)^2 pi^-1/2, 2^1/2 gamma(1/4)^-2 pi^3/2",
    ", e, e^2, e^3, e^-1, e^-2",
    ", log(2), zeta(3), log(2) zeta(3), zeta(3)^2, zeta(5), log(2) zeta(5)",
];
