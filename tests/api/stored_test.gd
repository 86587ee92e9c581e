extends "res://tests/harness/test_case.gd"
## Settings files and scenes of each format version. They must give these worlds for ever: never
## write them anew.

const FOLDER := "res://tests/api"
const DIGESTS := {
	"version_1/TerrainGenerator": "f7ac7d8618b3ca85dba677090364e171",
	"version_1/VoxelWorld": "e474d1c6fd6a4b5fa01a727fe905b03f",
	"version_1/BuildingGenerator": "096845af8f916ad2563e79043181b2d0",
	"version_1/TrackGenerator2D": "4a2fc3d0909bd16061dd039e25e033d5",
	"version_2/TerrainGenerator": "36efbf1d4d59b5aa41bd33bec32b3fa5",
	"version_2/VoxelWorld": "ce83b0e852f52c3c56acabd565e6f751",
	"version_2/TrackGenerator2D": "2dcad9b6e7058b975e3a39bca19230f6",
}


func test_each_settings_file_gives_the_same_world():
	for file in DIGESTS:
		var generator: Node = ClassDB.instantiate(file.get_file())
		check_eq(generator.load_settings(FOLDER.path_join(file + ".json")), OK)
		check_eq(_digest(generator), DIGESTS[file], file)
		generator.free()


func test_each_scene_gives_the_same_world():
	for file in DIGESTS:
		var generator: Node = load(FOLDER.path_join(file + ".tscn")).instantiate()
		check_eq(_digest(generator), DIGESTS[file], file)
		generator.free()


static func _digest(generator: Node) -> String:
	var samples := []
	if generator is TerrainGenerator:
		var area := Rect2i(300, 300, 128, 128)
		samples.append(generator.get_height_image(area).get_data())
		samples.append(generator.get_instances(area).map(func(plant): return plant.id))
		samples.append(
			generator.get_settlements(Rect2(0, 0, 1000, 1000)).map(
				func(it): return [it.position, it.building_count]
			)
		)
	elif generator is VoxelWorld:
		for index in 32768:
			samples.append(
				generator.get_block(Vector3i(index & 31, (index >> 10) - 8, index >> 5 & 31) * 7)
			)
	elif generator is BuildingGenerator:
		samples = generator.get_plan().rooms.map(func(room): return [str(room.type), room.polygon])
	else:
		samples.append(generator.get_heights(0, 20000, 1000))
	return var_to_bytes(samples).hex_encode().md5_text()
