//! The three declarations.

/// Declares a struct of settings: `name: Type = default => options;`, where the options are
/// [`Field`](crate::Field)'s methods.
///
/// After `as` come its class name in Godot and its `type` in files. A struct with neither is only
/// a part of others. After `where` comes a `fn(&Self) -> Result<(), Problem>` for rules that join
/// several settings.
#[macro_export]
macro_rules! settings {
    (
        $(#[doc = $doc:literal])*
        pub struct $name:ident $(as $class:literal, $tag:literal)? $(where $check:path)? {$(
            $(#[doc = $field_doc:literal])*
            $field:ident: $type:ty = $default:expr $(=> $($option:ident($($arg:expr),*)).+)?;
        )*}
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {$(
            $(#[doc = $field_doc])*
            pub $field: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::Member for $name {
            fn declare(&self, whole: $crate::Field, fields: &mut Vec<$crate::Field>) {
                let first = fields.len();
                $(
                    let doc = concat!($($field_doc, "\n"),*);
                    let field = $crate::Field::new(stringify!($field), doc);
                    $(let field = field$(.$option($($arg),*))+;)?
                    $crate::Member::declare(&self.$field, field, fields);
                )*
                fields[first].group = whole.group.or(fields[first].group);
                for field in &mut fields[first..] {
                    field.only_if = field.only_if.or(whole.only_if);
                }
            }

            fn write(&self, values: &mut Vec<$crate::Value>) {
                $($crate::Member::write(&self.$field, values);)*
            }

            fn read(
                fields: &mut std::slice::Iter<$crate::Field>,
                values: &mut std::slice::Iter<$crate::Value>,
            ) -> Result<Self, $crate::Problem> {
                let read = Self { $($field: $crate::Member::read(fields, values)?,)* };
                $($check(&read)?;)?
                Ok(read)
            }
        }

        $crate::settings!(@class $name, concat!($($doc, "\n"),*) $(, $class, $tag)?);
    };
    (@class $name:ident, $doc:expr) => {};
    (@class $name:ident, $doc:expr, $class:literal, $tag:literal) => {
        impl $name {
            /// Describes these settings.
            pub fn class() -> &'static $crate::Class {
                static CLASS: std::sync::LazyLock<$crate::Class> = std::sync::LazyLock::new(|| {
                    let mut fields = Vec::new();
                    let whole = $crate::Field::new("", "");
                    $crate::Member::declare(&$name::default(), whole, &mut fields);
                    $crate::Class { name: $class, tag: $tag, doc: $doc, fields }
                });
                &CLASS
            }
        }

        impl $crate::Settings for $name {
            fn classes() -> Vec<&'static $crate::Class> {
                vec![Self::class()]
            }

            fn to_record(&self) -> $crate::Record {
                let mut values = Vec::new();
                $crate::Member::write(self, &mut values);
                $crate::Record { class: Self::class(), values }
            }

            fn from_record(record: &$crate::Record) -> Result<Self, $crate::Problem> {
                $crate::Member::read(&mut Self::class().fields.iter(), &mut record.values.iter())
            }
        }
    };
}

/// Declares an enum of plain options. Scenes store the index, so new options go last.
#[macro_export]
macro_rules! choice {
    (
        $(#[doc = $doc:literal])*
        pub enum $name:ident as $prefix:literal {$(
            $(#[doc = $variant_doc:literal])*
            $variant:ident = $text:literal,
        )*}
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {$(
            $(#[doc = $variant_doc])*
            $variant,
        )*}

        impl $name {
            /// Every option, in declaration order.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The option's name in files.
            pub fn name(self) -> &'static str {
                [$($text),*][self as usize]
            }
        }

        impl $crate::Setting for $name {
            fn kind() -> $crate::Kind {
                $crate::Kind::Choice(&$crate::Choices {
                    prefix: $prefix,
                    all: &[$($crate::Choice { name: $text, doc: concat!($($variant_doc, "\n"),*) }),*],
                })
            }

            fn to_value(&self) -> $crate::Value {
                $crate::Value::Int(*self as i64)
            }

            fn from_value(value: &$crate::Value) -> Result<Self, $crate::Problem> {
                let found = Self::ALL.iter().find(|option| option.to_value() == *value);
                found.copied().ok_or_else(|| {
                    let last = Self::ALL.len() - 1;
                    $crate::Problem::new(format!("must be a {}_ constant (0 to {last})", $prefix))
                })
            }
        }
    };
}

/// Declares an enum that holds any one of several declared structs.
#[macro_export]
macro_rules! one_of {
    ($(#[doc = $doc:literal])* pub enum $name:ident { $($variant:ident($type:ty),)* }) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub enum $name {
            $($variant($type),)*
        }

        $(impl From<$type> for $name {
            fn from(inner: $type) -> Self {
                Self::$variant(inner)
            }
        })*

        impl $crate::Settings for $name {
            fn classes() -> Vec<&'static $crate::Class> {
                vec![$(<$type>::class()),*]
            }

            fn to_record(&self) -> $crate::Record {
                match self {
                    $(Self::$variant(inner) => inner.to_record(),)*
                }
            }

            fn from_record(record: &$crate::Record) -> Result<Self, $crate::Problem> {
                $(if record.class == <$type>::class() {
                    return <$type>::from_record(record).map(Self::$variant);
                })*
                Err($crate::Problem::new(format!("cannot be a {}", record.class.name)))
            }
        }
    };
}
