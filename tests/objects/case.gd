extends "res://tests/harness/test_case.gd"
## The base of tests that walk a viewer among objects.

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

var world: Node3D
var viewer: Node3D


func _visit(subject: Node3D, place := Vector3.ZERO, visuals := false):
	world = subject
	viewer = Fixtures.visit(self, world, place, visuals)
	await _settle()


func _go_to(place: Vector3):
	viewer.position = place
	await _settle()


func _settle():
	await frames(1)
	await wait_until(world.get_node("Streamer").is_idle, 60.0)


func _nearest(rule := "") -> Dictionary:
	return world.get_nearest_spawn(rule, viewer.position, 500.0)
