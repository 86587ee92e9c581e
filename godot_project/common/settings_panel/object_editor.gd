extends VBoxContainer
## Edits the properties that an object adds to the engine's class, from its property list alone.

const CurveField := preload("curve_field.gd")
const Fold := preload("fold.gd")
const ResourceClasses := preload("resource_classes.gd")
const ResourceList := preload("resource_list.gd")
const ResourceSlot := preload("resource_slot.gd")
const ValueFields := preload("value_fields.gd")

var _object: Object
var _left_out: PackedStringArray
var _rows: Dictionary[String, Control] = {}


func _init(object: Object, left_out := PackedStringArray()) -> void:
	_object = object
	_left_out = left_out + _engine_property_names()
	var groups := _properties_by_group()
	for group: String in groups:
		if group.is_empty():
			add_child(_build_rows(groups[group]))
		else:
			add_child(Fold.new(group, _build_rows.bind(groups[group])))


## The control of a property, or null until its group has been opened.
func get_row(property: String) -> Control:
	return _rows.get(property)


func _engine_property_names() -> PackedStringArray:
	var type := _object.get_class()
	while ResourceClasses.is_from_extension(type):
		type = ClassDB.get_parent_class(type)
	var names := PackedStringArray(["script"])
	for property: Dictionary in ClassDB.class_get_property_list(type):
		names.append(property.name)
	return names


## Includes those that are hidden for now, since an edit may reveal them.
func _properties_by_group() -> Dictionary[String, Array]:
	var groups: Dictionary[String, Array] = {}
	var group := ""
	for property: Dictionary in _object.get_property_list():
		if property.usage & PROPERTY_USAGE_CATEGORY:
			group = ""
		elif property.usage & PROPERTY_USAGE_GROUP:
			group = property.name
		elif property.usage & PROPERTY_USAGE_DEFAULT and property.name not in _left_out:
			groups.get_or_add(group, []).append(property)
	return groups


func _build_rows(properties: Array) -> Control:
	var column := VBoxContainer.new()
	for property: Dictionary in properties:
		_rows[property.name] = _build_row(property)
		column.add_child(_rows[property.name])
	_hide_unused_rows()
	return column


func _build_row(property: Dictionary) -> Control:
	var caption: String = property.name.capitalize()
	var value: Variant = _object.get(property.name)
	var assign := _assign.bind(property.name)
	var classes := ResourceClasses.offered_by(property)
	if classes.is_empty():
		return ValueFields.labelled(caption, ValueFields.create(property, value, assign))
	if property.type == TYPE_ARRAY:
		return Fold.new(caption, _build_list.bind(property.name, classes))
	var slot := ResourceSlot.new(caption, value, classes, _build_editor)
	slot.value_changed.connect(assign)
	return slot


func _build_list(property: String, classes: PackedStringArray) -> Control:
	var list := ResourceList.new(_object.get(property), classes, _build_editor, _title_of)
	list.value_changed.connect(_assign.bind(property))
	return list


func _build_editor(resource: Resource) -> Control:
	if resource == null:
		return Control.new()
	return CurveField.new(resource) if resource is Curve else get_script().new(resource)


func _title_of(item: Resource) -> String:
	return ResourceClasses.title_of(item)


func _assign(value: Variant, property: String) -> void:
	_object.set(property, value)
	_hide_unused_rows()


## Only the editor is sent `property_list_changed`, so this looks again after each edit.
func _hide_unused_rows() -> void:
	for property: Dictionary in _object.get_property_list():
		if property.type != TYPE_NIL and _rows.has(property.name):
			_rows[property.name].visible = property.usage & PROPERTY_USAGE_EDITOR != 0
