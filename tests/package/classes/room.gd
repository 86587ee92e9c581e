class_name Room
extends Node3D
## A name that games use, which the addon must leave free.
