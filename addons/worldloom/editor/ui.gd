@tool
extends RefCounted
## Controls that follow the editor's theme and scale.

const ICON_FOLDERS: Array[String] = [
	"res://addons/worldloom/editor/icons/", "res://addons/worldloom/icons/"
]
## The icons are drawn for a dark theme. These are the editor's own substitutes for a light one.
const LIGHT_COLORS: Dictionary[String, String] = {
	"#e0e0e0": "#5a5a5a", "#fc7f7f": "#cd3838", "#8da5f3": "#3d64dd"
}


static func scaled(pixels: float) -> float:
	return pixels * EditorInterface.get_editor_scale()


static func color(name: StringName) -> Color:
	return EditorInterface.get_editor_theme().get_color(name, &"Editor")


## One of the addon's icons, or else the editor's. Ours are read as text, since the plugin can
## start before they are imported.
static func icon(name: String, zoom := 1.0) -> Texture2D:
	for folder: String in ICON_FOLDERS:
		if FileAccess.file_exists(folder + name + ".svg"):
			return _draw_svg(FileAccess.get_file_as_string(folder + name + ".svg"), zoom)
	return EditorInterface.get_editor_theme().get_icon(name, &"EditorIcons")


static func button(text: String, icon_name: String, tooltip: String, action: Callable) -> Button:
	var made := Button.new()
	made.text = text
	made.tooltip_text = tooltip
	if text.is_empty():
		made.theme_type_variation = &"FlatButton"
	if not icon_name.is_empty():
		made.theme_changed.connect(func() -> void: made.icon = icon(icon_name))
	made.pressed.connect(action)
	return made


## `limits` holds the least value, the greatest and the step.
static func number(label: String, limits: Array, value: float, suffix := "") -> EditorSpinSlider:
	var made := EditorSpinSlider.new()
	made.label = label
	made.min_value = limits[0]
	made.max_value = limits[1]
	made.step = limits[2]
	made.value = value
	made.suffix = suffix
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	return made


static func choice(items: Array) -> OptionButton:
	var made := OptionButton.new()
	made.fit_to_longest_item = false
	made.clip_text = true
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	for item: String in items:
		made.add_item(item)
	return made


## Quiet text that wraps.
static func note(text := "") -> Label:
	var made := Label.new()
	made.text = text
	made.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	made.custom_minimum_size.x = scaled(120.0)
	made.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	made.self_modulate.a = 0.7
	return made


static func heading(text: String) -> Label:
	var made := Label.new()
	made.text = text
	made.theme_type_variation = &"HeaderSmall"
	return made


## Shows a texture as large as fits.
static func picture(least_size: Vector2) -> TextureRect:
	var made := TextureRect.new()
	made.expand_mode = TextureRect.EXPAND_IGNORE_SIZE
	made.stretch_mode = TextureRect.STRETCH_KEEP_ASPECT_CENTERED
	made.custom_minimum_size = least_size * scaled(1.0)
	made.size_flags_vertical = Control.SIZE_EXPAND_FILL
	return made


static func row(controls: Array) -> HBoxContainer:
	return fill(HBoxContainer.new(), controls)


static func fill(parent: Container, controls: Array) -> Container:
	for control: Control in controls:
		parent.add_child(control)
	return parent


static func wide(control: Control) -> Control:
	control.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	return control


static func texture_of(image: Image) -> Texture2D:
	return null if image == null else ImageTexture.create_from_image(image)


static func tell(message: String) -> void:
	EditorInterface.get_editor_toaster().push_toast(message, EditorToaster.SEVERITY_INFO)


static func warn(message: String) -> void:
	EditorInterface.get_editor_toaster().push_toast(message, EditorToaster.SEVERITY_WARNING)


## Says why a method of `generator` has failed, if it has. Returns whether it succeeded.
static func succeeded(generator: Node, result: int) -> bool:
	if result != OK:
		warn("%s: %s" % [generator.name, generator.get_last_error()])
	return result == OK


## Tells how the writing of a file went.
static func wrote(generator: Node, result: int, path: String) -> void:
	if succeeded(generator, result):
		tell("Wrote %s" % path)
		EditorInterface.get_resource_filesystem().scan()


## Shows a dialog that frees itself when it closes.
static func ask(parent: Node, dialog: AcceptDialog) -> void:
	parent.add_child(dialog)
	dialog.visibility_changed.connect(
		func() -> void:
			if not dialog.visible:
				dialog.queue_free()
	)
	if dialog.has_method(&"popup_file_dialog"):
		dialog.call(&"popup_file_dialog")
	else:
		dialog.popup_centered()


## With a `file_name` it asks where to save, and otherwise what to open.
static func ask_for_file(
	parent: Node,
	title: String,
	filters: Array,
	file_name: String,
	then: Callable,
	is_in_project := false
) -> void:
	var dialog := EditorFileDialog.new()
	if not is_in_project:
		dialog.access = EditorFileDialog.ACCESS_FILESYSTEM
		dialog.current_dir = ProjectSettings.globalize_path("res://")
	dialog.file_mode = (
		EditorFileDialog.FILE_MODE_OPEN_FILE
		if file_name.is_empty()
		else EditorFileDialog.FILE_MODE_SAVE_FILE
	)
	dialog.title = title
	dialog.filters = PackedStringArray(filters)
	dialog.current_file = file_name
	# Deferred, so that this dialog has closed before `then` opens another.
	dialog.file_selected.connect(then, CONNECT_DEFERRED)
	ask(parent, dialog)


static func _draw_svg(source: String, zoom: float) -> Texture2D:
	if color(&"base_color").get_luminance() > 0.5:
		for dark: String in LIGHT_COLORS:
			source = source.replace(dark, LIGHT_COLORS[dark])
	var image := Image.new()
	image.load_svg_from_string(source, scaled(zoom))
	return texture_of(image)
