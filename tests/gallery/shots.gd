## The gallery's cameras, named after their preset: x, z, height above the ground, yaw, pitch, and
## the sun's azimuth.

const ALL := {
	"alpine-air": [-1100, 300, 260, -75, -3, 175],
	"alpine-eye": [-680, 440, 1.8, -75, 9, 170],
	"archipelago-air": [-500, -500, 260, 215, -13, 110],
	"archipelago-eye": [48, 342, 1.8, -125, 4, 130],
	"canyon-air": [-600, 500, 170, 20, -13, 120],
	"canyon-eye": [-1250, 150, 1.8, -60, 5, 170],
	"continent-air": [1500, -4300, 260, 125, -6, 235],
	"continent-eye": [740, -3710, 1.8, 119, 9, 230],
	"inhabited-air": [-330, 900, 130, -38, -14, 160],
	"inhabited-eye": [-66, 546, 1.8, -52, 5, 170],
	"rolling_hills-air": [100, 300, 130, -60, -11, 170],
	"rolling_hills-eye": [-200, -700, 1.8, 60, -2, 160],
	"rolling_hills-roads-air": [-500, 250, 75, -42, -22, 160],
	"rolling_hills-roads-eye": [-470, 124, 1.8, -98, -3, 160],
	"rolling_hills-roads-bridge": [-411, 96, 2.5, 155, 0, 160],
	"basic-air": [0, 0, 40, 20, -14, 120],
	"basic-eye": [0, 0, 1.7, 70, -3, 170],
	"floating_islands-air": [150, -100, 115, 40, -8, 150],
	"floating_islands-eye": [150, -100, 1.7, 40, 14, 150],
}
