@tool
extends EditorPlugin
## Starts the plugin if the library has loaded, and otherwise says why it may not have. The plugin's
## scripts name the library's classes, so this must not preload any of them.

const PLUGIN := "res://addons/worldloom/editor/plugin.gd"
const MISSING := (
	"Worldloom is off, because its library for %s (%s) did not load. "
	+ "Do not save scenes that use it until it does. %s"
)
const QUARANTINE := "Run `xattr -dr com.apple.quarantine addons/worldloom`, and reopen the project."
const ELSEWHERE := (
	"addons/worldloom/README.md names the platforms that this copy has libraries for. "
	+ "If yours is among them, unpack the zip again, and see that no antivirus removes the file."
)

var _plugin: EditorPlugin


func _enter_tree() -> void:
	if not ClassDB.class_exists(&"TerrainGenerator"):
		var advice := QUARANTINE if OS.get_name() == "macOS" else ELSEWHERE
		push_warning(MISSING % [OS.get_name(), Engine.get_architecture_name(), advice])
		return
	_plugin = load(PLUGIN).new()
	add_child(_plugin)
	# Our tools then get a click before Godot's own tools for paths do.
	set_input_event_forwarding_always_enabled()
	set_force_draw_over_forwarding_enabled()
	scene_changed.connect(_plugin.scene_changed.emit)


func _exit_tree() -> void:
	if _plugin != null:
		scene_changed.disconnect(_plugin.scene_changed.emit)
		_plugin.queue_free()
		_plugin = null


func _enable_plugin() -> void:
	_pass_on(&"_enable_plugin")


func _disable_plugin() -> void:
	_pass_on(&"_disable_plugin")


func _get_plugin_name() -> String:
	return "Worldloom"


func _handles(object: Object) -> bool:
	return _plugin != null and _pass_on(&"_handles", [object])


func _edit(object: Object) -> void:
	_pass_on(&"_edit", [object])


func _forward_3d_gui_input(camera: Camera3D, event: InputEvent) -> int:
	return (
		_pass_on(&"_forward_3d_gui_input", [camera, event])
		if _plugin != null
		else AFTER_GUI_INPUT_PASS
	)


func _forward_3d_force_draw_over_viewport(overlay: Control) -> void:
	_pass_on(&"_forward_3d_force_draw_over_viewport", [overlay])


func _apply_changes() -> void:
	_pass_on(&"_apply_changes")


func _pass_on(method: StringName, arguments := []) -> Variant:
	return null if _plugin == null else _plugin.callv(method, arguments)
