//! The type of a property that lists Resources or polygons.

use godot::meta::conv::ByValue;
use godot::meta::shape::GodotShape;
use godot::prelude::*;

/// Takes any array. A typed one would refuse `layers = [layer]` from an untyped script, so the
/// elements are checked when they are read.
#[derive(Clone, Debug)]
pub struct ResourceList(AnyArray);

impl GodotConvert for ResourceList {
    type Via = AnyArray;

    fn godot_shape() -> GodotShape {
        VarArray::godot_shape()
    }
}

impl ToGodot for ResourceList {
    type Pass = ByValue;

    fn to_godot(&self) -> AnyArray {
        self.0.clone()
    }
}

impl FromGodot for ResourceList {
    fn try_from_godot(array: AnyArray) -> Result<Self, ConvertError> {
        Ok(Self(array))
    }
}
