## The gallery's cameras, named after their preset: x, z, height above the ground, yaw, pitch, and
## the sun's azimuth.

const ALL := {
	"alpine-air": [-1100, 300, 260, -75, -3, 175],
	"alpine-eye": [-400, 1100, 1.8, -55, 11, 170],
	"archipelago-air": [-500, -500, 260, 215, -13, 110],
	"archipelago-eye": [30, 350, 1.8, -115, 4, 130],
	"canyon-air": [-600, 500, 170, 20, -13, 120],
	"canyon-eye": [-1250, 150, 1.8, -60, 5, 170],
	"continent-air": [-300, 1500, 330, 0, -10, 120],
	"continent-eye": [-1700, -1300, 1.8, -35, 8, 110],
	"rolling_hills-air": [100, 300, 130, -60, -11, 170],
	"rolling_hills-eye": [-200, -700, 1.8, 60, -2, 160],
	"basic-air": [0, 0, 45, 40, -16, 140],
	"basic-eye": [0, 0, 1.7, 40, 0, 140],
	"floating_islands-air": [0, 0, 25, 40, -4, 140],
	"floating_islands-eye": [0, 0, 1.7, 220, 8, 120],
}
