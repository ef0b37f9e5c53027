"""An event, from its declaration to its settlement."""
