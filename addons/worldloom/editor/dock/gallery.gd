@tool
extends GridContainer
## Pictures of presets to click on, in as many columns as fit. They shrink to be seen all at once.

const Ui := preload("../ui.gd")

## `cargo xtask thumbnails` writes these. Godot does not import them, so no game ships them.
const THUMBNAIL := "res://addons/worldloom/presets/%s/%s.webp"
const USUAL_WIDTH := 112.0
const LEAST_WIDTH := 60.0
const LEAST_PICTURE_HEIGHT := 14.0
const ASPECT := 16.0 / 9.0
const CAPTION_HEIGHT := 32.0


func _init() -> void:
	columns = 2
	size_flags_horizontal = SIZE_EXPAND_FILL


func _ready() -> void:
	(get_parent().get_parent() as Control).resized.connect(_fit, CONNECT_DEFERRED)
	resized.connect(_fit, CONNECT_DEFERRED)


func add_card(title: String, kind: String, preset: String) -> Button:
	var card := Button.new()
	card.text = title
	card.tooltip_text = title
	card.clip_text = true
	card.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	card.icon = _thumbnail(kind, preset)
	card.expand_icon = true
	card.icon_alignment = HORIZONTAL_ALIGNMENT_CENTER
	card.vertical_icon_alignment = VERTICAL_ALIGNMENT_TOP
	card.texture_filter = TEXTURE_FILTER_LINEAR_WITH_MIPMAPS
	for state: String in ["normal", "hover", "pressed", "focus", "hover_pressed"]:
		card.add_theme_color_override("icon_%s_color" % state, Color.WHITE)
	add_child(Ui.wide(card))
	return card


func _thumbnail(kind: String, preset: String) -> Texture2D:
	var path := THUMBNAIL % [kind, preset]
	var image := Image.new()
	if not FileAccess.file_exists(path):
		return Ui.icon(kind, 4.0)
	image.load_webp_from_buffer(FileAccess.get_file_as_bytes(path))
	image.generate_mipmaps()
	return Ui.texture_of(image)


## Heights go by the parent's parent, whose width stays the same when a scroll bar comes or goes.
func _fit() -> void:
	var room := (get_parent().get_parent() as Control).size - Vector2(0.0, position.y)
	columns = maxi(floori(room.x / Ui.scaled(USUAL_WIDTH)), 1)
	while (
		_card_height(room) > _row_height(room) and room.x / (columns + 1) > Ui.scaled(LEAST_WIDTH)
	):
		columns += 1
	var least := Ui.scaled(CAPTION_HEIGHT + LEAST_PICTURE_HEIGHT)
	var height := maxf(minf(_card_height(room), _row_height(room)), least)
	for card: Control in get_children():
		card.custom_minimum_size.y = height


func _card_height(room: Vector2) -> float:
	return (room.x / columns - Ui.scaled(18.0)) / ASPECT + Ui.scaled(CAPTION_HEIGHT)


## The most that lets every row be seen.
func _row_height(room: Vector2) -> float:
	var rows := ceilf(float(get_child_count()) / columns)
	return floorf(room.y / rows) - get_theme_constant(&"v_separation")
