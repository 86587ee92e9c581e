extends Node2D
## One drive, from the start to a crash or an empty tank.
##
## The coins, fuel and signs are rules of the Track node. Set the level, the seed and the records
## before adding this to the tree.

const Backdrop := preload("../backdrop/backdrop.gd")
const Car := preload("../car/car.gd")
const ChaseCamera := preload("chase_camera.gd")
const Hud := preload("hud.gd")
const Level := preload("../levels/level.gd")
const Records := preload("../records.gd")
const Stunts := preload("stunts.gd")

const TANK_SECONDS := 30.0
## With an empty tank the car may still roll to a can, until it has gained no ground for this long.
const COASTING_SECONDS := 2.5

@export var level: Level
@export var track_seed := 0

var records: Records
## The seed as the player typed it, if they did.
var seed_text := ""
## From 0 to 1.
var fuel := 1.0
var coins := 0
var meters := 0
## Why the run is over; empty until it is.
var ending := ""

var _stalled_seconds := 0.0

@onready var track: TrackGenerator2D = $Track
@onready var car: Car = $Car
@onready var hud: Hud = $Interface
@onready var _streamer: ChunkStreamer = $Track/ChunkStreamer
@onready var _camera: ChaseCamera = $Camera
@onready var _backdrop: Backdrop = $Backdrop
@onready var _best := records.best(level.preset)


func _ready() -> void:
	level.apply_to(track)
	track.seed = track_seed
	track.generate_now()
	_backdrop.scroll(_camera.position)
	_backdrop.show_level(level, track_seed)
	($Light as CanvasModulate).color = level.light
	_camera.target = car.chassis
	car.set_world(level.gravity, level.grip, level.ground_color)
	car.lamp.enabled = level.light.get_luminance() < 0.6
	# The car stays easy to see in the dark.
	car.modulate = Color.WHITE.lerp(Color.WHITE / level.light, 0.6)
	car.crashed.connect(_end.bind("Flipped!"))
	($Stunts as Stunts).landed.connect(_reward)

	var flag: Node2D = $BestFlag
	flag.visible = _best > 0
	flag.position.x = _best * TrackGenerator2D.PIXELS_PER_METER
	flag.position.y = -track.get_height(flag.position.x)
	hud.overlay.statistics.streamer = _streamer
	hud.start(level.title, str(track_seed) if seed_text.is_empty() else seed_text, _best)


func _physics_process(delta: float) -> void:
	# Only if the workers have been starved for seconds.
	if not _streamer.is_ready_at(car.chassis.global_position):
		track.generate_now()
	_backdrop.scroll(_camera.position)
	if not ending.is_empty():
		return
	car.throttle = Input.get_axis(&"move_left", &"move_right")
	fuel = maxf(fuel - delta / TANK_SECONDS, 0.0)
	car.has_fuel = fuel > 0.0

	var reached := int(car.chassis.global_position.x / TrackGenerator2D.PIXELS_PER_METER)
	if _best > 0 and meters <= _best and reached > _best:
		hud.announce("New best!")
	_stalled_seconds = 0.0 if car.has_fuel or reached > meters else _stalled_seconds + delta
	meters = maxi(meters, reached)
	hud.show_state(meters, coins, fuel)
	if _stalled_seconds > COASTING_SECONDS:
		_end("Out of fuel")


func _exit_tree() -> void:
	records.submit(level.preset, meters)


func add_coins(count: int) -> void:
	if ending.is_empty():
		coins += count


func refuel(tanks: float) -> void:
	fuel = minf(fuel + tanks, 1.0)


func _reward(title: String, reward: int) -> void:
	if ending.is_empty():
		add_coins(reward)
		hud.announce("%s  +%d" % [title, reward])


func _end(reason: String) -> void:
	if ending.is_empty():
		ending = reason
		car.throttle = 0.0
		records.submit(level.preset, meters)
		hud.show_result(reason, meters, coins, meters > _best)
