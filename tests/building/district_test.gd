extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")


func test_a_file_is_raised_to_its_heights_and_kept_in_the_scene():
	var district := BuildingDistrict.new()
	add_child(district)
	var path := Fixtures.write_geojson(scratch_path("street.geojson"))
	check_eq(district.import_geojson(path), OK)
	DirAccess.remove_absolute(path)
	var scene := PackedScene.new()
	scene.pack(district)
	district.free()
	district = scene.instantiate()
	district.detail_distance = 0.0
	add_child(district)
	check_eq(district.generate_now(), OK)
	await physics_frames(2)
	var footprints := district.get_footprints()
	check_eq(footprints.map(func(it): return it.id), ["way/1", "way/2"])
	check_near(district.get_position_of(13.00015, 52.00005), footprints[0].position, 0.01)
	for it in footprints:
		var roof := Fixtures.ray(district, it.position + Vector3.UP * 99, it.position)
		check_near(roof.position.y, it.height, 0.05)
	district.left_out = ["way/2"]
	district.generate_now()
	await physics_frames(2)
	var gap: Vector3 = footprints[1].position
	check_eq(Fixtures.ray(district, gap + Vector3.UP * 99, gap), {})


func test_a_refused_file_changes_nothing():
	var district := BuildingDistrict.new()
	add_child(district)
	district.import_geojson(Fixtures.write_geojson(scratch_path("good.geojson")))
	FileAccess.open(scratch_path("bad.geojson"), FileAccess.WRITE).store_string("<osm/>")
	check_eq(district.import_geojson(scratch_path("bad.geojson")), ERR_INVALID_DATA)
	check_contains(district.get_last_error(), "bad.geojson: is not GeoJSON")
	check_eq(district.get_footprints().size(), 2)
	expect_error("no footprint")
	check_eq(district.make_building("way/3"), null)
