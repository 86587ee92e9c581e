extends "interface_case.gd"
## The base of tests that steer the demo's player through its input actions.


func _enter_tree():
	# Eight times as fast, in physics steps of the usual length.
	Engine.time_scale = 8.0
	Engine.physics_ticks_per_second = 480


func _exit_tree():
	for action in [&"move_forward", &"sprint", &"jump"]:
		Input.action_release(action)
	Engine.time_scale = 1.0
	Engine.physics_ticks_per_second = 60


## Returns whether the player came to `goal` on the level within `seconds` of the game's time.
func _walk_to(player: Node3D, goal: Vector3, seconds := 20.0) -> bool:
	Input.action_press(&"move_forward")
	var left := Vector3.INF
	for step in seconds * 60:
		left = (goal - player.global_position) * Vector3(1, 0, 1)
		if left.length() < 0.2:
			break
		player.look(atan2(-left.x, -left.z), 0.0)
		await get_tree().physics_frame
	Input.action_release(&"move_forward")
	return left.length() < 0.2
