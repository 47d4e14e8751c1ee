"""The plot of a 2-D wall. It imports little, since a helper that only draws must load it."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from flightheat.inputs.display import Display
from flightheat.numerics.arrays import Array
from flightheat.report.drawing import INK, literal
from flightheat.report.findings import Plot

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from flightheat.case.part import Part
    from flightheat.prediction.part_result import SectionField

_TIP_LENGTHS_SHOWN, _TIP_RADII_SHOWN = 4, 40


def section_plot(section: "SectionField", part: "Part", display: Display) -> Plot:
    """Of a long nose, it shows only the front."""
    tip_length = part.tip.length if part.tip else 0.0
    along, radius = section.x[:, 0], part.body.tip_radius * (part.shape == "nose")
    front = _TIP_LENGTHS_SHOWN * tip_length or _TIP_RADII_SHOWN * radius or np.inf
    rows = along <= max(front, 1.2 * along[section.temperature[:, 0].argmax()])
    field = np.array([section.x, section.r, section.temperature])[:, rows]
    title = f"{part.name} at {display.text(section.time, 'moment')}"
    draw = partial(_draw, field, section.joints, tip_length, title, display)
    caption = f"{part.name}: the section when its surface is hottest."
    margins = 0.9, 0.5, 0.1, 0.35
    return Plot(f"{part.name}-section", caption, draw, (9.0, 3.8), margins, is_portable=True)


def _draw(
    field: Array,
    joints: Sequence[int],
    tip_length: float,
    title: str,
    display: Display,
    figure: "Figure",
) -> None:
    axes, from_joint = figure.subplots(), field[0] - tip_length
    x, r = display.convert(field[:2], "length")
    temperature = display.convert(field[2], "temperature")
    for side in (r, -r):
        shades = axes.pcolormesh(x, side, temperature, shading="gouraud", cmap="inferno")
        axes.plot(x[:, 0], side[:, 0], color=INK, linewidth=0.8)
        for level in joints:
            behind = from_joint[:, level] >= 0.0
            axes.plot(x[behind, level], side[behind, level], color="white", linewidth=0.6)
        if tip_length:
            joint = np.abs(from_joint[:, 0]).argmin()
            axes.plot(x[joint], side[joint], color="white", linewidth=0.9)
    figure.colorbar(shades, label=display.label("Temperature", "temperature"), shrink=0.85)
    axes.set_aspect("equal", adjustable="datalim")
    axes.grid(False)
    axes.set(
        title=literal(title),
        xlabel=display.label("From the tip", "length"),
        ylabel=display.label("From the centre line", "length"),
    )
