extends "../harness/test_case.gd"
## Placing what a run depends on.

const Fixtures := preload("fixtures.gd")

var track := Fixtures.endless()
var coins := Fixtures.rule(700.0)
var fuel := Fixtures.rule(9000.0)


func set_up():
	coins.name = "coins"
	coins.row_count = 6
	fuel.name = "fuel"
	track.placement_rules = [coins, fuel]
	add_child(track)


func test_a_clearance_keeps_coins_off_fuel_and_moves_nothing():
	var cans := _places("fuel")
	var is_hidden := func(x): return track.get_next_placement("coins", x - 100, 200).size() > 0
	check(cans.any(is_hidden))
	var before := _places("coins", 30_000)
	fuel.clearance = 100.0
	check_eq(_places("fuel"), cans)
	check(not cans.any(is_hidden))
	var is_clear := func(x): return cans.all(func(can): return absf(can - x) >= 100.0)
	check_eq(_places("coins", 30_000), before.filter(is_clear))


func test_a_rule_that_fills_every_slot_leaves_no_long_gap():
	var slots := _places("fuel").size()
	fuel.max_slope = 2.0
	var sparse := _places("fuel")
	check(sparse.size() < slots - 3)
	fuel.fills_every_slot = true
	var full := _places("fuel")
	check_near(full.size(), slots, 1)
	check(sparse.all(full.has))


func test_the_next_placement_is_the_node_that_stands_there_until_it_is_taken():
	var next := track.get_next_placement("fuel", 0.0)
	Fixtures.camera(self, next.position.x)
	track.generate_now()
	var nodes := get_tree().get_nodes_in_group("placed")
	nodes = nodes.filter(func(it): return it.global_position.distance_to(next.position) < 0.01)
	check_eq(nodes.size(), 1)
	nodes[0].free()
	check(track.get_next_placement("fuel", 0.0).position.x > next.position.x + 1000.0)
	check(track.get_next_placement("fuel", 0.0, -20_000).position.x < 0.0)
	expect_error('no placement rule is named "petrol"')
	check_eq(track.get_next_placement("petrol", 0.0), {})


func _places(rule: String, end := 450_000.0) -> Array:
	var found := []
	var next := track.get_next_placement(rule, 0.0)
	while next.position.x < end:
		found.append(next.position.x)
		next = track.get_next_placement(rule, next.position.x + 1.0)
	return found
