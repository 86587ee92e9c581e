extends Node
## Waits until its parent's `is_complete()`, saves a picture if it was given a path, and quits.

const CommandLine := preload("command_line.gd")

const FORMATS: Array[String] = ["png", "jpg", "webp"]
const QUALITY := 0.8

var _path: String


func _init(path: String) -> void:
	_path = path
	process_mode = PROCESS_MODE_ALWAYS


func _ready() -> void:
	if not _path.is_empty() and DisplayServer.get_name() == "headless":
		CommandLine.fail(get_tree(), "--screenshot: nothing is drawn with --headless")
	# Without a GPU, drawing would take the cores from the generator.
	RenderingServer.render_loop_enabled = false
	Engine.max_fps = 120
	get_viewport().set_disable_input(true)


func _process(_delta: float) -> void:
	Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
	if not get_parent().call(&"is_complete"):
		return
	set_process(false)
	if _path.is_empty():
		print("Ready: ", get_parent().scene_file_path)
		get_tree().quit()
	else:
		_take_picture()


func _take_picture() -> void:
	get_tree().call_group(&"interface", &"hide")
	get_tree().paused = true
	RenderingServer.render_loop_enabled = true
	# The sky's light takes a frame to reach the ground.
	for _frame: int in 2:
		await RenderingServer.frame_post_draw
	var result := _save(get_viewport().get_texture().get_image())
	if result == OK:
		get_tree().quit()
	else:
		var message := "--screenshot: cannot write %s: %s" % [_path, error_string(result)]
		CommandLine.fail(get_tree(), message)


func _save(image: Image) -> Error:
	match _path.get_extension():
		"jpg":
			return image.save_jpg(_path, QUALITY)
		"webp":
			return image.save_webp(_path, true, QUALITY)
	return image.save_png(_path)
