//! The format of the small files that test programs leave for each other: a line of `key=value` for each field.
//!
//! It is not JSON, since linking `serde_json` adds comparisons to the primitive types. A user's `assert_eq!(bytes, [])`
//! would then no longer compile.

use std::fmt;

/// A key may come several times.
#[derive(Default)]
pub(super) struct Fields(Vec<(String, String)>);

impl Fields {
    /// A line that is no field is left out.
    pub fn parse(bytes: &[u8]) -> Self {
        let text = String::from_utf8_lossy(bytes);
        let fields = text.lines().filter_map(|line| line.split_once('='));
        Self(fields.map(|(key, value)| (key.to_owned(), unescape(value))).collect())
    }

    pub fn add(&mut self, key: &str, value: &str) {
        self.0.push((key.to_owned(), value.to_owned()));
    }

    pub fn first(&self, key: &str) -> Option<&str> {
        self.all(key).next()
    }

    pub fn all<'a>(&'a self, key: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(found, _)| found == key).map(|(_, value)| value.as_str())
    }
}

impl fmt::Display for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(key, value)| writeln!(f, "{key}={}", escape(value)))
    }
}

fn escape(value: &str) -> String {
    value.replace('%', "%25").replace('\n', "%0A").replace('\r', "%0D")
}

fn unescape(value: &str) -> String {
    value.replace("%0D", "\r").replace("%0A", "\n").replace("%25", "%")
}

#[test]
fn any_text_stays_one_value() {
    let value = "a=b\r\nname=%0A %25 é\r";
    let mut fields = Fields::default();
    fields.add("name", value);
    assert_eq!(Fields::parse(fields.to_string().as_bytes()).all("name").collect::<Vec<_>>(), [value]);
}
