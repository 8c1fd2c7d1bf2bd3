//! The rendering tests in a browser. `harness.js` runs them, and this gathers what it and the console say.

use std::collections::HashMap;
use std::sync::mpsc;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use super::browser::{Browser, Session};
use super::server::{self, Event, Server, Site};

/// What the harness and `tests/support/browser.rs` write to the console.
const STARTED: &str = "harness: started ";
const ALLOWS_WARNINGS: &str = "harness: allows warnings";
const DEMANDS_WARNING: &str = "harness: demands a warning";
const FINISHED: &str = "harness: finished";

/// The newest version that the page is to have.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum WebGl {
    #[value(name = "2")]
    Two = 2,
    #[value(name = "1")]
    One = 1,
}

/// What the console showed while one test ran.
#[derive(Default)]
struct Console {
    warnings: Vec<String>,
    allows_warnings: bool,
    demands_warning: bool,
}

impl Console {
    fn fault(&self) -> Option<String> {
        match (self.warnings.is_empty(), self.demands_warning) {
            (true, true) => Some("its warning was not seen, so no other would be".to_owned()),
            (false, false) if !self.allows_warnings => Some(format!("the console has:\n{}", self.warnings.join("\n"))),
            _ => None,
        }
    }
}

/// The console, which reaches us by another way than the results do.
#[derive(Default)]
struct Consoles {
    by_test: HashMap<String, Console>,
    /// It is empty before the first test.
    running: String,
    is_finished: bool,
}

impl Consoles {
    fn add(&mut self, line: String) {
        if let Some(test) = line.strip_prefix(STARTED) {
            test.clone_into(&mut self.running);
            return;
        }
        let console = self.by_test.entry(self.running.clone()).or_default();
        match &*line {
            ALLOWS_WARNINGS => console.allows_warnings = true,
            DEMANDS_WARNING => console.demands_warning = true,
            FINISHED => self.is_finished = true,
            _ if console.warnings.contains(&line) => {}
            _ => console.warnings.push(line),
        }
    }
}

struct Outcome {
    test: String,
    failure: Option<String>,
}

/// Prints what `cargo test` would, and says whether all passed.
pub fn run(site: &Site, browser: Browser, webgl: WebGl, filters: &[String]) -> Result<bool> {
    let start = Instant::now();
    let number = webgl as u8;
    let settings = json!({
        "filters": filters,
        "hasWebGl2": webgl == WebGl::Two,
        "GL_TEST_EXPECT": format!("WebGL: WebGL {number}.0"),
        "GL_TEST_DRIVER": (browser == Browser::Chromium).then(|| format!("chromium{number}")),
    });
    let (events, received) = mpsc::channel();
    let server = Server::start(site.clone().with_file("/settings.json", settings.to_string()), 0, events.clone())?;
    let _session = Session::open(browser, &format!("{}/", server.origin()), events)?;
    println!("\nrunning the rendering tests on WebGL {number} in {}", browser.name());

    let mut consoles = Consoles { is_finished: browser != Browser::Chromium, ..Consoles::default() };
    let mut outcomes = Vec::new();
    let mut filtered_out = None;
    while filtered_out.is_none() || !consoles.is_finished {
        match server::next(&received).with_context(|| format!("the last test to start was {:?}", consoles.running))? {
            Event::Console(line) => consoles.add(line),
            Event::Report(report) => match (text(&report["test"]), text(&report["failure"])) {
                (Some(test), failure) => outcomes.push(Outcome { test, failure }),
                (None, Some(failure)) => bail!("the page could not run the tests: {failure}"),
                (None, None) => filtered_out = report["filteredOut"].as_u64(),
            },
        }
    }
    if let Some(fault) = consoles.by_test.get("").and_then(Console::fault) {
        bail!("before the first test, {fault}");
    }
    for Outcome { test, failure } in &mut outcomes {
        let faults: Vec<_> =
            failure.take().into_iter().chain(consoles.by_test.get(test).and_then(Console::fault)).collect();
        *failure = (!faults.is_empty()).then(|| faults.join("\n"));
    }
    Ok(print(&outcomes, filtered_out.unwrap_or(0), start))
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn print(outcomes: &[Outcome], filtered_out: u64, start: Instant) -> bool {
    let verdict = |is_good| if is_good { "ok" } else { "FAILED" };
    for Outcome { test, failure } in outcomes {
        println!("test {test} ... {}", verdict(failure.is_none()));
    }
    let failures: Vec<_> = outcomes.iter().filter_map(|it| Some((&it.test, it.failure.as_ref()?))).collect();
    for (test, failure) in &failures {
        println!("\n---- {test} ----\n{failure}");
    }
    let passed = outcomes.len() - failures.len();
    let has_passed = failures.is_empty() && passed > 0;
    println!(
        "\ntest result: {}. {passed} passed; {} failed; 0 ignored; 0 measured; {filtered_out} filtered out; finished in {:.2}s\n",
        verdict(has_passed),
        failures.len(),
        start.elapsed().as_secs_f32()
    );
    has_passed
}
