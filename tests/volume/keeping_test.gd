extends "../bake/bake_case.gd"
## Digs, fills and holes in saves, in designs and in baked scenes.

const Bodies := preload("../physics/bodies.gd")
const Fixtures := preload("fixtures.gd")

const STORED := "res://tests/volume/save_version_2"


func test_edits_come_back_from_a_save():
	var terrain := _ridge()
	var plain := Fixtures.state(terrain)
	Fixtures.edit(terrain)
	check(Fixtures.state(terrain) != plain)
	check_eq(terrain.save_world(scratch_path("dug")), OK)
	var other := TerrainGenerator.new()
	add_child(other)
	check_eq(other.load_world(scratch_path("dug")), OK)
	check(Fixtures.state(other) == Fixtures.state(terrain))
	other.clear_edits()
	check(Fixtures.state(other) == plain)


## Never write those files anew.
func test_a_version_2_save_opens_whole():
	DirAccess.make_dir_absolute(scratch_path("old"))
	for file in DirAccess.get_files_at(STORED):
		DirAccess.copy_absolute(STORED.path_join(file), scratch_path("old").path_join(file))
	var loaded := TerrainGenerator.new()
	add_child(loaded)
	check_eq(loaded.load_world(scratch_path("old")), OK)
	check_eq(
		var_to_bytes(Fixtures.state(loaded)).hex_encode().md5_text(),
		"18616b077a502abb7aaa746097287305"
	)
	check_eq([loaded.caves.spacing, loaded.volumes.size(), loaded.strata.size()], [500.0, 4, 1])


func test_a_design_is_undone_is_kept_in_a_scene_and_lies_under_players_edits():
	var terrain := Fixtures.ridge()
	var plain := Fixtures.state(terrain)
	terrain.begin_design()
	Fixtures.edit(terrain)
	var stroke := terrain.end_design()
	var designed := Fixtures.state(terrain)
	terrain.apply_design_patch(stroke.before)
	check(Fixtures.state(terrain) == plain and designed != plain)
	terrain.apply_design_patch(stroke.after)
	var copy: TerrainGenerator = load(_saved(terrain, "dug.tscn")).instantiate()
	terrain.free()
	add_child(copy)
	check(Fixtures.state(copy) == designed)
	copy.fill(Vector3(32, 7, 32), 5.0)
	check(copy.is_solid(Vector3(32, 7, 32)))
	copy.restore_volume(Vector3(32, 7, 32), 9.0)
	check(Fixtures.state(copy) == designed)


func test_a_baked_scene_and_its_gltf_have_the_tunnel_and_the_hole():
	var terrain := Fixtures.ridge()
	Fixtures.edit(terrain)
	var area := Rect2i(0, 0, 64, 64)
	var baked := _baked(terrain.bake(area))
	await physics_frames(2)
	_check_is_edited(baked)
	_check_opens_without_the_addon(baked)
	check_eq(terrain.export_gltf(scratch_path("dug.glb"), area), OK)
	var loaded = _check_gltf_matches(scratch_path("dug.glb"), baked)
	baked.free()
	for node in loaded.find_children("*", "MeshInstance3D", true, false):
		node.create_trimesh_collision()
	await physics_frames(2)
	_check_is_edited(loaded)
	terrain.free()


func _ridge() -> TerrainGenerator:
	var terrain := Fixtures.ridge()
	add_child(terrain)
	return terrain


func _check_is_edited(scene: Node3D):
	check_eq(Bodies.ray(scene, Fixtures.TUNNEL[0], Fixtures.TUNNEL[1]), {})
	var inside := Vector3(32.2, 7.5, 32.1)
	check_near(Bodies.ray(scene, inside, inside + Vector3.UP * 9).position.y, 10.0, 0.1)
	check_near(_ray_down(inside).position.y, 25.0, 0.05)
	check_near(_ray_down(Vector3(10.1, 0, 10.2)).position.y, 17.0, 0.1)
	check_eq(_ray_down(Vector3(10.1, 0, 54.2)), {})
