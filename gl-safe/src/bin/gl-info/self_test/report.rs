//! The results of one renderer, as a table or as JSON.

use gl_safe::Feature;
use serde_json::{Map, Value, json};

use super::checks::{Outcome, Status};
use super::message::Header;

/// Each word that `Row::result` can give, in the order of the summary.
const RESULTS: [&str; 7] = ["ok", "called", "wrong", "crashed", "hung", "not run", "unclaimed"];

/// The fields of the header, with their titles in the table.
const TITLES: [(&str, &str); 9] = [
    ("vendor", "vendor"),
    ("renderer", "renderer"),
    ("version_string", "version"),
    ("context", "context"),
    ("backend", "back end"),
    ("device", "device"),
    ("emulation", "emulation"),
    ("system", "system"),
    ("gl_safe", "gl-safe"),
];

/// What became of one feature's check.
#[derive(Clone)]
pub enum Row {
    Finished(Outcome),
    Crashed(String),
    Hung(String),
}

impl Row {
    fn result(&self) -> &'static str {
        match self {
            Self::Finished(outcome) => match outcome.status {
                Status::Ok => "ok",
                Status::Called => "called",
                Status::Wrong => "wrong",
                Status::NotRun => "not run",
                Status::Unclaimed => "unclaimed",
            },
            Self::Crashed(_) => "crashed",
            Self::Hung(_) => "hung",
        }
    }

    fn detail(&self) -> &str {
        match self {
            Self::Finished(Outcome { detail, .. }) | Self::Crashed(detail) | Self::Hung(detail) => detail,
        }
    }

    fn has_failed(&self) -> bool {
        !matches!(self, Self::Finished(outcome) if outcome.status != Status::Wrong)
    }
}

pub struct Report {
    pub header: Header,
    /// One for each of `Feature::all`, in its order.
    pub rows: Vec<Row>,
}

impl Report {
    fn named_rows(&self) -> impl Iterator<Item = (&'static str, &Row)> {
        Feature::all().map(|feature| feature.name().unwrap_or_default()).zip(&self.rows)
    }

    fn count(&self, result: &str) -> usize {
        self.rows.iter().filter(|row| row.result() == result).count()
    }

    fn field(&self, name: &str) -> String {
        let text = self.header.get(name).and_then(Value::as_str).filter(|text| !text.is_empty());
        one_line(text.unwrap_or("none"))
    }

    /// A line that names the features which failed, if any did.
    pub fn complaint(&self) -> Option<String> {
        let failed: Vec<_> = self.named_rows().filter(|(_, row)| row.has_failed()).map(|(name, _)| name).collect();
        (!failed.is_empty()).then(|| format!("gl-info: {} failed: {}\n", self.field("renderer"), failed.join(", ")))
    }

    pub fn table(&self) -> String {
        let mut lines = Vec::new();
        // Only `--all` chooses a device.
        let titles = TITLES.iter().filter(|(name, _)| self.header.get(*name).is_some_and(Value::is_string));
        for (name, title) in titles {
            lines.push(format!("{title:<11}{}", self.field(name)));
        }
        lines.push(String::new());
        for (name, row) in self.named_rows() {
            let result = if row.has_failed() { row.result().to_uppercase() } else { row.result().to_owned() };
            let line = format!("{name:<28}{result:<11}{}", one_line(row.detail()));
            lines.push(line.trim_end().to_owned());
        }
        lines.push(String::new());
        lines.push(RESULTS.map(|result| format!("{} {result}", self.count(result))).join(", "));
        lines.join("\n") + "\n"
    }

    pub fn json(&self) -> Value {
        let mut features = Map::new();
        for (name, row) in self.named_rows() {
            let detail = Some(row.detail()).filter(|detail| !detail.is_empty());
            features.insert(name.to_owned(), json!({ "result": row.result(), "detail": detail }));
        }
        let counts: Map<_, _> = RESULTS.iter().map(|result| (result.to_string(), self.count(result).into())).collect();
        let mut report = self.header.clone();
        report.insert("passed".to_owned(), self.complaint().is_none().into());
        report.insert("counts".to_owned(), counts.into());
        report.insert("features".to_owned(), features.into());
        report.into()
    }
}

/// A compiler's log has several lines, and no text of a driver may steer the terminal.
fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
