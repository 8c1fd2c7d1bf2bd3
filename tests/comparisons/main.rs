//! Comparisons with references: their settings, blessing, and the report. `tests/study` measures `across_drivers`.

mod accepting;
mod across_drivers;
mod blessing;
mod floats;
mod folder;
#[cfg(all(feature = "full-suite", target_os = "linux"))]
mod in_chromium;
mod reports;
mod settings;
#[path = "../support/mod.rs"]
mod support;
