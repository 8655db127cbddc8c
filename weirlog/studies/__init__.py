"""A folder for each kind of study, with all that is particular to it. `weirlog.registry` finds them."""
