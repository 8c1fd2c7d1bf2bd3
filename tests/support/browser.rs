//! The tests' side of the page that `cargo xtask web` runs them in.

use std::cell::RefCell;
use std::fmt::Debug;
use std::pin::Pin;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    fn finishTest(failure: Option<String>);
    pub fn testSetting(name: &str) -> Option<String>;
    #[wasm_bindgen(js_namespace = console)]
    fn log(line: &str);
}

thread_local! {
    static AWAITED: RefCell<Vec<Pin<Box<dyn Future<Output = ()>>>>> = RefCell::default();
}

/// What a test can return.
pub trait Verdict {
    fn assert(self);
}

impl Verdict for () {
    fn assert(self) {}
}

impl<E: Debug> Verdict for Result<(), E> {
    fn assert(self) {
        self.unwrap();
    }
}

/// What `#[test]` calls.
pub fn run<V: Verdict>(test: fn() -> V) {
    std::panic::set_hook(Box::new(|panic| finishTest(Some(panic.to_string()))));
    test().assert();
    wasm_bindgen_futures::spawn_local(async {
        for work in AWAITED.take() {
            work.await;
        }
        finishTest(None);
    });
}

/// Makes the test go on with this once its function has returned, since nothing can block in a browser.
pub fn await_afterwards(work: impl Future<Output = ()> + 'static) {
    AWAITED.with_borrow_mut(|awaited| awaited.push(Box::pin(work)));
}

/// Any other test fails if the console shows anything while it runs.
pub fn allow_warnings() {
    log("harness: allows warnings");
}

/// The test fails unless the console shows something.
pub fn demand_warning() {
    log("harness: demands a warning");
}
