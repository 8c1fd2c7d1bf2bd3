//! Makes the code in the README and the manual documentation tests.

macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident: $path:literal,)*) => {$(
        $(#[$condition])?
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        struct $name;
    )*};
}

pages! {
    Readme: "../../README.md",
    Drawing: "../../docs/drawing.md",
    Layouts: "../../docs/layouts.md",
    #[cfg(feature = "painter")]
    Egui: "../../docs/egui.md",
    Interop: "../../docs/interop.md",
    Loading: "../../docs/loading.md",
    Testing: "../../docs/testing.md",
}
