//! Looks after the references of image tests.
#![forbid(unsafe_code)]

use std::env;
use std::error::Error;
use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::{Parser, Subcommand, ValueEnum};
use gl_safe::testing::{self, AcceptFor, ReportedFailure};

type Outcome = Result<ExitCode, Box<dyn Error>>;

/// Looks after the references of image tests.
#[derive(Parser)]
#[command(name = "gl-images", version, after_help = "Exit status: 1 if a reference is unused, 2 for any error.")]
struct Options {
    /// The report's folder [default: GL_SAFE_REPORT_DIR, or else the nearest target/gl-safe-report]
    #[arg(long, value_name = "DIR", global = true)]
    report: Option<PathBuf>,
    #[command(subcommand)]
    task: Task,
}

#[derive(Subcommand)]
enum Task {
    /// List the failures in the report
    List,
    /// Make the images of some failures their references, without running the tests again
    Accept {
        /// Each is a failure's id, a test's whole name, or a reference's file name
        #[arg(required_unless_present = "all")]
        failures: Vec<String>,
        /// Accept every failure
        #[arg(long, conflicts_with = "failures")]
        all: bool,
        /// Write a variant such as sky@gles2.png, and leave the common reference as it is
        #[arg(long = "for", value_name = "WHAT")]
        only_for: Option<Variant>,
    },
    /// Run the tests, and list the pictures in some folders that no test compared with. It deletes nothing
    Unused {
        /// The folders of the references
        #[arg(required = true)]
        folders: Vec<PathBuf>,
        /// The command that runs all tests
        #[arg(last = true, default_values = ["cargo", "test"])]
        command: Vec<OsString>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Variant {
    Preset,
    Renderer,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let report = options.report.unwrap_or_else(default_report);
    let outcome = match options.task {
        Task::List => list(&report),
        Task::Accept { failures, only_for, .. } => accept(&report, &failures, only_for),
        Task::Unused { folders, command } => unused(&folders, &command),
    };
    outcome.unwrap_or_else(|error| {
        // A reader that has seen enough, such as `head`, is no error.
        if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        eprintln!("gl-images: {error}");
        ExitCode::from(2)
    })
}

fn default_report() -> PathBuf {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if let Some(folder) = variable("GL_SAFE_REPORT_DIR") {
        return folder;
    }
    let in_target = variable("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()).join("gl-safe-report");
    let here = env::current_dir().unwrap_or_default();
    here.ancestors().map(|folder| folder.join(&in_target)).find(|folder| folder.is_dir()).unwrap_or(in_target)
}

fn list(report: &Path) -> Outcome {
    let failures = testing::reported_failures(report)?;
    let mut out = io::stdout().lock();
    if failures.is_empty() {
        writeln!(out, "{} has no failures.", report.display())?;
    }
    for failure in failures {
        writeln!(out, "{}", failure.id())?;
        writeln!(out, "  test:      {}", failure.name().escape_debug())?;
        writeln!(out, "  renderer:  {}", failure.renderer())?;
        writeln!(out, "  reference: {}", failure.reference().display())?;
        writeln!(out, "  {}", failure.summary())?;
    }
    Ok(ExitCode::SUCCESS)
}

/// With no names, it accepts all.
fn accept(report: &Path, names: &[String], only_for: Option<Variant>) -> Outcome {
    let is_named = |failure: &ReportedFailure, name: &str| {
        failure.id() == name || failure.name() == name || failure.reference().ends_with(name) && !name.is_empty()
    };
    let mut failures = testing::reported_failures(report)?;
    if let Some(unknown) = names.iter().find(|name| !failures.iter().any(|failure| is_named(failure, name))) {
        return Err(format!("{} has no failure {unknown:?}; `gl-images list` shows them", report.display()).into());
    }
    failures.retain(|failure| names.is_empty() || names.iter().any(|name| is_named(failure, name)));
    let scope = match only_for {
        None => AcceptFor::All,
        Some(Variant::Preset) => AcceptFor::Preset,
        Some(Variant::Renderer) => AcceptFor::Renderer,
    };
    for path in testing::accept(&failures, scope)? {
        writeln!(io::stdout(), "Wrote {}", path.display())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn unused(folders: &[PathBuf], command: &[OsString]) -> Outcome {
    let (program, arguments) = command.split_first().ok_or("the command is empty")?;
    let log = tempfile::NamedTempFile::new()?.into_temp_path();
    // The standard output is for the list alone.
    let status = Command::new(program).args(arguments).env("GL_SAFE_USED_LOG", &log).stdout(io::stderr()).status();
    let status = status.map_err(|error| format!("cannot start {}: {error}", program.display()))?;
    if !status.success() {
        return Err(format!("the tests failed ({status}), and so may not have reached every reference").into());
    }
    let mut status = ExitCode::SUCCESS;
    for folder in folders {
        for path in testing::unused_references(folder, &log)? {
            writeln!(io::stdout(), "{}", path.display())?;
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
