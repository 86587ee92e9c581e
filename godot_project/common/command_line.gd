## The arguments after `--` on Godot's command line.

## The value of `--name=value`, or [param fallback] if it is not given.
static func option(name: String, fallback := "") -> String:
	var prefix := "--%s=" % name
	for argument: String in OS.get_cmdline_user_args():
		if argument.begins_with(prefix):
			return argument.trim_prefix(prefix)
	return fallback
