## The gallery's cameras, named after their preset: x, z, height above the ground, yaw, pitch, and
## the sun's azimuth.

const ALL := {
	"alpine-air": [-1100, 300, 260, -75, -3, 175],
	"alpine-eye": [-1000, -450, 1.8, -100, 7, 150],
	"archipelago-air": [-500, -500, 260, 215, -13, 110],
	"archipelago-eye": [70, 330, 1.8, -110, 4, 130],
	"canyon-air": [-600, 500, 170, 20, -13, 120],
	"canyon-eye": [-1250, 150, 1.8, -60, 5, 170],
	"continent-air": [600, 500, 300, 25, -8, 130],
	"continent-eye": [-900, -900, 1.8, 0, 6, 110],
	"rolling_hills-air": [100, 300, 130, -60, -11, 170],
	"rolling_hills-eye": [-200, -700, 1.8, 60, -2, 160],
}
