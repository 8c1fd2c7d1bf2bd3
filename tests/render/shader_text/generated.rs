//! Random directives, conditionals, comments and continuations, against what the driver makes of the same text.

use std::cell::Cell;

use gl_safe::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use super::driver::complaint;
use crate::support::*;

/// Where the driver's text has a precision, and the portable one has none.
const PRECISION: char = '@';
/// Where a declaration has a name that is unlike every other.
const NAME: char = '$';
const FAULT: &str = "void main() { misspelt; }";
/// A text that reads its line numbers must keep them all.
const COUNTING_FAULT: &str = "void main() { __LINE__; misspelt; }";

const STATEMENTS: &[&str] = &[
    "#extension GL_NOT_known : warn",
    " # extension all : disable // note",
    "#undef A\n#define A 2",
    "#undef B\n#define B /* of two\nlines */ (A + 1)",
    "#undef A",
    "#undef int\n#define int uint",
    "#line 100",
    "#line 3 1",
    "#undef AT\n#define AT 200 2\n#line AT",
    "/* #else\n#extension */",
    "// #endif /*",
    "#if 0\nprose, and no code\n#endif",
    "uniform @ float $;",
    "uniform @ sampler3D /* \n */ $;",
];

fn condition() -> impl Strategy<Value = String> {
    let operands = &["0", "1", "3", "010", "0x10", "GIVEN", "SAME(0)", "SAME(1)", "defined A", "defined(GL_ES)"];
    let operators = &["||", "&&", "|", "^", "&", "==", "!=", "<", ">=", "+", "-", "*", "% 5 +", "/ 2 -"];
    let expression = select(operands).prop_map(str::to_owned).prop_recursive(3, 6, 2, move |inner| {
        prop_oneof![
            (inner.clone(), select(operators), inner.clone()).prop_map(|(a, between, b)| format!("{a} {between} {b}")),
            (select(&["", "!", "-", "~"]), inner).prop_map(|(before, a)| format!("({before}({a}))")),
        ]
    });
    prop_oneof![4 => expression, 1 => Just("(__VERSION__ >> 2 << 1) > 160".to_owned())]
}

fn block() -> impl Strategy<Value = String> {
    let statement = select(STATEMENTS).prop_map(|text| format!("{text}\n"));
    let nested = statement.prop_recursive(3, 12, 3, |inner| {
        let body = prop::collection::vec(inner, 0..3).prop_map(|parts| parts.concat());
        let opening = prop_oneof![
            2 => condition().prop_map(|condition| format!("#if {condition}")),
            1 => select(&["#ifdef A", "#ifndef B", "#ifdef GL_ES"]).prop_map(str::to_owned),
        ];
        let elif = (condition(), body.clone()).prop_map(|(condition, body)| format!("#elif {condition}\n{body}"));
        let other = body.clone().prop_map(|body| format!("#else\n{body}"));
        let or_nothing = |part: BoxedStrategy<String>| prop::option::of(part).prop_map(Option::unwrap_or_default);
        (opening, body, or_nothing(elif.boxed()), or_nothing(other.boxed()))
            .prop_map(|(opening, body, elif, other)| format!("{opening}\n{body}{elif}{other}#endif\n"))
    });
    prop::collection::vec(nested, 1..5).prop_map(|parts| parts.concat())
}

fn text() -> impl Strategy<Value = String> {
    (block(), prop::collection::vec(any::<Index>(), 0..3)).prop_map(|(mut text, splits)| {
        for split in splits {
            let at = split.index(text.len());
            let before = &text[..at];
            // ANGLE miscounts one that comes straight after a `#line`, and so is no judge of that.
            let previous_line = before.replace("\\\n", "").lines().last().map(str::to_owned);
            let follows_line = before.ends_with('\n') && previous_line.is_some_and(|it| it.starts_with("#line"));
            if !before.ends_with('\\') && !follows_line {
                text.insert_str(at, "\\\n");
            }
        }
        let named = text.split(NAME).enumerate().map(|(index, part)| match index {
            0 => part.to_owned(),
            _ => format!("name{index}{part}"),
        });
        format!("#define SAME(x) x\n{}", named.collect::<String>())
    })
}

#[test]
fn a_portable_source_means_what_its_text_means_to_the_driver() {
    check(&[MODERN], |gl| {
        Shader::new(gl, Stage::Fragment, portable("void main() {}"))?;
        let version = if is_es(gl) { "#version 300 es" } else { "#version 330" };
        let ours = |text: &str| {
            let source = portable(&text.replace(PRECISION, "")).define("GIVEN", 5);
            Shader::new(gl, Stage::Fragment, source)
        };
        let drivers = |text: &str| {
            let whole = format!("{version}\n#define GIVEN 5\n#line 1\n{}", text.replace(PRECISION, "highp"));
            complaint(gl, &whole).unwrap()
        };
        let valid = Cell::new(0);
        let quoted = Cell::new(0);
        let outcome = TestRunner::new(seeded(150)).run(&text(), |text| {
            let complete = format!("{text}void main() {{}}");
            if drivers(&complete).is_some() {
                return Ok(());
            }
            valid.set(valid.get() + 1);
            prop_assert_eq!(ours(&complete).err().map(|error| error.to_string()), None);

            let log_of = |faulty: &str| match ours(faulty) {
                Err(Error::Compile(log)) => log,
                other => panic!("it gave {other:?}"),
            };
            let counting = format!("{text}{COUNTING_FAULT}");
            let error_line = |log: &str| {
                let diagnostics = Diagnostic::parse_log(log);
                diagnostics.iter().find(|it| it.severity() == Severity::Error).and_then(Diagnostic::line)
            };
            prop_assert_eq!(error_line(log_of(&counting).raw()), error_line(&drivers(&counting).unwrap()));

            let message = log_of(&format!("{text}{FAULT}")).to_string();
            let mut after_error = message.lines().skip_while(|line| !line.starts_with("error: "));
            let place = after_error.find(|line| !line.starts_with("error: ")).unwrap();
            prop_assert!(place.ends_with(FAULT) || place.starts_with("  on line "), "{}", message);
            quoted.set(quoted.get() + u32::from(place.ends_with(FAULT)));
            Ok(())
        });
        outcome.unwrap();
        println!("{} texts were valid, and the errors of {} had a quote", valid.get(), quoted.get());
        assert!(valid.get() > 100 && quoted.get() > 75, "too few texts showed anything");
        Ok(())
    });
}
