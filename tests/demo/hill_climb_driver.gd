## Plays the hill-climb game through its input actions, for tests, benchmarks and pictures.

const Records := preload("res://hill_climb/records.gd")
const RUN_SCENE := preload("res://hill_climb/run/run.tscn")
const LEVELS := [
	"meadow", "autumn", "dunes", "canyon", "night", "highlands", "glacier", "moon", "embers"
]


static func start(parent: Node, level: String, track_seed: int, records_path: String) -> Node2D:
	var run: Node2D = RUN_SCENE.instantiate()
	run.level = load("res://hill_climb/levels/%s.tres" % level)
	run.track_seed = track_seed
	run.records = Records.new(records_path)
	parent.add_child(run)
	return run


## Drives until the run is over or has got to `meters`, and returns the seconds that it took.
## `style` takes the run and gives the throttle.
static func drive(run: Node2D, style: Callable, meters: int, max_seconds: int) -> float:
	var steps := 0
	while run.ending.is_empty() and run.meters < meters and steps < max_seconds * 60:
		# However fast time runs, the cans ahead must be there.
		if steps % 100 == 0:
			run.track.generate_now()
		press(style.call(run))
		await run.get_tree().physics_frame
		steps += 1
	press(0)
	return steps / 60.0


static func press(throttle: float):
	Input.action_release(&"move_left")
	Input.action_release(&"move_right")
	if throttle != 0:
		Input.action_press(&"move_right" if throttle > 0 else &"move_left")


static func flat_out(_run: Node2D) -> float:
	return 1


## Keeps to `speed`, eases off when the nose lifts, and in the air lines up with the ground ahead.
static func careful(run: Node2D, speed := 900.0) -> float:
	var body: RigidBody2D = run.car.chassis
	var is_airborne: bool = run.car.is_airborne()
	var ahead := body.global_position.x + (0.25 * body.linear_velocity.x if is_airborne else 0.0)
	var nose_up := angle_difference(body.global_rotation, -deg_to_rad(run.track.get_slope(ahead)))
	nose_up -= 0.3 * body.angular_velocity
	if is_airborne:
		return 0.0 if absf(nose_up) < 0.15 else -signf(nose_up)
	if nose_up > 0.55:
		return 0
	return 1 if body.linear_velocity.x < speed * sqrt(body.gravity_scale) else 0
