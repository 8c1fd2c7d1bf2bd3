//! Opening a page in a browser that has no window, and listening to its console.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;
use std::{env, fs};

use anyhow::{Context, Result};
use clap::ValueEnum;
use tempfile::TempDir;

use super::server::Event;
use crate::packages::{self, Need};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Browser {
    /// On SwiftShader. GL_WEB_BROWSER names another program than `chromium`
    Chromium,
    /// On the system's driver, and so it needs a display. Its console is not watched
    Firefox,
}

const CHROMIUM_FLAGS: &[&str] = &[
    "--headless",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--enable-logging=stderr",
    // For the test that dropped objects are collected.
    "--js-flags=--expose-gc",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    // No name is looked up, so that the browser can reach nothing but our server.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const FIREFOX_PREFERENCES: &[(&str, &str)] = &[
    ("webgl.force-enabled", "true"),
    ("network.dns.disabled", "true"),
    ("network.captive-portal-service.enabled", "false"),
    ("network.connectivity-service.enabled", "false"),
    ("datareporting.policy.dataSubmissionEnabled", "false"),
    ("browser.shell.checkDefaultBrowser", "false"),
    ("browser.aboutwelcome.enabled", "false"),
];

impl Browser {
    pub fn name(self) -> &'static str {
        match self {
            Self::Chromium => "chromium",
            Self::Firefox => "firefox",
        }
    }

    pub fn needs(self) -> Vec<Need> {
        match self {
            _ if env::var_os("GL_WEB_BROWSER").is_some() => Vec::new(),
            Self::Chromium => vec![packages::CHROMIUM],
            Self::Firefox => {
                vec![packages::DRIVER, Need { what: "Firefox", debian: &["firefox-esr"], elsewhere: "Firefox" }]
            }
        }
    }

    fn command(self, profile: &Path) -> Result<Command> {
        let mut command = Command::new(env::var_os("GL_WEB_BROWSER").unwrap_or_else(|| self.name().into()));
        if self == Self::Firefox {
            let lines: Vec<_> =
                FIREFOX_PREFERENCES.iter().map(|(name, value)| format!("user_pref({name:?}, {value});")).collect();
            fs::write(profile.join("user.js"), lines.join("\n"))?;
            command.args(["--no-remote", "--profile"]).arg(profile);
            return Ok(command);
        }
        command.args(CHROMIUM_FLAGS).arg(format!("--user-data-dir={}", profile.display()));
        // Its sandbox does not start for root, as which containers run.
        command.args(packages::is_root().then_some("--no-sandbox"));
        Ok(command)
    }
}

/// A browser with one page. It ends when this is dropped.
pub struct Session {
    process: Child,
    _profile: TempDir,
}

impl Session {
    pub fn open(browser: Browser, address: &str, events: Sender<Event>) -> Result<Self> {
        let profile = tempfile::tempdir()?;
        let mut command = browser.command(profile.path())?;
        command.arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut process = command.spawn().with_context(|| format!("cannot start {}", browser.name()))?;
        let log = BufReader::new(process.stderr.take().context("the browser has no log")?);
        std::thread::spawn(move || {
            let lines = log.split(b'\n').map_while(Result::ok);
            let mut messages = lines.filter_map(|line| console_message(&String::from_utf8_lossy(&line)));
            messages.try_for_each(|message| events.send(Event::Console(message)))
        });
        Ok(Self { process, _profile: profile })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // Its other processes end when they lose this one.
        drop(self.process.kill().and_then(|()| self.process.wait()));
    }
}

/// Chromium logs `[…:INFO:CONSOLE:3] "message", source: …`.
fn console_message(line: &str) -> Option<String> {
    let (prefix, rest) = line.split_once("] \"")?;
    let message = rest.rsplit_once("\", source: ").map_or(rest, |(message, _)| message);
    prefix.contains(":CONSOLE").then(|| message.to_owned())
}
