# timeout: 300
extends "voxel_demo_case.gd"
## The block game, played: a dark cave, a torch, a lake that pours in, a house, and a reload.

var _world: VoxelWorld
var _feet: Vector3i


func _exit_tree() -> void:
	Input.action_release(&"move_forward")


func test_a_cave_is_lit_and_flooded_and_a_house_is_built_and_all_is_there_after_loading() -> void:
	open_demo()
	await create("Overworld", "overworld")
	_world = demo.game.world
	check(
		(
			demo.game.streamer.view_distance == 4000.0
			and demo.game.streamer.get_stats().horizon_tiles > 40
		)
	)
	var home := _world.local_to_block(demo.game.player.position + Vector3.UP * 0.5)

	await _stand_in_a_room(home + 30 * Vector3i.DOWN, 3)
	_world.fill_box(_feet + Vector3i(-2, 0, -8), _feet + Vector3i(2, 2, -5), _id("water"))
	var cave := _feet
	check_eq(_world.get_light(cave), Color(0, 0, 0, 0))
	tap(KEY_TAB)
	_click(Vector3(4, 1.5, 0.5), KEY_1)
	check(_world.get_light(cave).r > 0.6)
	_click(Vector3(0.5, 1.5, -3), KEY_NONE, KEY_E)
	await wait_until(func(): return _world.get_block(cave) == _id("water"), 30)

	await _stand_in_a_room(home + 60 * Vector3i.UP, 6)
	_click(Vector3(0.5, 0, -1.5), KEY_2)
	_click(Vector3(2.5, 0, 0.5), KEY_3)
	_click(Vector3(0.5, 0, 2.5), KEY_4)
	_click(Vector3(0.5, 1, 2), KEY_4)
	_click(Vector3(-1.5, 0, 0.5), KEY_5)
	_click(Vector3(-1, 0.5, 0.5), KEY_5)
	_world.set_block(_feet + Vector3i(0, 0, -3), _id("planks"))
	demo.game.player.look(0.0, 0.0)
	Input.action_press(&"move_forward")
	await physics_frames(90)
	Input.action_release(&"move_forward")
	check_near(demo.game.player.position.y, _feet.y + 1.0, 0.05, "up the stairs")
	await save_and_close()

	open_demo()
	await load_newest()
	_world = demo.game.world
	check_eq(_world.get_save_warnings(), PackedStringArray())
	var places := [Vector3i(0, 0, -2), Vector3i(2, 0, 0), Vector3i(0, 1, 2), Vector3i(-2, 0, 0)]
	var built := places.map(func(offset): return _world.get_block(_feet + offset))
	check_eq(built, ["stairs", "slab", "door", "chest"].map(_id))
	check(_world.get_block_state(_feet + places[2]) & VoxelWorld.STATE_OPEN != 0)
	check_eq(_world.get_block_scene(_feet + places[3]).text, "1 stone")
	check(_world.get_light(cave).r > 0.6 and _world.get_block(cave) == _id("water"))


func test_a_ladder_is_climbed_and_the_pet_follows() -> void:
	open_demo()
	await create("Ladder", "overworld")
	_world = demo.game.world
	await _stand_in_a_room(_world.local_to_block(demo.game.player.position) + 70 * Vector3i.UP, 3)
	_world.fill_box(_feet + Vector3i(-3, 0, -3), _feet + Vector3i(3, 5, 9), 0)
	_world.fill_box(_feet + Vector3i(0, 0, -3), _feet + Vector3i(0, 3, -3), _id("ladder"))
	var pet: Node3D = demo.game.get_node("Pet")
	await wait_until(func(): return pet.position.distance_to(demo.game.player.position) < 2, 10)
	demo.game.player.teleport(Vector3(_feet) + Vector3(0.5, 0, 9.5))
	await wait_until(func(): return pet.position.z > _feet.z + 5, 20)
	demo.game.player.look(0.0, 0.0)
	Input.action_press(&"move_forward")
	await wait_until(func(): return demo.game.player.position.y > _feet.y + 3.5, 20)


func _id(block: String) -> int:
	return _world.get_block_id(block)


## A room of stone, seven blocks wide.
func _stand_in_a_room(feet: Vector3i, height: int) -> void:
	_feet = feet
	_world.fill_box(feet - Vector3i(10, 2, 10), feet + Vector3i(10, height, 10), _id("stone"))
	_world.fill_box(feet - Vector3i(3, 0, 3), feet + Vector3i(3, height - 1, 3), 0)
	demo.game.player.teleport(Vector3(feet) + Vector3(0.5, 0.05, 0.5))
	_world.generate_now()
	await until_standing()


## Looks at a point that counts from the feet's block, chooses a slot, and acts.
func _click(offset: Vector3, slot: Key, action := KEY_Q) -> void:
	var way := Vector3(_feet) + offset - demo.game.player.camera.global_position
	demo.game.player.look(atan2(-way.x, -way.z), asin(way.normalized().y))
	if slot != KEY_NONE:
		tap(slot)
	tap(action)
