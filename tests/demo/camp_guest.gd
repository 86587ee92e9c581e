extends SceneTree
## The second player of the camp demo, who uses only the keys. The argument is the host's port. It
## ends with its host, or after five minutes.

const Camp := preload("res://camp/camp.tscn")

var camp: Node3D


func _initialize():
	Engine.max_fps = 60
	create_timer(300).timeout.connect(quit)
	get_multiplayer().server_disconnected.connect(quit)
	camp = Camp.instantiate()
	camp.host_port = OS.get_cmdline_user_args()[0].to_int()
	camp.get_node("Terrain/Streamer").view_distance = 32.0
	root.add_child(camp)
	await _until(camp.is_complete)
	var things := things_of(camp)
	var chest: Node3D = camp.terrain.get_object_node(things.camp.id).get_node("Chest")
	await _face(chest.global_position + Vector3.UP * 0.3, chest.global_basis.z, "loot the chest")
	await _tap(KEY_E)
	var foot: Vector3 = camp.terrain.to_global(things.tree.position)
	await _face(foot + Vector3.UP * 1.5, Vector3.BACK, "chop the tree")
	for stroke in 3:
		await _tap(KEY_E)
	await _tap(KEY_R)
	var door: Vector3 = camp.terrain.to_global(things.door.position)
	await _face(door + Vector3.UP, things.house.facing, "open the door")
	await _tap(KEY_E)


## What both players take to be the first camp, and the tree and the door that are nearest to it.
static func things_of(game: Node3D) -> Dictionary:
	var terrain: TerrainGenerator = game.terrain
	var things := {"camp": terrain.get_nearest_spawn("camp", Vector3.ZERO)}
	var middle: Vector3 = things.camp.position
	var nearest := func(all: Array):
		all.sort_custom(
			func(a, b): return (a.position - middle).length() < (b.position - middle).length()
		)
		return all[0]
	var around := Rect2(middle.x, middle.z, 0, 0)
	var live := terrain.vegetation.filter(func(rule): return rule.live_scene != null)
	var is_tree := func(it): return live.any(func(rule): return rule.name == it.name)
	things.tree = nearest.call(terrain.get_instances(around.grow(200)).filter(is_tree))
	var town: Dictionary = nearest.call(terrain.get_settlements(around.grow(600)))
	things.house = nearest.call(terrain.get_settlement_buildings(town.id))
	things.door = terrain.find_door(things.house.entrances[0], 5.0)
	return things


func _face(target: Vector3, from: Vector3, prompt: String):
	var local: Vector3 = camp.terrain.to_local(target + from * 1.6)
	local.y = camp.terrain.get_height(local.x, local.z) + 1.0
	camp.get_node("Footing").place_player(camp.terrain.to_global(local), 1.0)
	var kept: Vector3 = camp.terrain.to_local(target)
	var is_facing := func():
		var way: Vector3 = camp.terrain.to_global(kept) - camp.player.camera.global_position
		camp.player.look(atan2(-way.x, -way.z), asin(way.normalized().y))
		return camp.player.is_on_floor() and camp.hands.describe() == prompt
	await _until(is_facing)
	# The host must hear where this player is before it hears of the edit.
	await create_timer(0.3).timeout


func _tap(key: Key):
	for is_pressed in [true, false]:
		var event := InputEventKey.new()
		event.physical_keycode = key
		event.pressed = is_pressed
		root.push_input(event)
	await _until(func(): return not camp.sync.has_pending_edits())


func _until(condition: Callable):
	await process_frame
	while not condition.call():
		await process_frame
