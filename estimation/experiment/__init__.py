"""A two-event experiment, from its fish to a recommended model. `decision.two_event` is the way in."""
