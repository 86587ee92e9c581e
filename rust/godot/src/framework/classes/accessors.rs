//! A property with its getter and its setter.

use std::ffi::c_void;

use godot::classes::{Curve, Image, Material, Mesh, PhysicsMaterial, Texture2D};
use godot::meta::shape::GodotShape;
use godot::obj::EngineBitfield;
use godot::prelude::*;
use godot::private::{CallContext, Signature, handle_fallible_ptrcall, handle_fallible_varcall};
use godot::register::info::{MethodFlags, PropertyInfo};
use godot::sys::{self, PtrcallType};
use worldloom_settings::{Class, Field, Kind};

use super::hints;
use super::list::ResourceList;

/// Reaches the values of one class's instances. Each takes the engine's pointer to an instance of
/// that class, and the index of a field.
#[derive(Clone, Copy)]
pub struct Access {
    pub get: unsafe fn(*mut c_void, usize) -> Variant,
    pub set: unsafe fn(*mut c_void, usize, Variant),
}

pub fn register(class: &'static Class, index: usize, access: Access) {
    let (field, class_name) = (&class.fields[index], StringName::from(class.name));
    let typed = typed(field);
    let method = |name: String, calls: Calls, is_getter: bool| {
        let engine_name = StringName::from(&name);
        // The engine keeps its address for as long as the library is loaded.
        let method = Box::leak(Box::new(Method {
            context: CallContext::func(class.name, name.leak()),
            index,
            access,
        }));
        let value_name = if is_getter { "" } else { "value" };
        let value = typed.shape.to_method_signature_property(value_name);
        let (mut value, mut nothing) = (value.property_sys(), PropertyInfo::empty_sys());
        let mut metadata = typed.shape.param_metadata().to_sys();
        let constness = if is_getter {
            MethodFlags::CONST.ord()
        } else {
            0
        };
        let info = sys::GDExtensionClassMethodInfo {
            name: engine_name.string_sys().cast_mut(),
            method_userdata: std::ptr::from_mut(method).cast(),
            call_func: calls.0,
            ptrcall_func: calls.1,
            method_flags: (MethodFlags::NORMAL.ord() | constness) as u32,
            has_return_value: is_getter.into(),
            return_value_info: if is_getter { &mut value } else { &mut nothing },
            return_value_metadata: if is_getter { metadata } else { 0 },
            argument_count: (!is_getter).into(),
            arguments_info: &mut value,
            arguments_metadata: &mut metadata,
            default_argument_count: 0,
            default_arguments: std::ptr::null_mut(),
        };
        // SAFETY: all that `info` points to outlives the call, and the engine copies it.
        unsafe {
            sys::interface_fn!(classdb_register_extension_class_method)(
                sys::get_library(),
                class_name.string_sys(),
                &info,
            );
        }
        engine_name
    };
    // The plain names are those of the methods for what is in the world.
    let stem = match field.name {
        "spawns" => "spawn_rules",
        "structures" => "structure_rules",
        "blocks" => "block_types",
        other => other,
    };
    let getter = method(format!("get_{stem}"), typed.getter, true);
    let setter = method(format!("set_{stem}"), typed.setter, false);
    let mut property = typed.shape.to_export_property(field.name);
    property.hint_info = hints::of(field).unwrap_or(property.hint_info);
    // SAFETY: the engine copies the description and the names.
    unsafe {
        sys::interface_fn!(classdb_register_extension_class_property)(
            sys::get_library(),
            class_name.string_sys(),
            &property.property_sys(),
            setter.string_sys(),
            getter.string_sys(),
        );
    }
}

/// What the engine hands back with each call of one getter or setter.
struct Method {
    context: CallContext<'static>,
    index: usize,
    access: Access,
}

/// One method's entry points, for untyped and for typed callers.
type Calls = (
    sys::GDExtensionClassMethodCall,
    sys::GDExtensionClassMethodPtrCall,
);

struct Typed {
    shape: GodotShape,
    getter: Calls,
    setter: Calls,
}

/// The entry points of a method. `$body` has the [`Method`], the instance and the arguments.
macro_rules! calls {
    ($arguments:ty => $result:ty, |$method:ident, $instance:ident, $values:pat_param| $body:expr) => {{
        fn run(call: sys::GDExtensionClassInstancePtr, $values: $arguments) -> $result {
            // SAFETY: the two functions below pass such a pair, with an instance of the method's class.
            unsafe {
                let ($method, $instance) = *call.cast::<(&Method, *mut c_void)>();
                $body
            }
        }
        unsafe extern "C" fn untyped(
            method: *mut c_void,
            instance: sys::GDExtensionClassInstancePtr,
            arguments: *const sys::GDExtensionConstVariantPtr,
            count: sys::GDExtensionInt,
            result: sys::GDExtensionVariantPtr,
            error: *mut sys::GDExtensionCallError,
        ) {
            // SAFETY: `method` is what `register` leaked, and the rest is the engine's own call.
            unsafe {
                let mut call = (&*method.cast::<Method>(), instance.cast::<c_void>());
                let (context, call) = (&call.0.context, (&raw mut call).cast());
                handle_fallible_varcall(context, &mut *error, || {
                    Signature::<$arguments, $result>::in_varcall(
                        call, context, arguments, count, &[], result, error, run,
                    )
                });
            }
        }
        unsafe extern "C" fn typed(
            method: *mut c_void,
            instance: sys::GDExtensionClassInstancePtr,
            arguments: *const sys::GDExtensionConstTypePtr,
            result: sys::GDExtensionTypePtr,
        ) {
            // SAFETY: as above.
            unsafe {
                let mut call = (&*method.cast::<Method>(), instance.cast::<c_void>());
                let (context, call) = (&call.0.context, (&raw mut call).cast());
                handle_fallible_ptrcall(context, || {
                    let kind = PtrcallType::Standard;
                    Signature::<$arguments, $result>::in_ptrcall(
                        call, context, arguments, result, run, kind,
                    )
                });
            }
        }
        (Some(untyped), Some(typed))
    }};
}

macro_rules! typed {
    ($type:ty) => {
        Typed {
            shape: <$type as GodotConvert>::godot_shape(),
            getter: calls!(() => $type, |method, instance, ()| {
                (method.access.get)(instance, method.index).to()
            }),
            setter: calls!(($type,) => (), |method, instance, (value,)| {
                (method.access.set)(instance, method.index, value.to_variant())
            }),
        }
    };
}

fn typed(field: &Field) -> Typed {
    match (&field.kind, field.hint) {
        (Kind::Bool, _) => typed!(bool),
        (Kind::Int | Kind::Choice(_), _) => typed!(i64),
        (Kind::Float, _) => typed!(f64),
        (Kind::Text, _) => typed!(GString),
        (Kind::Names, _) => typed!(PackedStringArray),
        (Kind::Vector2, _) => typed!(Vector2),
        (Kind::Vector2i, _) => typed!(Vector2i),
        (Kind::Vector3i, _) => typed!(Vector3i),
        (Kind::Color, _) => typed!(Color),
        (Kind::Polygon, _) => typed!(PackedVector2Array),
        (Kind::List(_) | Kind::Nested(_) | Kind::Polygons, _) => typed!(ResourceList),
        (Kind::Curve, _) => typed!(Option<Gd<Curve>>),
        (Kind::Heights, _) => typed!(Option<Gd<Image>>),
        (Kind::Asset, "Material") => typed!(Option<Gd<Material>>),
        (Kind::Asset, "Mesh") => typed!(Option<Gd<Mesh>>),
        (Kind::Asset, "PackedScene") => typed!(Option<Gd<PackedScene>>),
        (Kind::Asset, "PhysicsMaterial") => typed!(Option<Gd<PhysicsMaterial>>),
        (Kind::Asset, "Texture2D") => typed!(Option<Gd<Texture2D>>),
        (Kind::Asset | Kind::Slot(_), _) => typed!(Option<Gd<Resource>>),
    }
}
