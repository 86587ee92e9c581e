@tool
extends "page.gd"
## Maps of other seeds, to pick one from.

const History := preload("../history.gd")
const Kinds := preload("../kinds.gd")
const View := preload("../view.gd")

const COUNT := 12
const SIDE := 76.0
const PIXELS := 96
const ENDLESS_SPAN := 4096.0
const MAX_SEED := 999_999

## By their seeds.
var cards: Dictionary[int, Button] = {}

var _sheet := HFlowContainer.new()
var _first := randi_range(1, MAX_SEED - COUNT)
## The seeds that are yet to be drawn. Drawing one at a time leaves the workers to the world.
var _waiting: Array[int] = []
var _is_drawing := false
var _seed_chosen := false


func _build() -> void:
	name = "Seeds"
	var more := Ui.button("More seeds", "RandomNumberGenerator", "Shows twelve others.", _show_more)
	Ui.fill(self, [_sheet, more])
	generator.connect(&"seed_map_ready", _on_map_ready)


func _refresh() -> void:
	if _seed_chosen:
		_seed_chosen = false
		return
	if not cards.has(_first):
		_make_cards()
	_waiting.assign(cards.keys())
	_ask()


func _make_cards() -> void:
	for card: Button in cards.values():
		card.queue_free()
	cards.clear()
	for number: int in range(_first, _first + COUNT):
		var card := Button.new()
		card.tooltip_text = "Seed %d" % number
		card.expand_icon = true
		card.icon_alignment = HORIZONTAL_ALIGNMENT_CENTER
		card.custom_minimum_size = Vector2.ONE * Ui.scaled(SIDE)
		for state: String in ["normal", "hover", "pressed", "focus"]:
			card.add_theme_color_override("icon_%s_color" % state, Color.WHITE)
		card.pressed.connect(_choose.bind(number))
		cards[number] = card
		_sheet.add_child(card)


func _ask() -> void:
	if _is_drawing or _waiting.is_empty():
		return
	var terrain := generator as TerrainGenerator
	var area := Rect2(Vector2.ZERO, terrain.size.maxi(1))
	if Kinds.is_endless(terrain):
		area = Rect2(area.get_center(), Vector2.ZERO).grow(ENDLESS_SPAN / 2.0)
	var pixels := Vector2i(area.size * PIXELS / maxf(area.size.x, area.size.y)).maxi(1)
	_is_drawing = terrain.request_seed_map(_waiting.pop_front(), area, pixels) == OK


func _on_map_ready(number: int, image: Image) -> void:
	if cards.has(number):
		cards[number].icon = Ui.texture_of(image)
	_is_drawing = false
	_ask()


func _show_more() -> void:
	_first = (_first + COUNT) % (MAX_SEED - COUNT)
	_seed_chosen = false
	_refresh()


func _choose(number: int) -> void:
	_seed_chosen = true
	View.keep_clearance(
		generator, func() -> void: History.set_property("Choose a seed", generator, &"seed", number)
	)
