//! Shows what this machine's OpenGL offers.

mod json;
mod self_test;
mod text;
mod why;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use gl_safe::{Capabilities, Context, Device, Emulation, Error, Feature};

/// Shows what this machine's OpenGL offers: the version, each feature with its provider or the reason that it is off,
/// the limits and the extensions.
///
/// GL_SAFE_BACKEND, GL_SAFE_API, GL_SAFE_EGL_LIBRARY and GL_SAFE_EMULATE choose the context, as for any program.
#[derive(Parser)]
#[command(
    name = "gl-info",
    version,
    after_help = "Exit status: 1 if a required feature is missing or the self-test fails, 2 for any other error."
)]
struct Options {
    /// Print one JSON object, or with --all an array of them
    #[arg(long, conflicts_with = "why")]
    json: bool,
    /// Report on every renderer, not only the default one
    #[arg(long)]
    all: bool,
    /// Pretend to be gl21, gl33, macos, gles2, gles3, rpi4, phone, webgl2 or webgl1; -NAME hides a feature or an extension
    #[arg(long, value_name = "PRESET,-NAME", allow_hyphen_values = true, value_parser = str::parse::<Emulation>)]
    emulate: Option<Emulation>,
    /// Explain why a command, an extension or a feature is there or not
    #[arg(long, value_name = "NAME")]
    why: Option<String>,
    /// Fail unless every one of these features is supported, and print nothing but what is missing
    #[arg(long, value_name = "FEATURE", num_args = 1.., value_delimiter = ',', value_parser = str::parse::<Feature>)]
    require: Vec<Feature>,
    #[command(flatten)]
    self_test: self_test::Options,
}

/// One renderer to report on.
struct Subject {
    capabilities: Capabilities,
    device: Option<Device>,
    display_mask: Option<u32>,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let (report, complaints, status) = match run(&options) {
        Ok((report, missing)) => (report, missing.concat(), u8::from(!missing.is_empty())),
        Err(error) => (String::new(), format!("gl-info: {error}\n"), 2),
    };
    // A reader that has seen enough, such as `head`, is no error. Neither is there anywhere to report a failure of this.
    let _ = io::stderr().write_all(complaints.as_bytes());
    match io::stdout().write_all(report.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let _ = writeln!(io::stderr(), "gl-info: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(status),
    }
}

/// The report, and a line for each required feature that is missing or each renderer that fails the self-test.
fn run(options: &Options) -> Result<(String, Vec<String>), Box<dyn std::error::Error>> {
    let builder =
        options.emulate.iter().fold(Context::builder(), |builder, emulation| builder.emulate(emulation.clone()));
    if options.self_test.is_wanted {
        return self_test::run(options, builder);
    }
    let subjects = if options.all {
        let subject = |it: &gl_safe::Renderer| Subject {
            capabilities: it.capabilities().clone(),
            device: Some(it.device().clone()),
            display_mask: it.display_mask(),
        };
        builder.renderers()?.iter().map(subject).collect()
    } else {
        vec![Subject { capabilities: builder.headless()?.capabilities().clone(), device: None, display_mask: None }]
    };
    let lacking = subjects
        .iter()
        .flat_map(|it| options.require.iter().filter_map(|feature| it.capabilities.require(*feature).err()));
    let missing = lacking.map(|unsupported| format!("gl-info: {unsupported}\n")).collect();

    let report = match &options.why {
        Some(name) => {
            let question = why::Question::new(name, &subjects)?;
            let open = |subject: &Subject| {
                subject.device.iter().fold(builder.clone(), |builder, device| builder.device(device)).headless()
            };
            subjects
                .iter()
                .map(|subject| question.answer(&open(subject)?))
                .collect::<Result<Vec<_>, Error>>()?
                .join("\n")
        }
        None if options.json && options.all => {
            format!("{:#}\n", subjects.iter().map(json::report).collect::<serde_json::Value>())
        }
        None if options.json => subjects.iter().map(|subject| format!("{:#}\n", json::report(subject))).collect(),
        None if options.require.is_empty() => subjects.iter().map(text::report).collect::<Vec<_>>().join("\n"),
        None => String::new(),
    };
    Ok((report, missing))
}
