static func ramp(x: float, tilt: float) -> float:
	return x * tilt
