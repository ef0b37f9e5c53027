"""The markets' rules as pure functions and dated parameters: no Django, no clock, no I/O."""
