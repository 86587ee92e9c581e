extends "res://tests/harness/picture_case.gd"
## Ways to look into baked nodes.


func _baked(node: Node3D) -> Node3D:
	check(node != null)
	add_child(node)
	return node


func _saved(root: Node, file_name: String) -> String:
	var scene := PackedScene.new()
	check_eq(scene.pack(root), OK)
	check_eq(ResourceSaver.save(scene, scratch_path(file_name)), OK)
	return scratch_path(file_name)


## Opens the scene in another Godot that has no addon, which counts the same nodes and triangles.
func _check_opens_without_the_addon(root: Node):
	_saved(root, "baked.scn")
	FileAccess.open(scratch_path("project.godot"), FileAccess.WRITE).store_line("config_version=5")
	DirAccess.copy_absolute("res://tests/bake/census.gd", scratch_path("census.gd"))
	var output := []
	var arguments := ["--headless", "--path", scratch_folder, "-s", "census.gd"]
	check_eq(OS.execute(OS.get_executable_path(), arguments, output, true), 0)
	check_contains(output[0], "addon: false, %s" % [_census(root)])
	check(not "ERROR" in output[0] and not "WARNING" in output[0], output[0])


func _census(root: Node) -> Dictionary:
	return preload("census.gd").count(root)


func _loaded_gltf(path: String) -> Node3D:
	var state := GLTFState.new()
	var document := GLTFDocument.new()
	check_eq(document.append_from_file(path, state), OK)
	return _baked(document.generate_scene(state))


func _check_gltf_matches(path: String, baked: Node):
	var loaded := _loaded_gltf(path)
	check_eq(_census(loaded).triangles, _census(baked).triangles)
	check_eq(_census(loaded).bare_surfaces, 0)
	check(_census(loaded).textured_surfaces > 0)
	return loaded


func _ray_down(at: Vector3) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(at + Vector3.UP * 500, at - Vector3.UP * 500)
	return get_viewport().world_3d.direct_space_state.intersect_ray(query)
