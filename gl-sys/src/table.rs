use crate::{Advertises, Command, Loader, MissingCommands};

/// A struct of confirmed commands. [`table!`](crate::table!) implements this.
pub trait Table: Sized {
    /// Its name and commands.
    const INFO: &'static TableInfo;

    /// Confirms every command.
    ///
    /// # Errors
    ///
    /// [`MissingCommands`], with every command that is not confirmed, and what would provide it.
    fn load<D: Advertises>(loader: &mut Loader<'_, D>) -> Result<Self, MissingCommands>;
}

/// The name and commands of a [`Table`].
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct TableInfo {
    name: &'static str,
    commands: &'static [Command],
    #[cfg(all(feature = "webgl", target_family = "wasm", target_os = "unknown"))]
    pub(crate) missing_in_webgl: crate::platform::FindMissing,
}

impl TableInfo {
    /// Describes a table by its name and its commands.
    pub const fn new(name: &'static str, commands: &'static [Command]) -> Self {
        Self {
            name,
            commands,
            #[cfg(all(feature = "webgl", target_family = "wasm", target_os = "unknown"))]
            missing_in_webgl: crate::platform::FIND_MISSING,
        }
    }

    /// The name of the table's struct.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The commands of the table, in the order of their declaration.
    pub fn commands(&self) -> &'static [Command] {
        self.commands
    }
}

/// Declares structs of function pointers, with one line for each command.
///
/// `load` returns either the struct, whose pointers are all confirmed, or an error that lists every missing command.
/// Holding the struct is the proof, so a call needs no check. A command falls back to its aliases, as `GenVertexArrays`
/// does to `glGenVertexArraysOES`, where only their provider is advertised.
///
/// ```no_run
/// gl_sys::table! {
///     /// What vertex arrays need.
///     pub struct VertexArrays {
///         GenVertexArrays,
///         BindVertexArray,
///         DeleteVertexArrays,
///     }
/// }
///
/// # fn run(loader: &mut gl_sys::Loader) -> Result<(), gl_sys::Error> {
/// let table = VertexArrays::load(loader)?;
/// // SAFETY: the loader's context is current.
/// unsafe { (table.BindVertexArray)(0) };
/// # Ok(()) }
/// ```
///
/// For a window system's commands, name its module: `struct Displays: egl { GetDisplay, Initialize }`.
#[macro_export]
macro_rules! table {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident $(: $api:ident)? { $($command:ident),* $(,)? }
    )*) => {$(
        $crate::table!(@api [$($api)? gl] $(#[$attribute])* $visibility struct $name { $($command)* });
    )*};

    (@api [$api:ident $($default:ident)?] $(#[$attribute:meta])* $visibility:vis struct $name:ident { $($command:ident)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        #[allow(non_snake_case)]
        #[non_exhaustive]
        #[repr(C)]
        $visibility struct $name {
            $(
                #[doc = concat!("The confirmed `", stringify!($command), "`.")]
                pub $command: $crate::$api::commands::$command,
            )*
        }

        impl $name {
            /// Confirms every command.
            ///
            /// # Errors
            ///
            /// `MissingCommands`, with every command that is not confirmed, and what would provide it.
            $visibility fn load<D: $crate::Advertises>(
                loader: &mut $crate::Loader<'_, D>,
            ) -> ::core::result::Result<Self, $crate::MissingCommands> {
                let addresses = loader.resolve_all(<Self as $crate::Table>::INFO.commands())?;
                // SAFETY: the struct is `repr(C)`, with a function pointer for each of these commands. `resolve_all`
                // confirmed each, and lists the addresses in this order.
                ::core::result::Result::Ok(unsafe { $crate::Address::into_table(addresses) })
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(<Self as $crate::Table>::INFO, f)
            }
        }

        impl $crate::Table for $name {
            const INFO: &'static $crate::TableInfo =
                &$crate::TableInfo::new(stringify!($name), &[$($crate::$api::commands::$command),*]);

            fn load<D: $crate::Advertises>(
                loader: &mut $crate::Loader<'_, D>,
            ) -> ::core::result::Result<Self, $crate::MissingCommands> {
                Self::load(loader)
            }
        }
    };
}
