//! What every public object has in common.

/// The methods that every object has, and its `Debug`. The type has a method `handle`, and one for each name shown.
macro_rules! object_methods {
    ($([$($generics:tt)*])? $name:ident $(<$parameter:ident>)? $(, lending $store:ident)? $(, labelled if $exists:ident)? $(, showing $($shown:ident)+)?) => {
        impl $(<$($generics)*>)? $name $(<$parameter>)? {
            /// The context that owns this object.
            pub fn context(&self) -> &$crate::context::Context {
                self.handle().context()
            }

            /// Names this object in errors, and in debuggers where there is
            /// [`Feature::DebugLabels`](crate::Feature::DebugLabels).
            ///
            /// # Errors
            ///
            /// Only if the context is lost, or cannot be made current.
            #[doc(alias = "glObjectLabel")]
            pub fn set_label(&self, label: &str) -> Result<(), $crate::error::Error> {
                self.handle().set_label(label, true $(&& self.$exists())?)
            }

            /// The GL name of this object, which keeps its ownership of that name. For use inside
            /// [`Context::with_raw_gl`](crate::Context::with_raw_gl).
            pub fn raw_name(&self) -> u32 {
                $(self.$store().lend();)?
                self.context().expose();
                self.handle().name()
            }
        }

        impl $(<$($generics)*>)? std::fmt::Debug for $name $(<$parameter>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let id = self.handle().id();
                f.debug_struct(stringify!($name))
                    .field("name", &self.handle().name())
                    .field("label", &id.label())
                    $($(.field(stringify!($shown), &self.$shown()))+)?
                    .finish_non_exhaustive()
            }
        }
    };
}

/// Equality for a type whose clones share one `Rc`.
macro_rules! equal_if_shared {
    ($name:ident) => {
        /// Whether one is a clone of the other.
        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                std::rc::Rc::ptr_eq(&self.0, &other.0)
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                std::rc::Rc::as_ptr(&self.0).hash(state);
            }
        }
    };
}

pub(crate) use {equal_if_shared, object_methods};
