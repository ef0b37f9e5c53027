"""Charts, drawn on the server as SVG. Each has its figures in a table too."""

from core.charts.load import Band, Level, Link, LoadChart, Point

__all__ = ["Band", "Level", "Link", "LoadChart", "Point"]
