"""Megawatts by group, with a bar for each series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string

LEFT, WIDTH, BAR, GAP = 190, 650, 13, 12


@dataclass(frozen=True)
class BarChart:
    """Put it in a template as `{{ chart.render }}`, beside a table of the same figures."""

    title: str
    series: Sequence[str]
    # For each group, a figure for each series.
    groups: Mapping[str, Sequence[float]]

    def render(self) -> str:
        longest = max((mw for figures in self.groups.values() for mw in figures), default=0) or 1
        step = len(self.series) * (BAR + 1) + GAP
        rows = [
            {
                "label": label,
                "y": row * step + (step - GAP) // 2,
                "bars": [
                    {
                        "y": row * step + place * (BAR + 1),
                        "width": round(WIDTH * mw / longest, 1),
                        "mw": mw,
                    }
                    for place, mw in enumerate(figures)
                ],
            }
            for row, (label, figures) in enumerate(self.groups.items())
        ]
        sizes = {"left": LEFT, "thickness": BAR, "height": step * len(rows)}
        return render_to_string("core/bar_chart.html", {"chart": self, "rows": rows, **sizes})
