//! After a `#line` of the user's, an error quotes the faulty line or none.

use gl_safe::*;

use super::versions;
use crate::support::*;

const FAULT: &str = "void main() { gl_Position = misspelt; }";

/// The lines that the error of a vertex shader quotes.
fn quotes(gl: &Context, source: Source) -> Result<Vec<String>, Error> {
    match Shader::new(gl, Stage::Vertex, source) {
        Err(Error::Compile(log)) => {
            let message = log.to_string();
            Ok(message.lines().filter_map(|line| Some(line.split_once(" | ")?.1.to_owned())).collect())
        }
        other => other.map(|_| panic!("it compiled")),
    }
}

/// Runs `test` on the quotes of a text in an old version, in a new one and as a portable source.
fn in_each_language(text: &str, test: impl Fn(Vec<String>)) {
    let gl = context();
    let versioned = versions(&gl).map(|(version, feature)| (Source::new(format!("{version}\n{text}")), feature));
    for (source, feature) in versioned.into_iter().chain([(portable(text), MODERN)]) {
        expect_support(&gl, &[feature], quotes(&gl, source.define("GIVEN", 70)).map(&test));
    }
}

#[test]
fn a_line_whose_number_no_other_has_is_quoted() {
    let openings = [
        "#line 1",
        "#line 100\nfloat a;\nfloat b;",
        "#line 100\n\\\nfloat a;",
        "#line 100 2\nfloat a;\n#line 50 0\nfloat b;",
        "#define FIRST SECOND\n#define SECOND 30 4\n#line FIRST\nfloat a;",
        "#line GIVEN\nfloat a;",
        "#line 20 /* of two\nlines */\nfloat a;",
        "#if GIVEN / 7 == 10\n#line 90\n#else\n#line 89\n#endif\nfloat a;",
        "#ifdef ABSENT\n#line 2\n#endif\nfloat a;",
    ];
    for opening in openings {
        let text = format!("{opening}\n{FAULT}\nfloat after;");
        in_each_language(&text, |quotes| assert_eq!(quotes, [FAULT], "{text}"));
    }
}

#[test]
fn a_line_in_doubt_is_not_quoted() {
    let openings = [
        "float first;\n#line 10\nfloat a;\n#line 10",
        "float first;\n#line 10 1\nfloat a;\n#line 10 0",
        "#define SAME(x) x\n#line SAME(2)\nfloat a;",
        "#define IS(x) x\n#if IS(1)\n#line 1\n#endif",
    ];
    for opening in openings {
        in_each_language(&format!("{opening}\n{FAULT}"), |quotes| assert_eq!(quotes, [""; 0], "{opening}"));
    }
}

#[test]
fn a_source_string_that_the_driver_names_tells_two_lines_apart() {
    // Mesa names it only for errors of syntax and of the preprocessor.
    let fault = "float float;;)";
    let text = format!("#line 10 1\nfloat a;\n#line 10 2\n{fault}\n#line 10 3\nfloat b;");
    in_each_language(&text, |quotes| assert_eq!(quotes, [fault]));
}

#[test]
fn no_neighbour_is_blamed_for_a_directive_or_for_the_end_of_the_text() {
    for opening in ["", "#line 30\n"] {
        let text = format!("{opening}float a;\n#error stop\nfloat b;\nvoid main() {{}}");
        in_each_language(&text, |quotes| assert!(quotes.iter().all(|it| it == "#error stop"), "{quotes:?}"));
    }
    let unended = "float first;\n#line 20\nfloat a;\nfloat b;\nfloat c;\nfloat d;\n#line 20\nvoid main() {\n";
    in_each_language(unended, |quotes| assert_eq!(quotes, [""; 0]));
}

#[test]
fn a_pasted_file_is_not_blamed_for_the_text_after_it() {
    let pasted = "#line 1 1\nfloat half_of(float x) {\n    return x * 0.5;\n}";
    let text = format!("{pasted}\n#line 2 0\nfloat a;\n{FAULT}\n");
    in_each_language(&text, |quotes| assert!(quotes.iter().all(|it| it == FAULT), "{quotes:?}"));
}
