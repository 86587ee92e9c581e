@tool
extends EditorPlugin
## Started by the library in every editor, whether or not the plugin is on. It turns the plugin on
## for a newcomer, and chooses the files of exported games.

const ExportFilter := preload("export/filter.gd")

const PLUGIN := "worldloom"
## Set while the user has the plugin off, so that it stays off.
const TURNED_OFF := "worldloom/editor/turned_off"

var _filter := ExportFilter.new()


func _enter_tree() -> void:
	add_export_plugin(_filter)
	# An import or an export from the command line must not rewrite project.godot.
	if DisplayServer.get_name() != "headless":
		# Until the first scan ends, the editor has not turned on the project's own plugins.
		var files := EditorInterface.get_resource_filesystem()
		files.filesystem_changed.connect(turn_on, CONNECT_ONE_SHOT | CONNECT_DEFERRED)


func _exit_tree() -> void:
	remove_export_plugin(_filter)


static func turn_on() -> void:
	var is_unwanted: bool = ProjectSettings.get_setting(TURNED_OFF, false)
	if not is_unwanted and not EditorInterface.is_plugin_enabled(PLUGIN):
		EditorInterface.set_plugin_enabled(PLUGIN, true)


static func note_choice(is_on: bool) -> void:
	if is_on == ProjectSettings.has_setting(TURNED_OFF):
		ProjectSettings.set_setting(TURNED_OFF, null if is_on else true)
	ProjectSettings.save()
