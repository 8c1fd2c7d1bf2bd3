use crate::capabilities::Capabilities;

/// The context that a picture was read from.
#[derive(Clone)]
pub(crate) struct Origin {
    pub description: String,
    #[cfg(feature = "testing")]
    pub preset: Option<crate::catalog::Preset>,
    /// As `GL_RENDERER` gives it.
    #[cfg(feature = "testing")]
    pub renderer: String,
}

impl Origin {
    pub fn of(capabilities: &Capabilities) -> Self {
        Self {
            description: capabilities.to_string(),
            #[cfg(feature = "testing")]
            preset: capabilities.emulation().preset(),
            #[cfg(feature = "testing")]
            renderer: capabilities.description().renderer().to_owned(),
        }
    }
}
