"""From runs of values to one clean channel for each meter and direction."""
