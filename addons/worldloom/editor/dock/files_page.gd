@tool
extends "page.gd"
## Heightmaps in and out, baking and glTF, and the region that those cover.

const HeightmapExport := preload("heightmap_export.gd")
const HeightmapImport := preload("heightmap_import.gd")
const History := preload("../history.gd")
const Region := preload("region.gd")

## Null for a building or a dungeon, which is baked whole.
var region: Region


func draw_overlay(pen: Pen) -> void:
	if region != null:
		region.draw_overlay(pen)


## Saves the baked nodes as a scene, and puts an instance of that in the generator's place.
func bake_to(path: String) -> void:
	if path == EditorInterface.get_edited_scene_root().scene_file_path:
		Ui.warn("Bake to another file than the open scene's.")
		return
	var baked: Node = generator.callv(&"bake", _region_argument())
	if baked == null:
		Ui.succeeded(generator, FAILED)
		return
	var scene := PackedScene.new()
	var result := scene.pack(baked)
	baked.free()
	if result == OK:
		result = ResourceSaver.save(scene, path, ResourceSaver.FLAG_COMPRESS)
	if result != OK:
		Ui.warn("Cannot write %s: %s." % [path, error_string(result)])
		return
	scene.take_over_path(path)
	EditorInterface.get_resource_filesystem().update_file(path)
	_stand_in(scene.instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE))


func export_gltf_to(path: String) -> void:
	Ui.wrote(generator, generator.callv(&"export_gltf", [path] + _region_argument()), path)


func import_heightmap_from(path: String) -> HeightmapImport:
	var dialog := HeightmapImport.new(generator, path)
	Ui.ask(self, dialog)
	return dialog


func export_heightmap() -> HeightmapExport:
	var dialog := HeightmapExport.new(generator, region.area())
	Ui.ask(self, dialog)
	return dialog


func _build() -> void:
	name = "Files"
	if generator is TerrainGenerator:
		var tip := "Replaces the layers with a PNG, EXR, TIFF, raw or SRTM file."
		add_child(Ui.button("Import a heightmap…", "Load", tip, _ask_for_heightmap))
	if generator is TerrainGenerator or generator is VoxelWorld:
		region = Region.new(generator)
		region.changed.connect(overlay_changed.emit)
		add_child(region)
	if generator is TerrainGenerator:
		var tip := "Writes the region's heights, a pixel for each metre."
		add_child(Ui.button("Export a heightmap…", "Save", tip, export_heightmap))
	var bake_tip := "Saves ordinary nodes that need no addon, and adds them to this scene."
	var gltf_tip := "Writes meshes and materials for Blender or another engine."
	var bake := Ui.button("Bake…", "Bake", bake_tip, _ask_for_scene)
	var gltf := Ui.button("Export glTF…", "MeshInstance3D", gltf_tip, _ask_for_gltf)
	add_child(Ui.row([Ui.wide(bake), Ui.wide(gltf)]))


func _refresh() -> void:
	if region != null:
		region.follow_world()


func _region_argument() -> Array:
	if region == null:
		return []
	return [region.area() if generator is TerrainGenerator else region.box()]


## The generator is hidden rather than deleted, so that it can be changed and baked again.
func _stand_in(instance: Node3D) -> void:
	var is_root := generator == EditorInterface.get_edited_scene_root()
	var undo := History.begin("Bake", generator)
	instance.name = generator.name + "Baked"
	History.add_node(undo, generator if is_root else generator.get_parent(), instance)
	if not is_root:
		instance.transform = (generator as Node3D).transform
		History.add_property(undo, generator, &"visible", false)
		History.add_property(undo, generator, &"collision_enabled", false)
		Ui.tell("%s is now hidden and not solid. Delete it to do without it." % generator.name)
	undo.commit_action()


func _file_name(extension: String) -> String:
	return "%s.%s" % [String(generator.name).to_snake_case(), extension]


func _ask_for_heightmap() -> void:
	Ui.ask_for_file(self, "Import a heightmap", HeightmapImport.FILTERS, "", import_heightmap_from)


func _ask_for_scene() -> void:
	Ui.ask_for_file(self, "Bake to a scene", ["*.scn;Scenes"], _file_name("scn"), bake_to, true)


func _ask_for_gltf() -> void:
	Ui.ask_for_file(self, "Export glTF", ["*.glb;glTF"], _file_name("glb"), export_gltf_to)
