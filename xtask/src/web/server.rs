//! A server of some files, for this machine alone, which also takes what a page reports.

use std::collections::HashMap;
use std::fs;
use std::net::Ipv4Addr;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use tiny_http::{Header, Method, Request, Response};

/// A page that says nothing for this long has hung.
const PATIENCE: Duration = Duration::from_secs(240);

pub enum Event {
    /// What the page has posted.
    Report(serde_json::Value),
    /// A line of the browser's console.
    Console(String),
}

pub fn next(events: &Receiver<Event>) -> Result<Event> {
    events.recv_timeout(PATIENCE).context("the browser has stopped answering")
}

/// The files, by the path of their address. Nothing else can be reached.
#[derive(Clone, Default)]
pub struct Site(HashMap<String, Arc<[u8]>>);

impl Site {
    /// Adds the files of a folder, under a prefix that is empty or ends in a slash.
    pub fn with(mut self, prefix: &str, folder: &Path) -> Result<Self> {
        for file in fs::read_dir(folder)? {
            let file = file?;
            self.0.insert(format!("/{prefix}{}", file.file_name().to_string_lossy()), fs::read(file.path())?.into());
        }
        Ok(self)
    }

    pub fn with_file(mut self, path: &str, text: String) -> Self {
        self.0.insert(path.to_owned(), text.into_bytes().into());
        self
    }

    fn answer(&self, mut request: Request, events: &Sender<Event>) -> Result<()> {
        if *request.method() == Method::Post {
            events.send(Event::Report(serde_json::from_reader(request.as_reader())?))?;
            return Ok(request.respond(Response::empty(204))?);
        }
        let mut path = request.url().split('?').next().unwrap_or_default().to_owned();
        if path.ends_with('/') {
            path += "index.html";
        }
        let Some(bytes) = self.0.get(&path) else { return Ok(request.respond(Response::empty(404))?) };
        let media_type = match path.rsplit('.').next() {
            Some("wasm") => "application/wasm",
            Some("js") => "text/javascript",
            _ => "text/html; charset=utf-8",
        };
        // The last two give a page the precise clock.
        let headers = [
            ("Content-Type", media_type),
            ("Cross-Origin-Opener-Policy", "same-origin"),
            ("Cross-Origin-Embedder-Policy", "require-corp"),
        ];
        let headers = headers.into_iter().filter_map(|(name, value)| Header::from_bytes(name, value).ok());
        Ok(request.respond(headers.fold(Response::from_data(&**bytes), Response::with_header))?)
    }
}

/// It stops when it is dropped.
pub struct Server(Arc<tiny_http::Server>);

impl Server {
    /// Port 0 is any that is free.
    pub fn start(site: Site, port: u16, events: Sender<Event>) -> Result<Self> {
        let server = tiny_http::Server::http((Ipv4Addr::LOCALHOST, port));
        let server = Arc::new(server.map_err(|error| anyhow!("cannot serve on port {port}: {error}"))?);
        let listener = Arc::clone(&server);
        // A browser may hang up on any request.
        std::thread::spawn(move || {
            listener.incoming_requests().for_each(|request| drop(site.answer(request, &events)))
        });
        Ok(Self(server))
    }

    pub fn origin(&self) -> String {
        format!("http://{}", self.0.server_addr())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.0.unblock();
    }
}
