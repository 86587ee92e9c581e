@tool
extends PopupPanel
## Searches the kinds of node by their names, their groups and their help.

const Ui := preload("../ui.gd")

var search := LineEdit.new()
var list := ItemList.new()

var _help := Ui.note()
var _kinds := {}
var _then: Callable


func _init() -> void:
	search.placeholder_text = "Search"
	search.text_changed.connect(_filter)
	search.text_submitted.connect(_choose.unbind(1))
	search.gui_input.connect(_on_search_input)
	list.custom_minimum_size = Vector2(300.0, 220.0) * Ui.scaled(1.0)
	list.focus_mode = Control.FOCUS_NONE
	list.item_clicked.connect(_choose.unbind(3))
	_help.custom_minimum_size = Vector2(300.0, 70.0) * Ui.scaled(1.0)
	_help.max_lines_visible = 3
	add_child(Ui.fill(VBoxContainer.new(), [search, list, _help]))


## `then` is given the kind that is chosen.
func open(kinds: Dictionary, screen_position: Vector2, then: Callable) -> void:
	_kinds = kinds
	_then = then
	search.clear()
	_filter("")
	popup(Rect2i(screen_position, get_contents_minimum_size()))
	search.grab_focus()


func _filter(typed: String) -> void:
	var wanted := typed.strip_edges().to_lower().replace(" ", "_")
	var ranked := []
	for kind: String in _kinds:
		var words: String = (_kinds[kind].group + " " + _kinds[kind].help).replace(" ", "_")
		var tests := [
			kind == wanted, kind.begins_with(wanted), wanted in kind, words.containsn(wanted)
		]
		if true in tests:
			ranked.append([tests.find(true), _kinds[kind].group, ranked.size(), kind])
	ranked.sort()
	list.clear()
	for entry: Array in ranked:
		var index := list.add_item("%s  ›  %s" % [entry[1], entry[3].capitalize()])
		list.set_item_metadata(index, entry[3])
		list.set_item_tooltip(index, _kinds[entry[3]].help)
	_highlight(0)


func _highlight(index: int) -> void:
	_help.text = "No node matches."
	if list.item_count > 0:
		index = wrapi(index, 0, list.item_count)
		list.select(index)
		list.ensure_current_is_visible()
		_help.text = list.get_item_tooltip(index)


func _choose() -> void:
	if list.is_anything_selected():
		hide()
		_then.call(list.get_item_metadata(list.get_selected_items()[0]))


func _on_search_input(event: InputEvent) -> void:
	var step := int(event.is_action_pressed(&"ui_down", true))
	step -= int(event.is_action_pressed(&"ui_up", true))
	if step != 0 and list.is_anything_selected():
		_highlight(list.get_selected_items()[0] + step)
		search.accept_event()
