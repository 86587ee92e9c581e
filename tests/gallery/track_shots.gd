## The gallery's 2D pictures: a track with no settings, and the hill-climb game.

const Driver := preload("../demo/hill_climb_driver.gd")
const Fixtures := preload("../track/fixtures.gd")
const RECORDS := "user://gallery_records.json"
## How far each level has been driven, in metres.
const LEVELS := {"meadow": 88, "glacier": 190, "night": 152, "canyon": 92, "moon": 120}


static func names() -> Array:
	var levels := LEVELS.keys().map(func(level): return "hill_climb-" + level)
	return ["track-default", "hill_climb-menu"] + levels


## Returns what it added to `root`.
static func stage(root: Window, shot_name: String) -> Node:
	DirAccess.remove_absolute(RECORDS)
	var level := shot_name.get_slice("-", 1)
	if level in LEVELS:
		var run := Driver.start(root, level, 3, RECORDS)
		RenderingServer.render_loop_enabled = false
		Fixtures.hurry(10)
		await Driver.drive(run, Driver.careful, LEVELS[level], 60)
		Fixtures.hurry(1)
		RenderingServer.render_loop_enabled = true
		# Software rendering is slow, and the car would drive on meanwhile.
		root.get_tree().paused = true
		return run
	if level == "menu":
		var game: Node = load("res://hill_climb/hill_climb.tscn").instantiate()
		game.records_path = RECORDS
		root.add_child(game)
		return game
	var track := TrackGenerator2D.new()
	root.add_child(track)
	track.generate_now()
	return track
