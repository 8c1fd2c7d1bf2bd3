//! Safe OpenGL.
#![allow(dead_code, unused_imports)]

mod capabilities;
mod context;
mod environment;
mod error;
mod format;
mod headless;
mod interop;
mod native;

pub use gl_sys::{self as sys, Api, Description, Dialect, GlslVersion, Profile, Version};

pub use capabilities::{Backend, Capabilities, Emulation, Feature, Limit, Limits, Preset};
pub use context::{Context, DebugMessage, DebugSeverity, DebugSource, DebugType};
pub use error::*;
pub use format::{Format, FormatUse};
pub use headless::{ContextBuilder, Device, Renderer, Robustness};
pub use interop::Host;
