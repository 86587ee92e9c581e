# physics: godot, jolt
# timeout: 400
extends "walking_case.gd"
## The demo's caves, played through its input actions.

const Landscape := preload("res://landscape/landscape.gd")
const SCENE := preload("res://landscape/caves.tscn")

var demo: Landscape


func test_down_a_cave_out_by_a_tunnel_over_a_bridge_and_back_from_a_save() -> void:
	await _open()
	var here := demo.player.position
	var mouth: Dictionary = demo.terrain.get_cave_entrances(Rect2(here.x, here.z, 0, 0).grow(15))[0]
	for point: Vector3 in mouth.path:
		if not check(await _walk_to(demo.player, point), "stuck at %s" % demo.player.position):
			return
	var cavern := demo.player.position
	check(_depth() > 12.0)
	await wait_until(func() -> bool: return demo.torch.light_energy > 1.0, 10.0)

	var way := _way_out(mouth.position)
	await _tunnel(way)
	if not check(_depth() < 1.0, "still %s m deep at %s" % [_depth(), demo.player.position]):
		return
	var exit := demo.player.position

	var brink := exit + way * 3.0
	var gap := brink + way * 7.0
	demo.terrain.dig_box(Transform3D(Basis.looking_at(way), gap), Vector3(30, 40, 12))
	await _until_standing()
	Input.action_press(&"fill")
	_send_action(&"fill")
	demo.player.walk_speed = 1.5
	var crossed := await _walk_to(demo.player, gap + way * 3.0)
	Input.action_release(&"fill")
	check(crossed and demo.player.position.y > exit.y - 4.0, "at %s" % demo.player.position)
	var bridge := demo.player.position
	check(not demo.terrain.is_solid(bridge + Vector3.DOWN * 6.0), "there is air under it")

	demo.save()
	var edits := demo.terrain.get_edits_hash()
	demo.free()
	await _open()
	check(demo.terrain.get_edits_hash() != edits)
	demo.load_saved()
	await _until_standing()
	check_eq(demo.terrain.get_edits_hash(), edits)
	check_near(demo.player.position, bridge, 0.7)
	check(bridge.distance_to(cavern) > 30.0)


func _open() -> void:
	demo = SCENE.instantiate()
	demo.saves = scratch_path("caves")
	demo.get_node("Terrain/Streamer").view_distance = 100.0
	add_child(demo)
	demo.terrain.vegetation = []
	await _until_standing()


func _until_standing() -> void:
	await wait_until(func() -> bool: return not demo.overlay.loading_screen.visible, 60.0)
	await wait_until(demo.streamer.is_idle, 60.0)
	await physics_frames(30)
	await wait_until(demo.player.is_on_floor, 10.0)


func _depth() -> float:
	var at := demo.player.position
	return demo.terrain.get_height(at.x, at.z) - at.y


## The level way to the nearest slope that faces away from the mouth.
func _way_out(mouth: Vector3) -> Vector3:
	var from := demo.player.position
	for distance in range(40, 400, 10):
		for turn in 24:
			var way := Vector3.FORWARD.rotated(Vector3.UP, turn * TAU / 24)
			var at := from + way * distance
			var is_out := demo.terrain.get_height(at.x, at.z) < from.y + distance * 0.15
			if is_out and way.dot(mouth - from) < 0.0:
				return way
	return Vector3.ZERO


## Walks with the spade going, looking a little upwards, and at the last ledge.
func _tunnel(way: Vector3) -> void:
	Input.action_press(&"dig")
	_send_action(&"dig")
	Input.action_press(&"move_forward")
	for step in 200 * 60:
		demo.player.look(
			atan2(-way.x, -way.z), -0.7 if demo.player.is_on_wall() and _depth() < 3.0 else 0.3
		)
		await get_tree().physics_frame
		if _depth() < 1.0:
			break
	Input.action_release(&"dig")
	Input.action_release(&"move_forward")


func _send_action(action: StringName) -> void:
	var event := InputEventAction.new()
	event.action = action
	event.pressed = true
	Input.parse_input_event(event)
