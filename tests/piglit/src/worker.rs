//! Running tests through gl-safe.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use anyhow::Result;
use gl_safe::{Api, Context, Error, Profile};

use crate::script::{Flavor, Script};
use crate::session::Session;

/// A reason for a miss that is not an error of the library.
#[derive(Debug)]
pub struct Miss {
    pub cause: String,
    pub details: String,
}

impl Miss {
    pub fn unknown(what: &str) -> anyhow::Error {
        Self { cause: "this runner lacks a command".into(), details: what.into() }.into()
    }

    pub fn wrong(details: String) -> anyhow::Error {
        Self { cause: "a probe failed".into(), details }.into()
    }
}

impl std::fmt::Display for Miss {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", self.cause, self.details)
    }
}

impl std::error::Error for Miss {}

pub fn run_all(files: &[PathBuf]) {
    let mut contexts = HashMap::new();
    for file in files {
        match run(file, &mut contexts) {
            Ok(()) => println!("verdict: pass"),
            Err(error) => {
                let details: String =
                    format!("{error:#}").split_whitespace().collect::<Vec<_>>().join(" ").chars().take(300).collect();
                println!("verdict: {}\t{details}", cause_of(&error));
            }
        }
    }
}

fn run(file: &Path, contexts: &mut HashMap<Flavor, Context>) -> Result<()> {
    let script = Script::read(file)?;
    let gl = match contexts.entry(script.flavor()) {
        Entry::Occupied(known) => known.into_mut(),
        Entry::Vacant(place) => place.insert(context(script.flavor())?),
    };
    Session::run(gl, &script)
}

fn context(flavor: Flavor) -> Result<Context, Error> {
    let builder = Context::builder();
    match flavor {
        Flavor::Compatibility => builder.api(Api::Gl).profile(Profile::Compatibility).headless(),
        Flavor::Core => builder.api(Api::Gl).profile(Profile::Core).headless(),
        Flavor::Es2 | Flavor::Es3 => builder.api(Api::Gles).headless(),
    }
}

fn cause_of(error: &anyhow::Error) -> String {
    if let Some(miss) = error.downcast_ref::<Miss>() {
        return miss.cause.clone();
    }
    match error.downcast_ref::<Error>() {
        Some(Error::Invalid { rule, .. } | Error::InvalidSource { rule, .. }) => {
            format!("gl-safe refuses it by Rule::{rule:?}")
        }
        Some(Error::Compile(_) | Error::Link(_)) => "it does not compile or link".into(),
        Some(Error::Driver { .. }) => "the driver raised an error".into(),
        Some(_) => "gl-safe gives another error".into(),
        None => "this runner cannot follow the script".into(),
    }
}
