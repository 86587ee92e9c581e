class_name Player
extends CharacterBody3D
## A name that games use, which the addon must leave free.
