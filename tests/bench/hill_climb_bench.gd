extends SceneTree
## How far the scripted drivers get in the hill-climb game, for tuning it.

const Driver := preload("../demo/hill_climb_driver.gd")
const Fixtures := preload("../track/fixtures.gd")
const Measure := preload("measure.gd")


func _initialize():
	await process_frame
	Fixtures.hurry(200)
	print("Flat out is the median of three seeds, and careful is one run.")
	Measure.header(["Level", "Flat out", "Careful"])
	for level in Driver.LEVELS:
		var flat_out := await _median(level, Driver.flat_out, [1, 2, 3])
		Measure.row([level, flat_out, await _median(level, Driver.careful, [1])])
	quit()


func _median(level: String, style: Callable, seeds: Array) -> String:
	var results := []
	for track_seed in seeds:
		var run := Driver.start(root, level, track_seed, "user://hill_climb_bench.json")
		run.hud.hide()
		var seconds := await Driver.drive(run, style, 20_000, 1200)
		results.append([run.meters, seconds, run.ending])
		run.free()
	results.sort()
	return "%d m in %d s: %s" % results[seeds.size() / 2]
