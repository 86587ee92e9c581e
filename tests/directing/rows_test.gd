# physics: godot, jolt
extends "res://tests/harness/test_case.gd"

const Placed := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

var terrain := Terrains.meadow(Vector2i(128, 128))


func set_up():
	add_child(terrain)
	add_child(Camera3D.new())


func test_each_kind_stops_a_body_but_leaves_a_gap_for_a_road():
	var row: TerrainRow = Placed.lay(terrain, TerrainRow.new(), [Vector2(10, 50), Vector2(110, 50)])
	Placed.lay(terrain, TerrainRoad.new(), [Vector2(80, 10), Vector2(80, 90)])
	var body := Placed.body(terrain, Vector3.ZERO)
	for kind in [TerrainRow.KIND_FENCE, TerrainRow.KIND_WALL, TerrainRow.KIND_HEDGE]:
		row.kind = kind
		terrain.generate_now()
		await physics_frames(2)
		body.position = Vector3(30, 5.1, 45)
		check_eq(
			terrain.describe_hit(body.move_and_collide(Vector3.BACK * 10)).get("kind"), &"fence"
		)
		body.position = Vector3(80, 5.1, 45)
		check_eq(body.move_and_collide(Vector3.BACK * 10), null)
	row.free()
	terrain.generate_now()
	check_eq(Terrains.shown(terrain, "MultiMeshInstance3D"), [])


func test_scenes_are_spaced_beside_a_road_and_follow_the_ground():
	var marker := Marker3D.new()
	var row := TerrainRow.new()
	row.kind = TerrainRow.KIND_SCENES
	row.scene = PackedScene.new()
	row.scene.pack(marker)
	marker.free()
	row.both_sides = true
	row.offset = 1.2
	Placed.lay(terrain, TerrainRoad.new(), [Vector2(10, 50), Vector2(110, 50)]).add_child(row)
	terrain.generate_now()
	var copies := Terrains.shown(terrain, "Marker3D")
	var places := copies.map(func(it): return it.global_position.round())
	check_eq(places.size(), 12)
	check(Vector3(30, 5, 55) in places and Vector3(110, 5, 45) in places, str(places))
	check_near(-copies[0].global_basis.z, Vector3.RIGHT, 0.001)
	terrain.sculpt(Vector3(110, 0, 55), 3.0, 1.0)
	terrain.sculpt(Vector3(20, 0, 20), 3.0, 1.0)
	terrain.generate_now()
	var after := Terrains.shown(terrain, "Marker3D")
	check(after.any(func(it): return it.global_position.distance_to(Vector3(110, 6, 55)) < 0.05))
	check(
		after.all(func(it): return it.global_position.x > 64.0 or it in copies), "the others stay"
	)


func test_a_zone_has_no_plants():
	terrain.surfaces = terrain.property_get_revert(&"surfaces")
	terrain.vegetation = terrain.property_get_revert(&"vegetation")
	var near := func():
		var all := terrain.get_instances(Rect2(-300, -300, 600, 600))
		return all.filter(func(it): return it.position.slide(Vector3.UP).length() < 250.0).size()
	var zone := TerrainZone.new()
	zone.radius = 250.0
	terrain.add_child(zone)
	check_eq(near.call(), 0)
	zone.forbids_plants = false
	check(near.call() > 20)
