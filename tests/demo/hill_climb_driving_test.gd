extends "../harness/test_case.gd"
# timeout: 300

const Driver := preload("hill_climb_driver.gd")
const Fixtures := preload("../track/fixtures.gd")


func _ready():
	Fixtures.hurry(200)


func _exit_tree():
	Fixtures.hurry(1)


func test_a_careful_driver_gets_500_m_on_every_preset():
	var presets := {}
	for level in Driver.LEVELS:
		var run := _start(level)
		presets[run.level.preset] = true
		var seconds := await Driver.drive(run, Driver.careful, 500, 90)
		check_eq([run.meters >= 500, run.ending], [true, ""], "%s at %d m" % [level, run.meters])
		check(run.coins > 20, "%s: %d coins" % [level, run.coins])
		check(run.fuel > 1.1 - seconds / run.TANK_SECONDS, "%s: no can was taken" % level)
		run.free()
	check_eq(presets.size(), 9)


func test_landing_on_the_roof_ends_the_run_and_sets_a_record():
	var run := _start("moon")
	await Driver.drive(run, Driver.careful, 30, 30)
	check_eq(run.ending, "")
	await Driver.drive(run, _jump(run, PI), 5000, 20)
	check_eq(run.ending, "Flipped!")
	check(run.hud.panel.visible)
	check(run.meters > 20)
	check_eq(Driver.Records.new(scratch_path("records.json")).best("sine_rising"), run.meters)


func test_an_empty_tank_stops_the_engine_and_ends_the_run():
	var run := _start("meadow")
	run.fuel = 0
	await Driver.drive(run, Driver.flat_out, 100, 10)
	check_eq([run.ending, run.meters], ["Out of fuel", 0])


func test_the_car_settles_on_its_springs_and_the_brake_reverses_it():
	var run := _start("meadow")
	await physics_frames(120)
	check_near(run.car.chassis.linear_velocity, Vector2.ZERO, 2)
	for wheel in run.car.wheels:
		var travel: float = wheel.position.y - run.car.chassis.position.y
		check(travel > 30 and travel < 46, "the wheel hangs %.1f px down" % travel)
	await Driver.drive(run, func(_run): return -1, 100, 1)
	check(run.car.chassis.global_position.x < -50)


func test_the_pedals_tilt_the_car_in_the_air_and_a_landed_flip_pays():
	var run := _start("moon")
	var titles := []
	run.get_node("Stunts").landed.connect(func(title, _coins): titles.append(title))
	await Driver.drive(run, _jump(run, TAU), 100, 7)
	check_eq([titles, run.ending], [["Backflip"], ""])
	check(run.coins >= 50)


## Throws the car up, and gives a style that turns it back by `angle` with the pedals.
func _jump(run: Node2D, angle: float) -> Callable:
	for body in run.car.wheels + [run.car.chassis]:
		body.linear_velocity = Vector2(0, -700)
	var turned := [run.car.chassis.global_rotation]
	return func(_run):
		var spin: float = run.car.chassis.angular_velocity
		turned[0] += spin / 60
		return clampf(3 * (turned[0] + angle + 0.3 * spin), -1, 1) if run.car.is_airborne() else 0.0


func _start(level: String) -> Node2D:
	var run := Driver.start(self, level, 1, scratch_path("records.json"))
	# Laying out its text would take most of the time.
	run.hud.hide()
	return run
