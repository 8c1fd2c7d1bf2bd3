//! What a worker tells its supervisor, one line at a time.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::checks::{Outcome, Status};

/// Drivers print to the same stream, so our lines are marked.
const MARK: &str = "gl-info worker: ";

const STATUSES: [Status; 5] = [Status::Ok, Status::Called, Status::Wrong, Status::NotRun, Status::Unclaimed];

/// What a report says of its context.
pub type Header = Map<String, Value>;

pub enum Message {
    /// The worker has a context. This comes first.
    Ready(Header),
    /// The next feature has been checked.
    Row(Outcome),
}

impl Message {
    pub fn send(&self) -> io::Result<()> {
        let value = match self {
            Self::Ready(header) => json!({ "header": header }),
            Self::Row(outcome) => json!({ "status": format!("{:?}", outcome.status), "detail": outcome.detail }),
        };
        let mut output = io::stdout().lock();
        output.write_all(format!("{MARK}{value}\n").as_bytes())?;
        output.flush()
    }

    /// Gives `None` for a line that is not ours.
    pub fn parse(line: &str) -> Option<Self> {
        // What a driver printed before it need not have ended its line.
        let (_, text) = line.split_once(MARK)?;
        let value: Value = serde_json::from_str(text).ok()?;
        if let Some(header) = value["header"].as_object() {
            return Some(Self::Ready(header.clone()));
        }
        let status = STATUSES.into_iter().find(|status| value["status"] == format!("{status:?}"))?;
        Some(Self::Row(Outcome::new(status, value["detail"].as_str()?)))
    }
}
