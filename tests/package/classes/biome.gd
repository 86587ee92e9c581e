class_name Biome
extends Resource
## A name that games use, which the addon must leave free.
