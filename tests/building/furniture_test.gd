extends "../harness/test_case.gd"
## Furniture as a game meets it.

const Fixtures := preload("fixtures.gd")
const Scenes := preload("../terrain/scenes.gd")
const Towns := preload("../settlement/fixtures.gd")

@onready var building := Fixtures.preset(self, "furnished_cottage")


func test_a_ray_hits_the_top_of_each_solid_piece_of_a_turned_building():
	var corners := [Vector2(0, 0), Vector2(12, 0), Vector2(12, 9), Vector2(0, 9)]
	building.footprint = corners.map(func(corner): return corner.rotated(0.5) + Vector2(30, -7))
	building.generate_now()
	await physics_frames(2)
	var solid: Array = building.get_plan().furniture.filter(func(piece): return piece.solid)
	check(solid.size() > 30)
	for piece in solid:
		var corner: Vector2 = piece.polygon[0].lerp(piece.polygon[2], 0.1)
		var top := Vector3(corner.x, piece.elevation + piece.size.y, corner.y)
		var hit := Fixtures.ray(building, top + Vector3.UP * 0.05, top + Vector3.DOWN)
		check_eq(building.describe_hit(hit).kind, &"furniture", piece.kind)
		check_near(hit.position.y, top.y, 0.01, piece.kind)
		check_eq(building.get_room_at(top).id, piece.room)


func test_a_capsule_walks_from_the_middle_of_each_room_to_each_solid_piece():
	building.generate_now()
	var body := CharacterBody3D.new()
	body.add_child(CollisionShape3D.new())
	body.get_child(0).shape = CapsuleShape3D.new()
	body.get_child(0).shape.radius = 0.27
	body.get_child(0).shape.height = 1.7
	add_child(body)
	await physics_frames(2)
	var plan := building.get_plan()
	for room in plan.rooms.filter(func(it): return it.type != "stairwell"):
		var reached := _walk_all(body, room)
		for piece in plan.furniture.filter(func(it): return it.solid and it.room == room.id):
			var box := AABB(-piece.size / 2, piece.size).grow(0.6)
			var is_near := func(at): return box.has_point((at * piece.transform) * Vector3(1, 0, 1))
			check(reached.any(is_near), "%s in %s" % [piece.kind, room.type])


func test_it_adds_one_surface_to_a_floor_and_none_when_it_is_off():
	var counts := []
	for furnished in [true, false]:
		building.furnished = furnished
		building.generate_now()
		var mesh: Mesh = building.find_child("Section0Floor0", true, false).mesh
		counts.append(mesh.get_surface_count())
		check_eq(building.get_plan().furniture.is_empty(), not furnished)
	check_eq(counts[0], counts[1] + 1)


func test_an_empty_list_gives_the_presets_furniture_and_a_file_keeps_the_rules():
	var listed: Array = building.get_plan().furniture
	check_eq(building.save_settings(scratch_path("cottage.json")), OK)
	building.furniture = []
	check_eq(building.get_plan().furniture, listed)
	building.furniture = [BuildingFurnitureRule.new()]
	check(building.get_plan().furniture.all(func(piece): return piece.kind == "furniture"))
	check_eq(building.load_settings(scratch_path("cottage.json")), OK)
	check_eq(building.get_plan().furniture, listed)


func test_your_own_scene_is_drawn_in_the_place_of_each_piece_and_is_baked():
	var bed := Node3D.new()
	bed.add_child(Marker3D.new())
	bed.get_child(0).name = "Pillow"
	Scenes.part(bed, BoxMesh.new(), null, Vector3.ZERO)
	var scene := Scenes.pack(bed)
	for rule in building.furniture.filter(func(it): return it.name == "bed"):
		rule.mesh = scene
	building.generate_now()
	var beds: Array = building.get_plan().furniture.filter(func(it): return it.kind == "bed")
	var pillows := building.find_children("Pillow", "", true, false)
	check(beds.size() > 1 and pillows.size() == beds.size())
	for pillow in pillows:
		check(beds.any(func(it): return it.transform.is_equal_approx(pillow.global_transform)))
	var baked := building.bake()
	check_eq(baked.find_children("Pillow", "", true, false).size(), beds.size())
	check(Fixtures.materials(baked).all(func(it): return it == null or it.resource_name != "shade"))
	baked.free()


## A bake gives its vertices to the engine to encode, and a live building encodes its own.
func test_a_live_floor_has_the_normals_and_tangents_of_a_baked_one():
	building.generate_now()
	var baked := building.bake()
	var found := []
	for root in [building, baked]:
		var mesh: Mesh = root.find_child("Section0Floor0", true, false).mesh
		var arrays := mesh.surface_get_arrays(0)
		var directions := {}
		for index in arrays[Mesh.ARRAY_INDEX]:
			var tangent: PackedFloat32Array = arrays[Mesh.ARRAY_TANGENT].slice(
				4 * index, 4 * index + 4
			)
			var normal: Vector3 = arrays[Mesh.ARRAY_NORMAL][index]
			var rounded := Array(tangent).map(func(it): return roundi(it * 7))
			directions[str(Vector3i((normal * 7).round()), rounded)] = true
		found.append(directions)
	baked.free()
	check(found[0].size() >= 4)
	check_eq(found[0], found[1])


func test_a_rule_that_can_place_nothing_is_warned_of():
	var rule := BuildingFurnitureRule.new()
	rule.room_types = ["bedrom"]
	building.furniture = [rule]
	check_contains(building.get_plan().warnings[0], '"bedrom", but the types are: hall,')
	building.furnished = false


func test_the_wardrobes_of_a_town_keep_their_state_in_a_save():
	var ids := []
	for is_loading in [false, true]:
		var terrain := Towns.village()
		terrain.settlement_settings.furnished = true
		var loot := BuildingSpawnRule.new()
		loot.furniture = "wardrobe"
		terrain.room_spawns = [loot]
		var area := Rect2(120, 120, 400, 400)
		if is_loading:
			check_eq(terrain.load_edits(scratch_path("save")), OK)
			check_eq(terrain.get_object_state(terrain.get_spawns(area)[0].id), {"gold": 3})
		else:
			var first: Dictionary = terrain.get_spawns(area)[0]
			var pieces: Array = terrain.get_building_plan(first.building).furniture
			check(pieces.any(func(it): return it.kind == "wardrobe" and it.room == first.room))
			check_eq(terrain.set_object_state(first.id, {"gold": 3}), OK)
			check_eq(terrain.save_world(scratch_path("save")), OK)
		ids.append(terrain.get_spawns(area).map(func(it): return it.id))
		terrain.free()
	check(ids[0].size() > 5 and ids[0] == ids[1])


## Every place in the room that the body gets to by steps of 0.1 m.
func _walk_all(body: CharacterBody3D, room: Dictionary) -> Array:
	var start: Vector3 = room.center + Vector3.UP * 0.88
	var cells := {Vector3.ZERO: start}
	var waiting := [Vector3.ZERO]
	while not waiting.is_empty():
		var cell: Vector3 = waiting.pop_back()
		for step in [Vector3.LEFT, Vector3.RIGHT, Vector3.FORWARD, Vector3.BACK]:
			var to: Vector3 = cells[cell] + step * 0.1
			if (
				cells.has(cell + step)
				or not Geometry2D.is_point_in_polygon(Vector2(to.x, to.z), room.polygon)
			):
				continue
			if not body.test_move(Transform3D(Basis(), cells[cell]), step * 0.1):
				cells[cell + step] = to
				waiting.append(cell + step)
	return cells.values()
