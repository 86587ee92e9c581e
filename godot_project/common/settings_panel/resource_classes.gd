## Which Resources a property takes, what to call them, and how to make them.

## The classes in the hint of a Resource slot or an array that the panel can make and edit: those
## of extensions, and curves. Textures, meshes, scripts and the like need files.
static func offered_by(property: Dictionary) -> PackedStringArray:
	var classes := PackedStringArray()
	if property.type == TYPE_OBJECT or property.type == TYPE_ARRAY:
		# An array's hint has the element's type in front: "24/17:ClassA,ClassB".
		var names: String = property.hint_string.split(":")[-1]
		for type: String in names.split(",", false):
			if type.ends_with("ScriptLayer"):
				continue
			if type == "Curve" or (is_from_extension(type) and ClassDB.can_instantiate(type)):
				classes.append(type)
	return classes


static func is_from_extension(type: StringName) -> bool:
	return ClassDB.class_exists(type) and ClassDB.class_get_api_type(type) == ClassDB.API_EXTENSION


static func create(type: String) -> Resource:
	var resource: Resource = ClassDB.instantiate(type)
	if resource is Curve:
		(resource as Curve).add_point(Vector2.ZERO, 1.0, 1.0)
		(resource as Curve).add_point(Vector2.ONE, 1.0, 1.0)
	return resource


## Leaves out the family: "TerrainNoiseLayer" is "Noise Layer".
static func title_of_class(type: String) -> String:
	return type.replace("VoxelWorld", "Voxel").capitalize().split(" ", false, 1)[-1]


static func title_of(resource: Resource) -> String:
	if resource == null:
		return "Empty"
	var own_name: Variant = resource.get(&"name")
	var title: String = own_name if own_name else title_of_class(resource.get_class())
	return title + " (off)" if resource.get(&"enabled") == false else title
