//! What only a browser has.

mod canvases;
mod foreign_code;
mod freeing;
mod loss;
mod names;
mod page;
mod sources;
mod stalls;
mod unwritten;
pub mod verdicts;
mod windows;

use js_sys::{Array, Function, Promise};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlCanvasElement;

use crate::support::*;

/// Calls a JavaScript function, given as its text.
fn call(function: &str, parameters: &[&JsValue]) -> JsValue {
    let function: Function = js_sys::eval(&format!("({function})")).unwrap().unchecked_into();
    function.apply(&JsValue::NULL, &parameters.iter().collect::<Array>()).unwrap()
}

/// As [`call`], for a function that gives a promise.
async fn call_async(function: &str, parameters: &[&JsValue]) -> JsValue {
    JsFuture::from(Promise::from(call(function, parameters))).await.unwrap()
}

/// Runs a test that awaits, and makes its contexts itself.
fn run(test: impl AsyncFnOnce() -> Result<(), gl_safe::Error> + 'static) {
    browser::await_afterwards(async { test().await.unwrap() });
}

/// It is in no page.
fn new_element(width: u32, height: u32) -> HtmlCanvasElement {
    let make = "(width, height) => Object.assign(document.createElement('canvas'), { width, height })";
    call(make, &[&width.into(), &height.into()]).unchecked_into()
}

/// What the browser would show of a canvas, with the top row first.
fn shown(canvas: &JsValue) -> Vec<[u8; 4]> {
    let read = "canvas => {
        const flat = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
        flat.drawImage(canvas, 0, 0);
        return new Uint8Array(flat.getImageData(0, 0, canvas.width, canvas.height).data);
    }";
    bytemuck::pod_collect_to_vec(&js_sys::Uint8Array::from(call(read, &[canvas])).to_vec())
}

#[test]
fn a_warning_of_webgl_reaches_the_harness() {
    browser::demand_warning();
    call("() => new OffscreenCanvas(1, 1).getContext('webgl').enable(0)", &[]);
}
