extends SceneTree
## Counts what a scene draws from close by. Run by itself, it opens baked.scn.


func _initialize():
	var scene = load("res://baked.scn").instantiate()
	print("addon: %s, %s" % [ClassDB.class_exists("TerrainGenerator"), count(scene)])
	scene.free()
	quit()


static func count(scene: Node) -> Dictionary:
	var census := {"triangles": 0, "textured_surfaces": 0, "bare_surfaces": 0, "shapes": 0}
	for holder in scene.find_children("*", "CollisionShape3D", true, false):
		census.shapes += int(holder.shape != null)
	for node in scene.find_children("*", "GeometryInstance3D", true, false):
		if node.visibility_range_begin > 0.0:
			continue
		var is_multi := node is MultiMeshInstance3D
		var mesh: Mesh = node.multimesh.mesh if is_multi else node.mesh
		for surface in mesh.get_surface_count():
			var corners: int = mesh.surface_get_arrays(surface)[Mesh.ARRAY_INDEX].size()
			census.triangles += (
				roundi(corners / 3.0) * (node.multimesh.instance_count if is_multi else 1)
			)
			var material = node.material_override
			if material == null:
				material = mesh.surface_get_material(surface)
			census.bare_surfaces += int(material == null)
			census.textured_surfaces += int(
				material is BaseMaterial3D and material.albedo_texture != null
			)
	return census
