extends "res://tests/harness/test_case.gd"
## The base of the tests that have a server and clients in one process.

const Peers := preload("peers.gd")
const PATIENCE := 60.0


func tear_down():
	Peers.close_all(self)


func agree(server: WorldloomSync, clients: Array) -> bool:
	return await wait_until(Peers.agree.bind(server, clients), PATIENCE)


func joined(world: Node3D, server: WorldloomSync) -> WorldloomSync:
	var client := Peers.join(self, world, server)
	await agree(server, [client])
	return client


## Fills with the arguments of each emission of `source`.
func heard(source: Signal) -> Array:
	var emissions := []
	source.connect(func(first = null, second = null): emissions.append([first, second]))
	return emissions


func wait_for(emissions: Array, count := 1) -> bool:
	return await wait_until(func(): return emissions.size() >= count, PATIENCE)
