## What the benchmarks share.

## The process's memory in MB where the system tells it, and otherwise the engine's own.
static func memory_mb() -> float:
	var status := FileAccess.open("/proc/self/status", FileAccess.READ)
	while status != null and not status.eof_reached():
		var line := status.get_line()
		if line.begins_with("VmRSS:"):
			return line.to_int() / 1024.0
	return OS.get_static_memory_usage() / 1048576.0


static func seconds() -> float:
	return Time.get_ticks_usec() / 1e6


## The median, the 99th percentile and the worst of some times.
static func spread(milliseconds: Array) -> String:
	var sorted := milliseconds.duplicate()
	sorted.sort()
	var percentile := func(share): return sorted[ceili(share * sorted.size()) - 1]
	return "%.2f, %.2f, %.2f ms" % [0.5, 0.99, 1.0].map(percentile)


static func header(columns: Array):
	print("\n| %s |\n|---|%s" % [" | ".join(columns), "--:|".repeat(columns.size() - 1)])


static func row(cells: Array):
	print("| %s |" % " | ".join(cells))
