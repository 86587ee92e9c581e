extends "../network/network_case.gd"
## Digs, fills and holes between a server and its clients.

const Fixtures := preload("fixtures.gd")


func test_a_clients_edits_reach_a_late_joiner_and_a_refused_dig_is_taken_back():
	var hosted := Fixtures.ridge()
	var server := Peers.host(self, hosted)
	var kinds := {}
	server.check = func(edit):
		kinds[edit.kind] = true
		return edit.bounds.position.y > -20.0 or edit.kind != &"dug"
	var world := Peers.terrain()
	var client := await joined(world, server)
	Fixtures.edit(world)
	await agree(server, [client])
	check_eq(kinds, {&"dug": true, &"filled": true, &"holes": true})
	var deep := Vector3(32, -50, 32)
	check(world.dig(deep, 3.0).has(&"rock") and not world.is_solid(deep))
	await agree(server, [client])
	check(world.is_solid(deep) and hosted.is_solid(deep))

	var late := Peers.terrain()
	await joined(late, server)
	var alone := Fixtures.ridge()
	add_child(alone)
	Fixtures.edit(alone)
	for copy in [hosted, world, late]:
		check(Fixtures.state(copy) == Fixtures.state(alone))
