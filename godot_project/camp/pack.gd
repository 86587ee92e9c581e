extends RefCounted
## What a player carries.

var logs := 0
var coins := 0
