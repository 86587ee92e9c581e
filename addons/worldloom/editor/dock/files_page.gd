@tool
extends "page.gd"


func _build() -> void:
	name = "Files"
