"""How much each committed resource can reduce, hour by hour."""
