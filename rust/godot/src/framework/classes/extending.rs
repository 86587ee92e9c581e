//! What users' scripts need in order to extend a class that comes from a table.

use godot::obj::EngineBitfield;
use godot::prelude::*;
use godot::register::info::{MethodFlags, PropertyInfo};
use godot::sys;
use worldloom_settings::Class;

/// A Resource that workers may call and drop.
pub struct AnyThread(pub Gd<Resource>);

// SAFETY: the engine counts references atomically, and godot-rust is built with its support for
// threads. The Resource is a private copy, whose own properties are behind a lock.
unsafe impl Send for AnyThread {}
// SAFETY: as above.
unsafe impl Sync for AnyThread {}

/// Lets the script editor complete and check a method. It returns the type of its last argument.
pub fn add_virtual_method(class: &Class, name: &str, arguments: &[PropertyInfo]) {
    let name = StringName::from(name);
    let mut described = Vec::from_iter(arguments.iter().map(PropertyInfo::property_sys));
    let mut metadata = vec![sys::GDEXTENSION_METHOD_ARGUMENT_METADATA_NONE; arguments.len()];
    let info = sys::GDExtensionClassVirtualMethodInfo {
        name: name.string_sys().cast_mut(),
        method_flags: MethodFlags::VIRTUAL.ord() as u32,
        return_value: described
            .last()
            .copied()
            .unwrap_or_else(PropertyInfo::empty_sys),
        return_value_metadata: sys::GDEXTENSION_METHOD_ARGUMENT_METADATA_NONE,
        argument_count: described.len() as u32,
        arguments: described.as_mut_ptr(),
        arguments_metadata: metadata.as_mut_ptr(),
    };
    // SAFETY: all that `info` points to outlives the call, and the engine copies it.
    unsafe {
        sys::interface_fn!(classdb_register_extension_class_virtual_method)(
            sys::get_library(),
            StringName::from(class.name).string_sys(),
            &info,
        );
    }
}
