class_name Chunk
extends RefCounted
## A name that games use, which the addon must leave free.
