//! Living beside other WebGL code.

use std::sync::Arc;

use gl_sys::platform::WebGl;
use wasm_bindgen::{JsCast, JsValue};

use crate::context::{Context, Restrictions};
use crate::error::Error;
use crate::native::{BrowserContext, JsContext};

impl Context {
    /// Adopts a `WebGl2RenderingContext` or a `WebGlRenderingContext` that other code made, such as that of a map.
    ///
    /// Its owner may go on using it between our calls, and [`draw_in_host`](Self::draw_in_host) puts back all its state.
    /// Unlike `adopt` on a desktop this is safe, since a browser checks every access to memory.
    ///
    /// # Errors
    ///
    /// [`Error::ContextLost`], and [`Error::WindowSystem`] if it is no such context.
    pub fn adopt_webgl(context: &impl AsRef<JsValue>) -> Result<Self, Error> {
        let context = context.as_ref();
        if context.unchecked_ref::<JsContext>().isContextLost() == Ok(true) {
            return Err(Error::ContextLost);
        }
        let webgl = WebGl::new(context).map_err(|error| Error::window_system("adopt the context", error))?;
        Self::new(BrowserContext::adopt(webgl), Restrictions::default(), Arc::default())
    }

    /// The JavaScript context, and the JavaScript object of each `raw_name`. Use those inside
    /// [`with_raw_gl`](Self::with_raw_gl).
    pub fn webgl(&self) -> &WebGl {
        self.expose();
        self.binding().webgl()
    }
}
