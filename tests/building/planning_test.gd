extends "../harness/test_case.gd"
## Plans are made in the background.

const Fixtures := preload("fixtures.gd")


## With no threads, a plan can only be finished between frames.
func set_up():
	ProjectSettings.set_setting("worldloom/threads/count", 0)


func test_the_old_building_stands_until_the_last_of_several_changes_is_planned():
	var building := Fixtures.preset(self, "panel_block", 2)
	await building.generation_finished
	var old := Fixtures.exterior(building).mesh
	for width in [300.0, 400.0, 90.0]:
		building.width = width
		check(building.get_stats().planning and building.get_stats().pending > 0)
		check_eq(Fixtures.exterior(building).mesh, old)
	await building.generation_finished
	check(not building.get_stats().planning)
	check_near(Fixtures.exterior(building).get_aabb().size.x, 90.0, 4.0)


func test_a_query_does_not_get_the_old_plan():
	var building := Fixtures.preset(self, "panel_block", 2)
	await building.generation_finished
	building.floor_count = 4
	check(building.get_stats().planning)
	check_eq(building.get_rooms("bedroom")[-1].floor, 3)


func test_a_refusal_arrives_as_a_signal_and_a_node_may_be_freed_meanwhile():
	var building := Fixtures.preset(self, "panel_block", 2)
	await building.generation_finished
	expect_error("stairs")
	building.width = 4.0
	building.depth = 4.0
	check_contains(await building.generation_failed, "stairs")
	await frames(1)
	building.width = 900.0
	building.depth = 14.0
	check(building.get_stats().planning)
	building.free()
	await frames(2)
