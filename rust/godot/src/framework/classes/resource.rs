//! The Resource classes. They differ only in their tables, so one type is the instance of them all.

use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

use godot::classes::notify::ObjectNotification;
use godot::obj::EngineBitfield;
use godot::prelude::*;
use godot::sys::{self, GodotFfi};
use worldloom_settings::Class;

use super::accessors::Access;
use crate::framework::settings::Store;

pub const ACCESS: Access = Access { get, set };

/// The hash by which the engine knows the signature of `Object.notification`.
const NOTIFICATION_HASH: i64 = 4_023_243_586;

pub fn register(class: &'static Class) {
    let info = sys::GDExtensionClassCreationInfo4 {
        is_exposed: sys::conv::SYS_TRUE,
        create_instance_func: Some(create),
        free_instance_func: Some(free),
        validate_property_func: Some(validate_property),
        property_can_revert_func: Some(can_revert),
        property_get_revert_func: Some(get_revert),
        class_userdata: std::ptr::from_ref(class).cast_mut().cast(),
        // SAFETY: the other fields are flags and optional pointers, for which zero means none.
        ..unsafe { std::mem::zeroed() }
    };
    // SAFETY: the engine copies all three, and `class` lasts for ever.
    unsafe {
        sys::interface_fn!(classdb_register_extension_class4)(
            sys::get_library(),
            StringName::from(class.name).string_sys(),
            Resource::class_id().string_sys(),
            &info,
        );
    }
}

pub fn unregister(class: &'static Class) {
    // SAFETY: the engine only reads the name.
    unsafe {
        sys::interface_fn!(classdb_unregister_extension_class)(
            sys::get_library(),
            StringName::from(class.name).string_sys(),
        );
    }
}

struct Instance {
    id: Option<InstanceId>,
    /// A scene may be loaded on any thread.
    store: Mutex<Store>,
}

impl Instance {
    /// # Safety
    /// `pointer` comes from [`create`], and has not been freed.
    unsafe fn at<'a, T>(pointer: *mut T) -> &'a Self {
        // SAFETY: the caller's promise.
        unsafe { &*pointer.cast() }
    }

    fn store(&self) -> MutexGuard<'_, Store> {
        self.store.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

unsafe fn get(instance: *mut c_void, index: usize) -> Variant {
    // SAFETY: the engine calls a class's methods only with its own instances.
    unsafe { Instance::at(instance) }.store().values[index].clone()
}

unsafe fn set(instance: *mut c_void, index: usize, value: Variant) {
    // SAFETY: as above.
    let instance = unsafe { Instance::at(instance) };
    // Letting go of the old value and each signal may run scripts, so the lock ends first.
    let (_old, shows_others, title) = {
        let mut store = instance.store();
        let old = store.values[index].clone();
        (old, store.set(index, value), store.title())
    };
    let Some(Ok(mut resource)) = instance.id.map(Gd::<Resource>::try_from_instance_id) else {
        return;
    };
    if shows_others {
        resource.notify_property_list_changed();
    }
    match title {
        // This emits `changed` too.
        Some(title) => resource.set_name(&title),
        None => resource.emit_changed(),
    }
}

unsafe extern "C" fn create(
    class: *mut c_void,
    should_notify: sys::GDExtensionBool,
) -> sys::GDExtensionObjectPtr {
    // SAFETY: `register` gave the engine this pointer.
    let class = unsafe { &*class.cast::<Class>() };
    let Some(store) = guarded(|| Some(Mutex::new(Store::new(class)))) else {
        return std::ptr::null_mut();
    };
    // SAFETY: the object is new, and owns the instance until the engine calls `free`.
    unsafe {
        let object = sys::classdb_construct_object(Resource::class_id().string_sys());
        let id = sys::interface_fn!(object_get_instance_id)(object);
        let id = InstanceId::try_from_i64(id as i64);
        let instance = Box::into_raw(Box::new(Instance { id, store }));
        let name = StringName::from(class.name);
        sys::interface_fn!(object_set_instance)(object, name.string_sys(), instance.cast());
        if should_notify != sys::conv::SYS_FALSE {
            announce(object);
        }
        object
    }
}

/// A `Gd` would be the new object's first reference, and free it when dropped.
unsafe fn announce(object: sys::GDExtensionObjectPtr) {
    let what = i64::from(i32::from(ObjectNotification::POSTINITIALIZE));
    let is_reversed = false;
    let arguments = [(&raw const what).cast(), (&raw const is_reversed).cast()];
    // SAFETY: the arguments are those of the method, which returns nothing.
    unsafe {
        let method = sys::interface_fn!(classdb_get_method_bind)(
            Object::class_id().string_sys(),
            StringName::from("notification").string_sys(),
            NOTIFICATION_HASH,
        );
        let call = sys::interface_fn!(object_method_bind_ptrcall);
        call(method, object, arguments.as_ptr(), std::ptr::null_mut());
    }
}

unsafe extern "C" fn free(_class: *mut c_void, instance: sys::GDExtensionClassInstancePtr) {
    // SAFETY: the engine calls this once for each instance that `create` made.
    guarded(|| drop(unsafe { Box::from_raw(instance.cast::<Instance>()) }));
}

unsafe extern "C" fn validate_property(
    instance: sys::GDExtensionClassInstancePtr,
    property: *mut sys::GDExtensionPropertyInfo,
) -> sys::GDExtensionBool {
    // SAFETY: the engine passes an instance of this class, and a whole description.
    let (instance, property) = unsafe { (Instance::at(instance), &mut *property) };
    guarded(|| {
        // SAFETY: as above.
        let name = unsafe { text_of(property.name) };
        let is_group = property.type_ == sys::GDEXTENSION_VARIANT_TYPE_NIL;
        if let Some(usage) = instance.store().usage_if_hidden(&name, is_group) {
            property.usage = usage.ord() as u32;
        }
    });
    sys::conv::SYS_TRUE
}

unsafe extern "C" fn can_revert(
    instance: sys::GDExtensionClassInstancePtr,
    name: sys::GDExtensionConstStringNamePtr,
) -> sys::GDExtensionBool {
    // SAFETY: the engine passes an instance of this class, and a name.
    guarded(|| unsafe { fresh_default(instance, name) })
        .is_some()
        .into()
}

unsafe extern "C" fn get_revert(
    instance: sys::GDExtensionClassInstancePtr,
    name: sys::GDExtensionConstStringNamePtr,
    result: sys::GDExtensionVariantPtr,
) -> sys::GDExtensionBool {
    // SAFETY: as above, and `result` is a Variant that the engine has initialised.
    unsafe {
        let value = guarded(|| fresh_default(instance, name));
        let place =
            |value: Variant| value.move_return_ptr(result.cast(), sys::PtrcallType::Standard);
        value.map(place).is_some().into()
    }
}

unsafe fn fresh_default(
    instance: sys::GDExtensionClassInstancePtr,
    name: sys::GDExtensionConstStringNamePtr,
) -> Option<Variant> {
    // SAFETY: the callers pass on what the engine gave them.
    let (instance, name) = unsafe { (Instance::at(instance), text_of(name)) };
    instance.store().fresh_default(&name)
}

unsafe fn text_of(name: sys::GDExtensionConstStringNamePtr) -> String {
    // SAFETY: a `StringName` is laid out as the engine's, and this copy never lets go of the text.
    ManuallyDrop::new(unsafe { name.cast::<StringName>().read() }).to_string()
}

/// A panic must not unwind into the engine. The panic hook has logged it.
fn guarded<T: Default>(work: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_default()
}
