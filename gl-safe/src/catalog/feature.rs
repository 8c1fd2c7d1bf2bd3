//! What the list of features expands to.

use std::fmt;

use gl_sys::Provider;

use super::list::{Feature, Id, glsl_alternatives};
use crate::format::FormatUse;

/// A context has an entry if it advertises all of any one of these lists.
pub(crate) type Alternatives = &'static [&'static [Provider]];

/// The commands of an entry of the list.
///
/// # Safety
///
/// It is `repr(C)`, and its fields are the function pointers of `ID.commands()`, in that order.
pub(crate) unsafe trait CommandTable: 'static {
    const ID: Id;
    /// The address of each field.
    #[cfg(all(target_family = "wasm", target_os = "unknown"))]
    const IN_WEBGL: &[Option<gl_sys::Address>];
}

/// The commands of a [`Feature`], whose absence is the user's to know.
pub(crate) trait FeatureTable: CommandTable {
    const FEATURE: Feature;
}

macro_rules! provider {
    (gl($major:literal, $minor:literal)) => {
        gl_sys::Provider::Gl(gl_sys::Version::new($major, $minor))
    };
    (compatibility($major:literal, $minor:literal)) => {
        gl_sys::Provider::GlCompatibility(gl_sys::Version::new($major, $minor))
    };
    (es($major:literal, $minor:literal)) => {
        gl_sys::Provider::Gles(gl_sys::Version::new($major, $minor))
    };
    (webgl($major:literal, $minor:literal)) => {
        gl_sys::Provider::WebGl(gl_sys::Version::new($major, $minor))
    };
    ($extension:ident) => {
        gl_sys::Provider::Extension(gl_sys::gl::extensions::$extension)
    };
}

macro_rules! features {
    (
        public {$(
            $feature:ident $name:literal $title:literal:
            $($($provider:ident $(($major:literal, $minor:literal))?)&+)|+ $({ $($command:ident),+ })?;
        )*}
        private {$(
            $fact:ident:
            $($($fact_provider:ident $(($fact_major:literal, $fact_minor:literal))?)&+)|+ $({ $($fact_command:ident),+ })?;
        )*}
    ) => {
        /// Something that a context may or may not have. Ask with [`Context::supports`](crate::Context::supports).
        ///
        /// Each is documented with the name that `gl-info` and `GL_SAFE_EMULATE` know it by.
        ///
        /// ```
        /// use gl_safe::{Feature, Format, FormatUse};
        ///
        /// # let gl = gl_safe::Context::headless()?;
        /// let has_hdr = gl.supports(Feature::Format(Format::Rgba16Float, FormatUse::Render));
        /// let format = if has_hdr { Format::Rgba16Float } else { Format::Rgba8 };
        ///
        /// if let Err(missing) = gl.require(Feature::Compute) {
        ///     println!("simulating on the CPU, since {missing}");
        /// }
        /// # Ok::<(), gl_safe::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Feature {
            $(#[doc = concat!("Whether there are ", $title, ". Its name is `", $name, "`.")] $feature,)*
            /// Shaders in one version of the shading language.
            Glsl(gl_sys::GlslVersion),
            /// One use of a texture format.
            Format(crate::format::Format, crate::format::FormatUse),
            /// An extension by itself, as a shader's `#extension` asks for.
            Extension(gl_sys::Extension),
            /// Every command of a user's own [`table!`](gl_sys::table!): `Feature::Table(MyTable::INFO)`.
            Table(&'static gl_sys::TableInfo),
        }

        impl Feature {
            pub(crate) const NAMED: &[(Self, &str, &str)] = &[$((Self::$feature, $name, $title),)*];

            pub(crate) fn id(self) -> Option<Id> {
                match self {
                    $(Self::$feature => Some(Id::$feature),)*
                    Self::Glsl(_) | Self::Format(..) | Self::Extension(_) | Self::Table(_) => None,
                }
            }
        }

        $($crate::catalog::feature::if_commands! { [$($($command)+)?]
            impl $crate::catalog::feature::FeatureTable for tables::$feature {
                const FEATURE: Feature = Feature::$feature;
            }
        })*

        $crate::catalog::feature::features! { @entries
            $($feature [$([$($provider $(($major, $minor))?),+])+] [$($($command)+)?])*
            $($fact [$([$($fact_provider $(($fact_major, $fact_minor))?),+])+] [$($($fact_command)+)?])*
        }
    };

    (@entries $($id:ident [$([$($provider:ident $(($($number:tt)*))?),+])+] [$($command:ident)*])*) => {
        /// An entry of the list. The public ones come first, in the order of `Feature::NAMED`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Id { $($id,)* }

        impl Id {
            pub(crate) const ALL: &[Self] = &[$(Self::$id,)*];

            pub(crate) const fn alternatives(self) -> $crate::catalog::feature::Alternatives {
                static ALL: &[$crate::catalog::feature::Alternatives] = &[$(
                    &[$(&[$($crate::catalog::feature::provider!($provider $(($($number)*))?)),+]),+],
                )*];
                ALL[self as usize]
            }

            pub(crate) const fn commands(self) -> &'static [gl_sys::Command] {
                static ALL: &[&[gl_sys::Command]] = &[$(&[$(gl_sys::gl::commands::$command),*],)*];
                ALL[self as usize]
            }
        }

        /// The commands of each entry that has some.
        #[allow(non_snake_case)]
        pub(crate) mod tables {$(
            $crate::catalog::feature::if_commands! { [$($command)*]
                #[repr(C)]
                pub(crate) struct $id { $(pub $command: gl_sys::gl::commands::$command,)* }
            }
            $crate::catalog::feature::if_commands! { [$($command)*]
                // SAFETY: the struct and `Id::commands` are both written from these commands.
                unsafe impl $crate::catalog::CommandTable for $id {
                    const ID: super::Id = super::Id::$id;
                    #[cfg(all(target_family = "wasm", target_os = "unknown"))]
                    const IN_WEBGL: &[Option<gl_sys::Address>] =
                        &[$(gl_sys::platform::WebGl::address(gl_sys::gl::commands::$command)),*];
                }
            }
        )*}
    };
}

macro_rules! if_commands {
    ([] $item:item) => {};
    ([$($command:ident)+] $item:item) => {
        $item
    };
}

macro_rules! glsl_versions {
    ($($dialect:ident($number:literal): $($provider:ident $(($major:literal, $minor:literal))?)|+;)*) => {
        pub(super) fn glsl_alternatives(version: gl_sys::GlslVersion) -> $crate::catalog::feature::Alternatives {
            static ALL: &[(gl_sys::GlslVersion, $crate::catalog::feature::Alternatives)] = &[$((
                gl_sys::GlslVersion::$dialect($number),
                &[$(&[$crate::catalog::feature::provider!($provider $(($major, $minor))?)]),+],
            ),)*];
            ALL.iter().find(|(known, _)| *known == version).map_or(&[], |(_, alternatives)| alternatives)
        }
    };
}

pub(super) use {features, glsl_versions, if_commands, provider};

impl Feature {
    /// Every feature that has a [`name`](Self::name).
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        Self::NAMED.iter().map(|(feature, ..)| *feature)
    }

    /// The name of the feature in `gl-info` and `GL_SAFE_EMULATE`, such as `compute`. Features with a value have none.
    pub fn name(self) -> Option<&'static str> {
        self.id().map(|id| Self::NAMED[id as usize].1)
    }

    /// The versions and extensions that provide the feature: a context needs all of any one of these lists. Formats,
    /// extensions and tables have none of their own.
    pub fn alternatives(self) -> &'static [&'static [Provider]] {
        match self {
            Self::Glsl(version) => glsl_alternatives(version),
            _ => self.id().map_or(&[], Id::alternatives),
        }
    }
}

/// A plural noun, such as `compute shaders`.
impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Glsl(version) => write!(f, "shaders in {version}"),
            Self::Extension(_) => f.write_str("shaders and calls that use an extension"),
            Self::Table(table) => write!(f, "the commands of {}", table.name()),
            Self::Format(format, FormatUse::Sample) => write!(f, "{format:?} textures"),
            Self::Format(format, FormatUse::Filter) => write!(f, "linear filters on {format:?}"),
            Self::Format(format, FormatUse::Render) => write!(f, "{format:?} targets"),
            Self::Format(format, FormatUse::Storage) => write!(f, "{format:?} storage images"),
            _ => f.write_str(self.id().map_or("", |id| Self::NAMED[id as usize].2)),
        }
    }
}
