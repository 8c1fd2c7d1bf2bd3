//! Awaiting the GPU, with any executor.

use std::future::poll_fn;
use std::task::{Poll, Waker};

use crate::error::Error;

/// Asks until there is an answer. GL tells nobody when it is done, so there is no other way.
pub(crate) async fn until<T>(mut ask: impl FnMut() -> Result<Option<T>, Error>) -> Result<T, Error> {
    poll_fn(|task| match ask().transpose() {
        Some(answer) => Poll::Ready(answer),
        None => {
            wake_soon(task.waker());
            Poll::Pending
        }
    })
    .await
}

/// A browser learns what the GPU has done only between tasks, and a promise's continuation starts none.
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn wake_soon(waker: &Waker) {
    use wasm_bindgen::prelude::{Closure, JsValue, wasm_bindgen};

    #[wasm_bindgen]
    extern "C" {
        fn setTimeout(callback: &JsValue, milliseconds: u32);
    }

    let waker = waker.clone();
    setTimeout(&Closure::once_into_js(move || waker.wake()), 0);
}

/// No timer works with every executor. So the thread sleeps briefly, which keeps the loop from taking a whole core.
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
fn wake_soon(waker: &Waker) {
    std::thread::sleep(std::time::Duration::from_micros(100));
    waker.wake_by_ref();
}
