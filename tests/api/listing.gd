## Lists all that a game or a scene can depend on, a line for each.

const RELEASED := "res://tests/api/released.txt"


static func lines() -> Array:
	var found := []
	for type in ClassDB.get_class_list():
		if ClassDB.class_get_api_type(type) != ClassDB.API_EXTENSION:
			continue
		if ClassDB.can_instantiate(type) or not _members(type).is_empty():
			found.append("%s extends %s" % [type, ClassDB.get_parent_class(type)])
			found.append_array(_members(type).map(func(line): return "%s.%s" % [type, line]))
	found.sort()
	return found


static func _members(type: String) -> Array:
	var found := []
	var properties := ClassDB.class_get_property_list(type, true).filter(
		func(property): return property.usage & PROPERTY_USAGE_STORAGE
	)
	var accessors := []
	if not properties.is_empty() and ClassDB.can_instantiate(type):
		var fresh: Object = ClassDB.instantiate(type)
		for property in properties:
			found.append("%s = %s" % [_typed(property), _shown(fresh.get(property.name))])
			accessors.append_array(["get_" + property.name, "set_" + property.name])
		if fresh is Node:
			found.append_array(_presets(fresh))
			fresh.free()
	for method in ClassDB.class_get_method_list(type, true):
		if not method.name.begins_with("_") and not method.name in accessors:
			found.append("%s -> %s" % [_signature(method), _type(method.return)])
	for event in ClassDB.class_get_signal_list(type, true):
		found.append("signal " + _signature(event))
	for constant in ClassDB.class_get_integer_constant_list(type, true):
		found.append("%s = %d" % [constant, ClassDB.class_get_integer_constant(type, constant)])
	return found


static func _presets(node: Node) -> Array:
	var names := Array(node.get_preset_names()) if node.has_method("get_preset_names") else []
	return names.map(func(preset): return "preset " + preset)


static func _signature(method: Dictionary) -> String:
	var arguments: Array = method.args.map(_typed)
	for back in method.default_args.size():
		arguments[-1 - back] += " = " + _shown(method.default_args[-1 - back])
	return "%s(%s)" % [method.name, ", ".join(arguments)]


static func _typed(info: Dictionary) -> String:
	return "%s: %s" % [info.name, _type(info)]


static func _type(info: Dictionary) -> String:
	return info.class_name if info.type == TYPE_OBJECT else type_string(info.type)


## Versions of Godot print floats differently, and Resources only by what they hold.
static func _shown(value: Variant) -> String:
	match typeof(value):
		TYPE_FLOAT:
			return String.num(value, 5).trim_suffix(".0")
		TYPE_VECTOR2:
			return _shown([value.x, value.y])
		TYPE_VECTOR3:
			return _shown([value.x, value.y, value.z])
		TYPE_COLOR:
			return "#" + value.to_html()
		TYPE_ARRAY:
			return "[%s]" % ", ".join(value.map(_shown))
		TYPE_OBJECT:
			return value.get_class() if value != null else "null"
		TYPE_NIL:
			return "null"
	return '"%s"' % value if value is String else str(value)
