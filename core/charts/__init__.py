"""Charts, drawn on the server as SVG. Each has its figures in a table too."""

from core.charts.bars import BarChart
from core.charts.load import Band, Curve, Level, Link, LoadChart, Point

__all__ = ["Band", "BarChart", "Curve", "Level", "Link", "LoadChart", "Point"]
