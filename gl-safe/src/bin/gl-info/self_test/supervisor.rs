//! Starts workers until every feature has a row, whatever the driver does to them.

use std::error::Error;
use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

use gl_safe::Feature;

use super::checks::{Outcome, Status};
use super::message::{Header, Message};
use super::report::{Report, Row};

/// How long a worker may take to go once it has nothing more to say.
const EXIT_TIME: Duration = Duration::from_secs(2);

/// Tests the default renderer, or the one with this index.
pub fn run(renderer: Option<usize>, timeout: Duration) -> Result<Report, Box<dyn Error>> {
    let row_count = Feature::all().len();
    let mut rows = Vec::new();
    let mut worker = Worker::start(renderer, 0, timeout)?;
    let header = worker.header().map_err(|reason| format!("the self-test got no context: {reason}"))?;
    worker.collect(&mut rows, row_count);
    drop(worker);

    while rows.len() < row_count {
        let mut worker = Worker::start(renderer, rows.len(), timeout)?;
        match worker.header() {
            Ok(_) => worker.collect(&mut rows, row_count),
            // The fault that ended the last worker is in its row already, and has taken the driver with it.
            Err(reason) => {
                let outcome = Outcome::new(Status::NotRun, format!("the driver gives no more contexts: {reason}"));
                rows.resize(row_count, Row::Finished(outcome));
            }
        }
    }
    Ok(Report { header, rows })
}

struct Worker {
    process: Child,
    messages: Receiver<Message>,
    timeout: Duration,
}

impl Worker {
    fn start(renderer: Option<usize>, first_row: usize, timeout: Duration) -> io::Result<Self> {
        // With our own arguments and environment, it chooses the context that we were asked for.
        let mut process = Command::new(env::current_exe()?)
            .arg(format!("--worker-row={first_row}"))
            .args(renderer.map(|index| format!("--worker-renderer={index}")))
            .args(env::args_os().skip(1))
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .spawn()?;
        let output = process.stdout.take().expect("the output is piped");
        let (sender, messages) = mpsc::channel();
        // A pipe cannot be read with a timeout, and a channel can.
        thread::spawn(move || {
            let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
            let mut parsed = lines.filter_map(|line| Message::parse(&String::from_utf8_lossy(&line)));
            parsed.try_for_each(|message| sender.send(message))
        });
        Ok(Self { process, messages, timeout })
    }

    /// Waits until the worker has a context, or says why it has none.
    fn header(&mut self) -> Result<Header, String> {
        match self.messages.recv_timeout(self.timeout) {
            Ok(Message::Ready(header)) => Ok(header),
            Err(RecvTimeoutError::Timeout) => Err(self.silence()),
            _ => Err(describe(self.wait())),
        }
    }

    /// Adds rows until all are there or the worker ends. That is at least one, so the run always gets further.
    fn collect(&mut self, rows: &mut Vec<Row>, row_count: usize) {
        let first_row = rows.len();
        while rows.len() < row_count {
            match self.messages.recv_timeout(self.timeout) {
                Ok(Message::Row(outcome)) => rows.push(Row::Finished(outcome)),
                Err(RecvTimeoutError::Timeout) => return rows.push(Row::Hung(self.silence())),
                _ => {
                    let status = self.wait();
                    // A worker that lost its context leaves after that row, and the next is not to blame.
                    let has_retired = rows.len() > first_row && status.is_some_and(|status| status.success());
                    if !has_retired {
                        rows.push(Row::Crashed(describe(status)));
                    }
                    return;
                }
            }
        }
        // Drivers write their caches as a process ends.
        self.wait();
    }

    fn silence(&self) -> String {
        format!("no answer in {} s", self.timeout.as_secs())
    }

    /// Gives up after a while, since a process that is stuck in the kernel's driver outlives even a kill.
    fn wait(&mut self) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            match self.process.try_wait() {
                Ok(None) if start.elapsed() < EXIT_TIME => thread::sleep(Duration::from_millis(5)),
                status => return status.ok().flatten(),
            }
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if self.process.kill().is_ok() {
            self.wait();
        }
    }
}

fn describe(status: Option<ExitStatus>) -> String {
    match status {
        Some(status) => format!("the process ended with {status}"),
        None => "the process closed its output".to_owned(),
    }
}
