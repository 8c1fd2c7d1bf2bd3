//! `cargo xtask web`

mod browser;
mod build;
mod server;
mod suite;

use std::sync::mpsc;

use anyhow::{Result, ensure};
use clap::Args;

use crate::packages;
use browser::{Browser, Session};
use build::Builder;
use server::{Event, Server, Site};
use suite::WebGl;

/// The triangle's module must stay below this many bytes, after gzip. That catches code which links the whole registry.
const LARGEST_TRIANGLE: usize = 190_000;

#[derive(Args)]
pub struct Options {
    /// Build the page of the examples into target/web/page, and serve it on this port of this machine
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "8080", conflicts_with_all = ["bench", "tests"])]
    serve: Option<u16>,
    /// Measure a draw, and the size of a module, against glow
    #[arg(long, conflicts_with = "tests")]
    bench: bool,
    /// The browser to run in
    #[arg(long, default_value = "chromium")]
    browser: Browser,
    /// Only this version of WebGL
    #[arg(long, value_name = "VERSION")]
    webgl: Option<WebGl>,
    /// Only the tests whose name contains one of these
    tests: Vec<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let builder = Builder::new()?;
    if let Some(port) = options.serve {
        return serve(&builder, port);
    }
    packages::ensure(&options.browser.needs())?;
    if options.bench { bench(&builder, options.browser) } else { test(&builder, options) }
}

fn serve(builder: &Builder, port: u16) -> Result<()> {
    let page = builder.page()?;
    let server = Server::start(Site::default().with("", &page)?, port, mpsc::channel().0)?;
    println!("The page is in {}. Open {}/ to see it, and press Ctrl+C to stop.", page.display(), server.origin());
    loop {
        std::thread::park();
    }
}

fn test(builder: &Builder, options: &Options) -> Result<()> {
    let is_whole = options.tests.is_empty();
    if is_whole {
        builder.lint()?;
    }
    let site = Site::default()
        .with("", &builder.suite()?)?
        .with("page/", &builder.page()?)?
        .with("tutorial/", &builder.tutorial()?)?;
    let mut has_passed = true;
    for webgl in [WebGl::Two, WebGl::One].into_iter().filter(|webgl| options.webgl.is_none_or(|only| only == *webgl)) {
        has_passed &= suite::run(&site, options.browser, webgl, &options.tests)?;
    }
    ensure!(has_passed, "the tests in the browser failed");
    if is_whole {
        let size = builder.compressed_size("gl-web-examples", "web_triangle")?;
        println!("The triangle's module has {size} bytes after gzip.");
        ensure!(size < LARGEST_TRIANGLE, "it must have fewer than {LARGEST_TRIANGLE}");
    }
    Ok(())
}

fn bench(builder: &Builder, browser: Browser) -> Result<()> {
    let (events, received) = mpsc::channel();
    let server = Server::start(Site::default().with("", &builder.benchmark()?)?, 0, events.clone())?;
    let session = Session::open(browser, &format!("{}/", server.origin()), events)?;
    let report = loop {
        match server::next(&received)? {
            Event::Report(report) => break report,
            Event::Console(line) => eprintln!("{line}"),
        }
    };
    drop(session);
    println!("{}", report["text"].as_str().unwrap_or_default());
    ensure!(report["isComplete"] == true, "the benchmark failed");
    let ours = builder.compressed_size("gl-web-examples", "web_triangle")?;
    let glows = builder.compressed_size("gl-web-benches", "glow_triangle")?;
    println!("After gzip, the triangle's module has {ours} bytes with gl-safe, and {glows} with glow.");
    Ok(())
}
