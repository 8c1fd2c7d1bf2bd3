//! The JavaScript that we call. Methods are found by name, so one type serves both versions of WebGL and the objects of
//! their extensions, where web-sys has a type for each.

use alloc::string::String;

use js_sys::Array;
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen]
extern "C" {
    /// A context, or the object of an extension.
    pub(super) type Js;
    pub(super) type Canvas;
    /// A `WebGLActiveInfo`.
    pub(super) type ActiveInfo;
    /// A `WebGLShaderPrecisionFormat`.
    pub(super) type Precision;
    pub(super) type WeakMap;

    #[wasm_bindgen(method, catch, js_name = getParameter)]
    pub(super) fn try_get_parameter(this: &Js, name: u32) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, getter)]
    pub(super) fn canvas(this: &Js) -> Canvas;
    #[wasm_bindgen(method)]
    pub(super) fn addEventListener(this: &Canvas, event: &str, listener: &JsValue);
    #[wasm_bindgen(method)]
    pub(super) fn removeEventListener(this: &Canvas, event: &str, listener: &JsValue);

    #[wasm_bindgen(method, getter)]
    pub(super) fn name(this: &ActiveInfo) -> String;
    #[wasm_bindgen(method, getter)]
    pub(super) fn size(this: &ActiveInfo) -> i32;
    #[wasm_bindgen(method, getter = type)]
    pub(super) fn data_type(this: &ActiveInfo) -> u32;

    #[wasm_bindgen(method, getter)]
    pub(super) fn rangeMin(this: &Precision) -> i32;
    #[wasm_bindgen(method, getter)]
    pub(super) fn rangeMax(this: &Precision) -> i32;
    #[wasm_bindgen(method, getter)]
    pub(super) fn precision(this: &Precision) -> i32;

    #[wasm_bindgen(constructor)]
    pub(super) fn new() -> WeakMap;
    #[wasm_bindgen(method)]
    pub(super) fn get(this: &WeakMap, key: &JsValue) -> Option<u32>;
    #[wasm_bindgen(method)]
    pub(super) fn set(this: &WeakMap, key: &JsValue, value: u32);
    #[wasm_bindgen(method)]
    pub(super) fn delete(this: &WeakMap, key: &JsValue);
}

/// Declares methods of [`Js`]. `rust = javascript` names one of a method's overloads.
macro_rules! methods {
    ($($name:ident $(= $js_name:ident)? ($($parameter:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        #[wasm_bindgen::prelude::wasm_bindgen]
        extern "C" {$(
            #[wasm_bindgen(method $(, js_name = $js_name)?)]
            #[allow(clippy::too_many_arguments)]
            pub(super) fn $name(this: &Js, $($parameter: $type),*) $(-> $result)?;
        )*}
    };
}

pub(super) use methods;

methods! {
    isContextLost() -> bool;
    getExtension(name: &str) -> JsValue;
    getSupportedProfiles() -> Array;
    getParameter(name: u32) -> JsValue;
}
