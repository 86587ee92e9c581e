class_name Block
extends Resource
## A name that games use, which the addon must leave free.
