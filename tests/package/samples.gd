extends RefCounted
## The manual's samples that read or write files, as scripts of the game. Their helpers are those
## of tests/docs, which xtask copies into this project.

const FOLDER := "res://samples"
const FILES := "res://tests/docs/files.gd"


static func write() -> void:
	var files := load(FILES)
	files.write()
	files.picture().save_png("res://gold.png")
	ResourceSaver.save(files.scene(), "res://fuel.tscn")
	for path in files.OBJECTS:
		ResourceSaver.save(files.object_scene(), path)
	DirAccess.make_dir_absolute(FOLDER)
	var index := []
	for sample in load("res://tests/docs/sample.gd").all():
		var code := "\n".join(sample.lines)
		if "res://" in code or "user://" in code:
			var path := FOLDER.path_join(sample.script_name())
			FileAccess.open(path, FileAccess.WRITE).store_string(sample.source())
			index.append([path, sample.page, sample.branches()])
	var listing := FileAccess.open(FOLDER + "/index.gd", FileAccess.WRITE)
	listing.store_string("const ALL = " + var_to_str(index))


static func run(parent: Node) -> void:
	var samples: Array = load(FOLDER + "/index.gd").ALL
	if samples.size() < 8:
		push_error("only %d samples were found" % samples.size())
	load(FILES).write_save()
	for sample in samples:
		var trial := load("res://tests/docs/trial.gd")
		for fault in await trial.faults_of(load(sample[0]), sample[1], sample[2], parent):
			push_error("%s: %s" % [sample[0], fault])
	var shipped := VoxelWorld.list_saves("res://worlds").map(func(save): return save.game_data)
	if shipped != [{"title": "Castle"}]:
		push_error("the shipped worlds are %s" % [shipped])
