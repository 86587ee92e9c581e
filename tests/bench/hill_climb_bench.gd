extends SceneTree
## How far the scripted drivers get in the hill-climb game, for tuning it.

const Driver := preload("../demo/hill_climb_driver.gd")
const Fixtures := preload("../track/fixtures.gd")
const Measure := preload("measure.gd")
const SEEDS := [1, 2, 3]


func _initialize():
	await process_frame
	Fixtures.hurry(200)
	print("The median of %d seeds." % SEEDS.size())
	Measure.header(["Level", "Flat out", "Careful"])
	for level in Driver.LEVELS:
		var flat_out := await _median(level, Driver.flat_out)
		Measure.row([level, flat_out, await _median(level, Driver.careful)])
	quit()


func _median(level: String, style: Callable) -> String:
	var results := []
	for track_seed in SEEDS:
		var run := Driver.start(root, level, track_seed, "user://hill_climb_bench.json")
		run.hud.hide()
		var seconds := await Driver.drive(run, style, 20_000, 1200)
		results.append([run.meters, seconds, run.ending])
		run.free()
	results.sort()
	return "%d m in %d s: %s" % results[SEEDS.size() / 2]
