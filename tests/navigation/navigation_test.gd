extends "res://tests/harness/test_case.gd"
## Paths over a streamed terrain.

const Fixtures := preload("res://tests/terrain/fixtures.gd")
const Paths := preload("paths.gd")

var terrain: TerrainGenerator
var navigation: TerrainNavigation
var viewer: Node3D


func test_paths_cross_tiles_of_hills_and_follow_the_viewer():
	_open(40.0)
	terrain.layers[0].height = 14.0
	terrain.layers[0].scale = Vector2(90, 90)
	for middle in [Vector3.ZERO, Vector3(5000, 0, -3000)]:
		viewer.position = middle
		await _baked()
		var from := Fixtures.on_ground(terrain, middle.x - 25, middle.z - 24)
		var to := Fixtures.on_ground(terrain, middle.x + 26, middle.z + 23)
		var path := Paths.find(self, from, to)
		check_near(path[-1], to, 0.6)
		check(_length(path) < 1.15 * from.distance_to(to), "%s m" % _length(path))
	check(_nearest(Vector3.ZERO).length() > 1000.0, "the first meshes are gone")


func test_trees_block_until_they_are_felled():
	_open(20.0)
	terrain.layers = []
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].clumping = 0.0
	await _baked()
	var tree := terrain.get_nearest_instance(Vector3.ZERO, 15.0)
	check(_gap(tree.position) > 0.3, "%s m" % _gap(tree.position))
	terrain.remove_instance(tree.id)
	await _baked()
	check(_gap(tree.position) < 0.01)


func test_a_dug_pond_is_walked_around_and_only_its_tile_is_baked_again():
	_open(40.0)
	terrain.layers = []
	terrain.sea_enabled = true
	terrain.sea_level = -0.5
	await _baked()
	var areas := []
	navigation.area_baked.connect(areas.append)
	terrain.sculpt(Vector3(16, 0, 16), 10.0, -2.5)
	await _baked()
	var path := Paths.find(self, Vector3(2, 0, 16), Vector3(30, 0, 16))
	check_near(path[-1], Vector3(30, 0, 16), 0.5)
	check(_gap(Vector3(16, -2.5, 16)) > 3.0)
	for point in path:
		check(terrain.get_water_depth(point.x, point.z) < 1.0, str(point))
	check(areas.has(Rect2(0, 0, 32, 32)) and not areas.has(Rect2(-64, 0, 32, 32)), str(areas))
	navigation.max_water_depth = 5.0
	await _baked()
	check(_gap(Vector3(16, -2.5, 16)) < 1.0)


func test_own_bodies_block_until_they_move_and_turning_it_off_clears_the_map():
	_open(10.0)
	terrain.layers = []
	var crate := StaticBody3D.new()
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	crate.add_child(shape)
	crate.position = Vector3(4, 0.5, 4)
	add_child(crate)
	await _baked()
	check(_gap(Vector3(4, 0, 4)) > 0.6)
	crate.position.x = -4
	await _baked()
	check(_gap(Vector3(4, 0, 4)) < 0.01 and _gap(Vector3(-4, 0, 4)) > 0.6)
	crate.add_to_group(&"navigation_ignored")
	await _baked()
	check(_gap(Vector3(-4, 0, 4)) < 0.01)
	expect_error("agent_radius: must be from")
	navigation.agent_radius = -1.0
	await _baked()
	navigation.agent_radius = 0.25
	navigation.enabled = false
	await _baked()
	check_eq(NavigationServer3D.map_get_regions(Paths.map_of(self)).size(), 0)


func test_a_path_leads_through_shut_doors_to_every_room_of_a_building_on_four_tiles():
	_open(24.0)
	terrain.layers = []
	navigation.cell_size = 0.125
	var building := BuildingGenerator.new()
	building.floor_count = 2
	building.entrance_count = 1
	building.width = 24.0
	building.doors_open = false
	building.rotation_degrees.y = 31.0
	terrain.add_child(building)
	building.generate_now()
	await _baked()
	for room in building.get_rooms():
		if room.floor in [0, 1] and room.flat >= 0:
			var goal := building.to_global(room.center)
			check_near(Paths.find(self, Vector3(20, 0, 20), goal)[-1], goal, 0.5, str(room))


func _open(distance: float):
	terrain = Fixtures.bare()
	viewer = Node3D.new()
	add_child(viewer)
	Fixtures.stream(terrain, 64.0).add_viewer(viewer)
	navigation = TerrainNavigation.new()
	navigation.distance = distance
	navigation.cell_size = 0.25
	terrain.add_child(navigation)
	add_child(terrain)
	Paths.make_prompt(self)


func _baked():
	terrain.generate_now()
	await frames(2)
	await wait_until(navigation.is_idle, 100.0)
	await physics_frames(10)


func _nearest(point: Vector3) -> Vector3:
	return NavigationServer3D.map_get_closest_point(Paths.map_of(self), point)


## How far it is, on the level, from a point to the mesh.
func _gap(point: Vector3) -> float:
	return ((_nearest(point) - point) * Vector3(1, 0, 1)).length()


func _length(path: PackedVector3Array) -> float:
	var steps := range(1, path.size()).map(func(n): return path[n].distance_to(path[n - 1]))
	return steps.reduce(func(sum, step): return sum + step, 0.0)
