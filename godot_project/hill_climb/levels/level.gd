extends Resource
## One level: a track preset, and the world around it.

@export var title := ""
@export var preset := "perlin"
## One of TrackGenerator2D's LOOK_ constants.
@export var look := 0
## The first also grows on the hills in the background.
@export var scenery: Array[PackedScene] = []
## Multiplies the project's gravity.
@export var gravity := 0.75
## The friction of the tyres.
@export var grip := 1.4

@export_group("Backdrop")
@export var sky_color := Color.SKY_BLUE
@export var horizon_color := Color.WHITE
@export var sun_color := Color(1.0, 0.97, 0.8)
@export var peak_color := Color.SLATE_GRAY
@export var hill_color := Color.SEA_GREEN
## The colour of dust, and of the surface in the menu.
@export var ground_color := Color.LIME_GREEN
## Multiplies the track and all that is on it. In dim light the car turns its lamp on.
@export var light := Color.WHITE
@export var peak_height := 1.0
@export_range(0, 1) var clouds := 0.5
@export_range(0, 1) var stars := 0.0


## Shapes [param track], and adds this level's scenery to its rules.
func apply_to(track: TrackGenerator2D) -> void:
	track.apply_preset(preset)
	track.look = look
	var rules := []
	for scene: PackedScene in scenery:
		var rule := TrackPlacementRule.new()
		rule.name = "scenery"
		rule.scene = scene
		# The kinds take turns, so that none hides another.
		rule.start = 300.0 * (rules.size() + 1)
		rule.spacing = 300.0 * scenery.size()
		rule.jitter = 0.6 / scenery.size()
		rule.chance = 0.65
		rule.max_slope = 20.0
		rule.align_to_ground = 0.4
		rule.min_scale = 0.75
		rule.max_scale = 1.2
		rules.append(rule)
	# Scenery goes first, so that signs are drawn over it.
	track.placement_rules = rules + track.placement_rules
