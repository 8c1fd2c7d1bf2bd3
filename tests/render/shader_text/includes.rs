//! `#include`, with the caller's own resolver. The expected text is what a C preprocessor would give.

use gl_safe::*;

use crate::support::*;

const MAIN: &str = "out vec4 color; void main() { color = TINT; }";
const GREEN_TINT: &str = "const vec4 TINT = vec4(0, 1, 0, 1);";

/// A source named `main.frag` that can include these files.
fn joined(text: &str, files: &[(&str, &str)]) -> Result<Source, Error> {
    portable(text).name("main.frag").include_with(|request| {
        let found = files.iter().find(|(name, _)| *name == request.path());
        found.map(|(_, text)| Source::new(*text)).ok_or_else(|| Error::other("it is not in the list"))
    })
}

fn draw(gl: &Context, fragment: Source) -> Result<[u8; 4], Error> {
    let program = Program::from_sources(gl, portable(COVER), fragment)?;
    Ok(shade(&program, 1, |_| Ok(()))?[0])
}

fn refusal(gl: &Context, source: Result<Source, Error>) -> Result<IncludeError, Error> {
    // A context that is too old for the text says so first.
    Shader::new(gl, Stage::Vertex, portable(COVER))?;
    match source.and_then(|source| Shader::new(gl, Stage::Fragment, source)) {
        Err(Error::Include(error)) => Ok(error),
        other => panic!("the includes were not refused: {other:?}"),
    }
}

#[test]
fn a_guarded_file_counts_once_however_often_it_is_included() {
    let once = format!("#pragma once\n{GREEN_TINT}");
    let guarded = format!("#ifndef TINT_GLSL\n#define TINT_GLSL\n{GREEN_TINT}\n#endif");
    let circular_once = format!("#pragma once\n#include \"other\"\n{GREEN_TINT}");
    let circular_guarded = format!("#ifndef TINT_GLSL\n#define TINT_GLSL\n#include \"other\"\n{GREEN_TINT}\n#endif");
    let starts = [
        "#include \"tint\"\n#include \"tint\"",
        "#include \"other\"\n  #  include <tint> // again",
        "#extension GL_GOOGLE_include_directive : require\n#include \"tint\"",
        // We do not expand a macro with arguments, so only the driver knows which of these is the first.
        "#define IS(x) x\n#if IS(0)\n#include \"tint\"\n#endif\n#include \"tint\"",
        "#define IS(x) x\n#if IS(1)\n#include \"tint\"\n#endif\n#include \"tint\"",
    ];
    check(&[MODERN], |gl| {
        for tint in [&once, &guarded, &circular_once, &circular_guarded] {
            for start in starts {
                let source = joined(&format!("{start}\n{MAIN}"), &[("tint", tint), ("other", "#include \"tint\"")])?;
                assert_eq!(draw(gl, source)?, GREEN, "{start}\nwith\n{tint}");
            }
        }
        Ok(())
    });
}

#[test]
fn a_file_with_no_guard_counts_each_time() {
    let text = "out vec4 color; void main() { color = vec4(0, 0, 0, 1);
        #include \"step\"
        #include \"step\"
        #include \"step\"
        }";
    check(&[MODERN], |gl| {
        assert_eq!(draw(gl, joined(text, &[("step", "color.g += 0.2;")])?)?, [0, 153, 0, 255]);
        Ok(())
    });
}

#[test]
fn an_include_that_is_off_or_in_a_comment_does_nothing() {
    let starts = [
        "// #include \"missing\"",
        "/*\n#include \"missing\"\n*/",
        "#if 0\n#include \"missing\"\n#include nonsense\n#endif",
        "#ifndef GIVEN\n#include \"missing\"\n#endif",
        "#define IS(x) x\n#if IS(0)\n#include \"missing\"\n#endif",
    ];
    check(&[MODERN], |gl| {
        for start in starts {
            let source = joined(&format!("{start}\n{GREEN_TINT}\n{MAIN}"), &[])?;
            assert_eq!(draw(gl, source.define("GIVEN", 1))?, GREEN, "{start}");
        }
        Ok(())
    });
}

#[test]
fn an_error_names_its_own_file_and_line_and_quotes_it() {
    const WRONG: &str = "float broken() { return undeclared; }";
    let place_wrong = |text: &str, place: &str| text.replace(place, WRONG).replace('@', "// ");
    let places =
        [("@1", "main.frag", 2), ("@2", "outer", 3), ("@3", "inner", 4), ("@4", "outer", 6), ("@5", "main.frag", 4)];
    let gl = context();
    for (place, file, line) in places {
        let main = place_wrong("// first\n@1\n#include \"outer\"\n@5\nvoid main() { gl_Position = vec4(0); }", place);
        let outer = place_wrong("/* two\r\nlines */\r\n@2\r\n#include \"inner\"\r\n#include \"inner\"\r\n@4", place);
        let inner = place_wrong("#pragma once\n#define LONG \\\n 1\n@3\n", place);
        let source = joined(&main, &[("outer", &outer), ("inner", &inner)]).unwrap();
        let source = source.portable_down_to(120, 100).define("SHIFTS_THE_LINES", 1);
        let Err(Error::Compile(log)) = Shader::new(&gl, Stage::Vertex, source) else { panic!("{place} compiled") };

        let error = log.diagnostics().iter().find(|found| found.severity() == Severity::Error).unwrap();
        assert_eq!((error.file(), error.line()), (Some(file), Some(line)), "{log}");
        let shown = log.to_string();
        assert!(shown.contains(&format!("{file}:{line}")) && shown.contains(WRONG), "{shown}");
    }
}

#[test]
fn a_missing_or_malformed_include_is_refused_where_it_stands() {
    check(&[MODERN], |gl| {
        let error = refusal(gl, joined("\n#include \"outer\"", &[("outer", "\n\n#include \"gone\"")]))?;
        assert_eq!((error.file(), error.line()), (Some("outer"), 3));
        assert!(matches!(error.problem(), IncludeProblem::Unavailable { path, .. } if &**path == "gone"));
        assert_eq!(error.to_string(), "line 3 of outer: cannot include \"gone\": it is not in the list");
        let cause = std::error::Error::source(&error).and_then(|source| source.downcast_ref::<Error>());
        assert!(matches!(cause, Some(Error::Other(own)) if own.to_string() == "it is not in the list"));

        for directive in ["#include", "#include tint", "#include \"\"", "#include \"a\" \"b\"", "#include <a\""] {
            assert_eq!(refusal(gl, joined(directive, &[]))?.problem(), &IncludeProblem::Malformed, "{directive}");
        }
        let unended = refusal(gl, joined("#include \"open\"\n*/", &[("open", "/* to the end")]))?;
        assert!(unended.to_string().contains("never ends"), "{unended}");

        let only_the_driver_knows =
            format!("#define IS(x) x\n#if IS(1)\n#include \"gone\"\n#endif\n{GREEN_TINT}\n{MAIN}");
        assert_error!(draw(gl, joined(&only_the_driver_knows, &[])?), Error::Compile(log) if log.raw().contains("gone"));
        Ok(())
    });
}

#[test]
fn a_cycle_is_refused_with_its_files() {
    check(&[MODERN], |gl| {
        let error = refusal(gl, joined("#include \"a\"", &[("a", "#include \"b\""), ("b", "\n#include \"a\"")]))?;
        let IncludeProblem::Cycle { files, .. } = error.problem() else { panic!("{error}") };
        assert_eq!(files.join(" "), "a b a");
        Ok(())
    });
}

#[test]
fn depth_and_size_are_limited() {
    // The file named N includes N - 1, as often as `copies` says.
    let nested = |levels: u32, copies: usize, innermost: String| {
        portable(&format!("#include \"{levels}\"\n{MAIN}")).include_with(|request| {
            let level: u32 = request.path().parse().unwrap();
            let include = format!("#include \"{}\"\n", level - 1);
            Ok(Source::new(if level == 1 { innermost.clone() } else { include.repeat(copies) }))
        })
    };
    check(&[MODERN], |gl| {
        assert_eq!(draw(gl, nested(64, 1, GREEN_TINT.into())?)?, GREEN);
        let too_deep = refusal(gl, nested(65, 1, GREEN_TINT.into()))?;
        assert!(matches!(too_deep.problem(), IncludeProblem::TooDeep { max: 64, .. }), "{too_deep}");
        let too_many = refusal(gl, nested(5000, 1, GREEN_TINT.into()))?;
        assert!(matches!(too_many.problem(), IncludeProblem::TooManyFiles { max: 4096, .. }), "{too_many}");
        // Forty short files would make a petabyte.
        let too_large = refusal(gl, nested(40, 2, " ".repeat(1 << 16)))?;
        assert!(matches!(too_large.problem(), IncludeProblem::TooLarge { .. }), "{too_large}");
        Ok(())
    });
}

#[test]
fn the_resolver_learns_who_asks_and_how() {
    let mut requests = Vec::new();
    let source = Source::new("#include \"near\"").name("main").include_with(|request| {
        requests.push((request.includer().map(str::to_owned), request.path().to_owned(), request.is_angled()));
        Ok(Source::new(if request.is_angled() { "" } else { "#include <far>" }).name("renamed"))
    });
    assert_eq!(source.unwrap().files().count(), 0);
    assert_eq!(requests, [(Some("main".into()), "near".into(), false), (Some("renamed".into()), "far".into(), true)]);
}

#[cfg(not(target_family = "wasm"))]
mod from_files {
    use std::fs;
    use std::path::Path;

    use super::*;

    fn write(folder: &Path, files: &[(&str, &str)]) {
        for (name, text) in files {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
    }

    #[test]
    fn a_path_is_relative_to_its_file_and_two_spellings_are_one_file() {
        let folder = tempfile::tempdir().unwrap();
        let main = format!("#include \"parts/a.glsl\"\n#include \"parts\\tint.glsl\"\n{MAIN}");
        let tint = format!("\u{feff}#pragma once\n{GREEN_TINT}");
        let files =
            [("main.frag", &*main), ("parts/a.glsl", "#include \"../parts/tint.glsl\""), ("parts/tint.glsl", &tint)];
        write(folder.path(), &files);
        check(&[MODERN], |gl| {
            let source = Source::from_file(folder.path().join("main.frag"))?.portable().include_files()?;
            let read: Vec<_> = source.files().collect();
            assert_eq!(read, files.map(|(name, _)| folder.path().join(name)));
            assert_eq!(draw(gl, source)?, GREEN);
            Ok(())
        });
    }

    #[test]
    fn quotation_marks_look_beside_the_file_first_and_brackets_last() {
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), &[("own/tint", GREEN_TINT), ("library/tint", "const vec4 TINT = vec4(0, 0, 1, 1);")]);
        check(&[MODERN], |gl| {
            for (operand, expected) in [("\"tint\"", GREEN), ("<tint>", BLUE)] {
                write(folder.path(), &[("own/main.frag", &format!("#include {operand}\n{MAIN}"))]);
                let source = Source::from_file(folder.path().join("own/main.frag"))?.portable();
                assert_eq!(draw(gl, source.include_files_from([folder.path().join("library")])?)?, expected);
            }
            Ok(())
        });
    }

    #[test]
    fn a_file_is_sought_in_each_folder_and_the_error_names_them_all() {
        let folder = tempfile::tempdir().unwrap();
        // Neither a folder with the file's name nor a file with the folder's name ends the search.
        write(folder.path(), &[("first/parts/tint/inner", ""), ("second/parts", ""), ("third/parts/tint", GREEN_TINT)]);
        let folders = ["missing", "first", "second", "third"].map(|name| folder.path().join(name));
        let source = portable(&format!("#include <parts/tint>\n{MAIN}"));
        check(&[MODERN], |gl| {
            assert_eq!(draw(gl, source.clone().include_files_from(&folders)?)?, GREEN);
            let message = draw(gl, source.include_files_from(&folders[..3])?).unwrap_err().to_string();
            for tried in &folders[..3] {
                assert!(message.contains(tried.to_str().unwrap()), "{message}");
            }
            Ok(())
        });
    }

    #[test]
    fn the_cache_notices_a_change_in_an_included_file() {
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), &[("main.frag", &format!("#include \"tint\"\n{MAIN}"))]);
        let cache = ProgramCache::new(folder.path().join("cache"));
        check(&[MODERN], |gl| {
            let mut outcomes = Vec::new();
            for (tint, expected) in [("0, 1, 0", GREEN), ("1, 0, 0", RED), ("0, 1, 0", GREEN)] {
                write(folder.path(), &[("tint", &format!("const vec4 TINT = vec4({tint}, 1);"))]);
                let fragment = Source::from_file(folder.path().join("main.frag"))?.portable().include_files()?;
                let builder = Program::builder(gl).source(Stage::Vertex, portable(COVER));
                let program = builder.source(Stage::Fragment, fragment).cache(&cache).build()?;
                assert_eq!(shade(&program, 1, |_| Ok(()))?, [expected]);
                outcomes.push(program.cache_outcome());
            }
            assert_eq!(outcomes[1], outcomes[0]);
            assert_eq!(outcomes[2] == CacheOutcome::Loaded, outcomes[0] == CacheOutcome::Stored);
            Ok(())
        });
    }
}
