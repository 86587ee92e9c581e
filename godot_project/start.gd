extends Node
## Opens the main menu, or what the options after `--` on the command line ask for.
##
## A demo's root has a `preset`, a `world_seed` and an `is_complete()`.

const CommandLine := preload("res://common/command_line.gd")
const Demos := preload("res://menu/demos.gd")
const Snapshot := preload("res://common/snapshot.gd")

const OPTIONS: Array[String] = [
	"--scene", "--preset", "--seed", "--join", "--screenshot", "--check"
]
const MENU := "menu"


func _ready() -> void:
	get_window().content_scale_mode = Window.CONTENT_SCALE_MODE_CANVAS_ITEMS
	get_window().content_scale_aspect = Window.CONTENT_SCALE_ASPECT_EXPAND
	_start.call_deferred(CommandLine.options())


## Empty if the options are good.
static func find_problem(options: Dictionary[String, String]) -> String:
	var chosen := _scene_name(options)
	var problems: Array[String] = []
	for option: String in options:
		problems.append(_check_choice("an option", option, OPTIONS))
	problems.append(_check_choice("--scene:", chosen, [MENU] + Demos.ALL.keys()))
	if options.has("--preset") and chosen in Demos.ALL:
		problems.append(_check_choice("--preset:", options["--preset"], Demos.presets_of(chosen)))
	if options.has("--seed") and not _is_64_bit(options["--seed"]):
		problems.append(
			'--seed: must be a whole number of 64 bits, but is "%s"' % options["--seed"]
		)
	if chosen == MENU and (options.has("--preset") or options.has("--seed")):
		problems.append("--scene: the menu takes no --preset or --seed")
	if options.has("--join") and not (chosen == "camp" and _is_port(options["--join"])):
		problems.append("--join: must be a port from 1 to 65535, and goes with --scene=camp")
	if options.has("--screenshot"):
		var format := options["--screenshot"].get_extension()
		problems.append(_check_choice("--screenshot: its format", format, Snapshot.FORMATS))
	return "\n".join(problems.filter(func(problem: String) -> bool: return problem != ""))


static func _scene_name(options: Dictionary[String, String]) -> String:
	return options.get("--scene", MENU if options.is_empty() else "landscape")


static func _check_choice(subject: String, value: String, choices: Array) -> String:
	if value in choices:
		return ""
	return '%s must be one of %s, but is "%s"' % [subject, ", ".join(choices), value]


static func _is_port(text: String) -> bool:
	return text.is_valid_int() and text.length() <= 5 and text.to_int() in range(1, 65536)


static func _is_64_bit(text: String) -> bool:
	var digits := text.lstrip("+-0").lpad(19, "0")
	var limit := "9223372036854775808" if text.begins_with("-") else "9223372036854775807"
	return text.is_valid_int() and digits.length() == 19 and digits <= limit


func _start(options: Dictionary[String, String]) -> void:
	var problem := find_problem(options)
	if not problem.is_empty():
		CommandLine.fail(get_tree(), problem)
		return
	var scene := _instantiate(options)
	get_tree().root.add_child(scene)
	get_tree().current_scene = scene
	if options.has("--screenshot") or options.has("--check"):
		scene.add_child(Snapshot.new(options.get("--screenshot", "")))
	queue_free()


func _instantiate(options: Dictionary[String, String]) -> Node:
	var chosen := _scene_name(options)
	var path: String = Demos.MAIN_MENU if chosen == MENU else Demos.ALL[chosen].scene
	var scene := (load(path) as PackedScene).instantiate()
	if options.has("--preset"):
		scene.set(&"preset", options["--preset"])
	if options.has("--join"):
		scene.set(&"host_port", options["--join"].to_int())
	if options.has("--seed"):
		scene.set(&"world_seed", options["--seed"].to_int())
		# With no preset the demo would open its own menu, and drop the seed.
		if scene.get(&"preset") == "":
			scene.set(&"preset", Demos.presets_of(chosen)[0])
	return scene
