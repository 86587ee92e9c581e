extends SceneTree
## Runs a file of tests with no editor.


func _initialize() -> void:
	root.add_child(preload("file_runner.gd").new())
