extends VBoxContainer
## Edits an array of Resources: adds, removes and reorders them, and opens each one.

signal value_changed(items: Array)

const Fold := preload("fold.gd")
const ResourceClasses := preload("resource_classes.gd")

var _items: Array
var _classes: PackedStringArray
var _build_editor: Callable
var _title_of: Callable
## A fold for each item, in the same order.
var _folds := VBoxContainer.new()


## [param build_editor] takes a Resource, and returns the control that edits it.
## [param title_of] takes one too, and returns its heading.
func _init(
	items: Array, classes: PackedStringArray, build_editor: Callable, title_of: Callable
) -> void:
	_items = items.duplicate()
	_classes = classes
	_build_editor = build_editor
	_title_of = title_of
	add_child(_folds)
	add_child(_make_add_button())
	for item: Resource in _items:
		_add_fold(item)


func _make_add_button() -> Button:
	if _classes.size() == 1:
		var button := Button.new()
		button.text = "Add " + ResourceClasses.title_of_class(_classes[0])
		button.pressed.connect(_add_item.bind(0))
		return button
	var menu := MenuButton.new()
	menu.text = "Add…"
	menu.flat = false
	for type: String in _classes:
		menu.get_popup().add_item(ResourceClasses.title_of_class(type))
	menu.get_popup().index_pressed.connect(_add_item)
	return menu


func _add_fold(item: Resource) -> Fold:
	var fold := Fold.new(_title_of.call(item), _build_editor.bind(item))
	_add_button(fold, _move.bind(fold, -1), "Move up").text = "Up"
	_add_button(fold, _move.bind(fold, 1), "Move down").text = "Down"
	_add_button(fold, _remove.bind(fold), "Remove").text = "×"
	if item != null:
		item.changed.connect(_update_titles, CONNECT_REFERENCE_COUNTED)
	_folds.add_child(fold)
	return fold


func _add_button(fold: Fold, action: Callable, tooltip: String) -> Button:
	var button := Button.new()
	button.tooltip_text = tooltip
	button.pressed.connect(action)
	fold.header.add_child(button)
	return button


func _add_item(class_index: int) -> void:
	var item := ResourceClasses.create(_classes[class_index])
	_items.append(item)
	_add_fold(item).is_open = true
	_announce()


func _move(fold: Fold, places: int) -> void:
	var from := fold.get_index()
	var to := clampi(from + places, 0, _items.size() - 1)
	_items.insert(to, _items.pop_at(from))
	_folds.move_child(fold, to)
	_announce()


func _remove(fold: Fold) -> void:
	_items.remove_at(fold.get_index())
	_folds.remove_child(fold)
	fold.queue_free()
	_announce()


## A title may depend on the order, so it is read after the owner has the new list.
func _announce() -> void:
	value_changed.emit(_items.duplicate())
	_update_titles()


func _update_titles() -> void:
	for fold: Fold in _folds.get_children():
		fold.title = _title_of.call(_items[fold.get_index()])
