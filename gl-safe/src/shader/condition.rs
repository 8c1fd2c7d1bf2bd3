//! The value of the expression after `#if`, as far as it can be known without the driver.

/// The deepest nesting that is followed, of parentheses or of macros, so that no text overflows the stack.
pub(super) const DEEPEST: usize = 64;

/// From the loosest to the tightest.
const BINARY_OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// An answer that may be the driver's alone to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Truth {
    No,
    Maybe,
    Yes,
}

impl Truth {
    pub fn and(self, other: Self) -> Self {
        self.min(other)
    }

    pub fn or(self, other: Self) -> Self {
        self.max(other)
    }

    pub fn not(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::Maybe => Self::Maybe,
            Self::Yes => Self::No,
        }
    }

    pub fn as_value(self) -> Value {
        (self != Self::Maybe).then_some((self == Self::Yes).into())
    }

    fn of(value: Value) -> Self {
        value.map_or(Self::Maybe, |number| if number == 0 { Self::No } else { Self::Yes })
    }
}

/// `None` if it is not known. That includes an overflow, since drivers compute in different widths.
pub(super) type Value = Option<i32>;

/// A word of an expression whose macros have been expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term<'a> {
    Number(Value),
    Operator(&'a str),
}

/// A decimal, octal or hexadecimal literal.
pub(super) fn parse_number(word: &str) -> Value {
    match word.strip_prefix("0x").or_else(|| word.strip_prefix("0X")) {
        Some(digits) => i32::from_str_radix(digits, 16).ok(),
        None => i32::from_str_radix(word, if word.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

/// A malformed expression is `Maybe`, and the driver's to report.
pub(super) fn evaluate(terms: &[Term<'_>]) -> Truth {
    Truth::of(value_of(terms))
}

pub(super) fn value_of(terms: &[Term<'_>]) -> Value {
    let mut parser = Parser { rest: terms };
    let value = parser.expression(0, 0).ok()?;
    value.filter(|_| parser.rest.is_empty())
}

struct Malformed;

struct Parser<'a> {
    rest: &'a [Term<'a>],
}

impl<'a> Parser<'a> {
    /// Reads as far as the first operator that binds more loosely than `loosest`.
    fn expression(&mut self, loosest: usize, depth: usize) -> Result<Value, Malformed> {
        let mut value = self.operand(depth)?;
        while let [Term::Operator(operator), rest @ ..] = self.rest {
            let level = BINARY_OPERATORS.iter().position(|level| level.contains(operator));
            let Some(level) = level.filter(|level| *level >= loosest) else { break };
            self.rest = rest;
            value = apply(operator, value, self.expression(level + 1, depth + 1)?);
        }
        Ok(value)
    }

    fn operand(&mut self, depth: usize) -> Result<Value, Malformed> {
        if depth > DEEPEST {
            return Err(Malformed);
        }
        match self.next()? {
            Term::Number(value) => Ok(value),
            Term::Operator("+") => self.operand(depth + 1),
            Term::Operator("-") => Ok(self.operand(depth + 1)?.and_then(i32::checked_neg)),
            Term::Operator("~") => Ok(self.operand(depth + 1)?.map(|number| !number)),
            Term::Operator("!") => Ok(Truth::of(self.operand(depth + 1)?).not().as_value()),
            Term::Operator("(") => {
                let value = self.expression(0, depth + 1)?;
                if self.next()? == Term::Operator(")") { Ok(value) } else { Err(Malformed) }
            }
            Term::Operator(_) => Err(Malformed),
        }
    }

    fn next(&mut self) -> Result<Term<'a>, Malformed> {
        self.rest.split_off_first().copied().ok_or(Malformed)
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Value {
    // One side of these can settle the answer.
    match operator {
        "||" => return Truth::of(left).or(Truth::of(right)).as_value(),
        "&&" => return Truth::of(left).and(Truth::of(right)).as_value(),
        _ => {}
    }
    let left = left?;
    let right = right?;
    let power_of_two = || 2i32.checked_pow(right.try_into().ok()?).filter(|_| left >= 0);
    match operator {
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "&" => Some(left & right),
        "==" => Some((left == right).into()),
        "!=" => Some((left != right).into()),
        "<" => Some((left < right).into()),
        ">" => Some((left > right).into()),
        "<=" => Some((left <= right).into()),
        ">=" => Some((left >= right).into()),
        "<<" => left.checked_mul(power_of_two()?),
        ">>" => left.checked_div(power_of_two()?),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        _ => None,
    }
}
