extends VBoxContainer
## Edits a property that holds one Resource or none, such as a mask or a curve.

signal value_changed(resource: Resource)

const Fold := preload("fold.gd")
const ResourceClasses := preload("resource_classes.gd")
const ValueFields := preload("value_fields.gd")

var _classes: PackedStringArray
var _build_editor: Callable
var _menu := OptionButton.new()
var _fold: Fold


## [param build_editor] takes a Resource, and returns the control that edits it.
func _init(
	caption: String, resource: Resource, classes: PackedStringArray, build_editor: Callable
) -> void:
	_classes = classes
	_build_editor = build_editor
	_menu.fit_to_longest_item = false
	_menu.add_item("None")
	for type: String in classes:
		_menu.add_item(ResourceClasses.title_of_class(type))
	_menu.select(0 if resource == null else classes.find(resource.get_class()) + 1)
	_menu.item_selected.connect(_on_item_selected)
	add_child(ValueFields.labelled(caption, _menu))
	_show_resource(resource)


func _on_item_selected(index: int) -> void:
	var resource: Resource = null if index == 0 else ResourceClasses.create(_classes[index - 1])
	value_changed.emit(resource)
	_show_resource(resource)
	if _fold != null:
		_fold.is_open = true


func _show_resource(resource: Resource) -> void:
	if _fold != null:
		_fold.queue_free()
		_fold = null
	if resource != null:
		_fold = Fold.new(ResourceClasses.title_of(resource), _build_editor.bind(resource))
		add_child(_fold)
