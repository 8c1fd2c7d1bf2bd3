//! `--self-test`: whether each feature that a context claims gives the right result.
//!
//! The checks run in a worker, which is this program again, so that a driver's crash or hang costs only one row.

mod checks;
mod message;
mod report;
mod supervisor;
mod worker;

use std::error::Error;
use std::time::Duration;

use gl_safe::ContextBuilder;

/// The options that only the self-test has.
#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// Draw or compute a known result with each feature that the context claims
    #[arg(long = "self-test", id = "self_test", conflicts_with_all = ["why", "require"])]
    pub is_wanted: bool,
    /// Count a check of the self-test as hung after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 30, requires = "self_test")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    check_timeout: u32,
    /// Be the worker, and start at this row
    #[arg(long, hide = true, requires = "self_test")]
    worker_row: Option<usize>,
    /// As the worker, use the renderer with this index
    #[arg(long, hide = true, requires = "worker_row")]
    worker_renderer: Option<usize>,
}

/// The report, and a line for each renderer that failed.
pub fn run(options: &crate::Options, builder: ContextBuilder) -> Result<(String, Vec<String>), Box<dyn Error>> {
    let own = &options.self_test;
    if let Some(first_row) = own.worker_row {
        worker::run(builder, own.worker_renderer, first_row)?;
        return Ok(Default::default());
    }
    let timeout = Duration::from_secs(own.check_timeout.into());
    let renderers = if options.all { (0..builder.renderers()?.len()).map(Some).collect() } else { vec![None] };
    let reports = renderers.into_iter().map(|renderer| supervisor::run(renderer, timeout));
    let reports = reports.collect::<Result<Vec<_>, _>>()?;

    let text = if options.json && options.all {
        format!("{:#}\n", reports.iter().map(report::Report::json).collect::<serde_json::Value>())
    } else if options.json {
        reports.iter().map(|report| format!("{:#}\n", report.json())).collect()
    } else {
        reports.iter().map(report::Report::table).collect::<Vec<_>>().join("\n")
    };
    Ok((text, reports.iter().filter_map(report::Report::complaint).collect()))
}
