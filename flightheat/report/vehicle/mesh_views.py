"""A body of triangles from several sides: plainly shaded, or coloured by a value on each face."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from flightheat.inputs.display import significant
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.triangles import Triangles
from flightheat.report.drawing import BLUE, INK, literal
from flightheat.report.findings import Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Where the eye is, and what is up on the page. The nose is on the left wherever it can be.
_VIEWS = {
    "Side": ((0, -1, 0), (0, 0, 1)),
    "Front": ((-1, 0, 0), (0, 0, 1)),
    "Below": ((0, 0, -1), (0, -1, 0)),
    "Above": ((0, 0, 1), (0, 1, 0)),
    "From ahead and below": ((-0.6, -0.7, -0.4), (0, 0, 1)),
}
_LAYOUT = [["Side", "Below", "Above"], ["Front", *["From ahead and below"] * 2]]
_LONG_LAYOUT = [["Side", "Front"], *([name, "From ahead and below"] for name in ("Below", "Above"))]
_LIGHT = floats([-0.35, 0.5, 0.79])
_PLAIN, _NO_VALUE = floats([0.72, 0.79, 0.86]), "#bbbbbb"


@dataclass(frozen=True, eq=False)
class MeshViews:
    """Five views of a body. `MeshViews(surface).plot("body", "The body.")` is for a report."""

    surface: Triangles
    values: Array | None = None
    """One for each face, in the unit shown, or NaN. Without them the body is plainly shaded."""
    label: str = ""
    """Beside the colour bar, such as "Peak temperature (K)"."""
    is_margin: bool = False
    """Whether the colours part at zero: red below it, and blue above."""
    stream: tuple[float, float, float] = (1.0, 0.0, 0.0)
    """The unit vector along which the air moves, in the body's axes. Zeros draw no arrow."""
    stations: Mapping[str, Array] = field(default_factory=dict)
    """Points to label, in metres. Each is shown in the views that its face is turned to."""
    dots: Array = field(default_factory=lambda: np.zeros((0, 3)))
    """Points along knife edges, which have no faces. Their `values` follow those of the faces."""
    unit: tuple[str, float] = ("m", 1.0)
    """The name and the length of the unit in which a plain body's dimensions are given."""

    def plot(self, name: str, caption: str) -> Plot:
        right = 0.1 if self.values is None else 1.2
        return Plot(name, caption, self, (10.0, 6.0), (0.1, 0.1, right, 0.35), is_portable=True)

    def __call__(self, figure: "Figure") -> None:
        length, *girths = self.surface.extent
        if length > 1.5 * max(girths):
            panels = figure.subplot_mosaic(_LONG_LAYOUT, width_ratios=[3, 2])  # type: ignore[arg-type]
        else:
            panels = figure.subplot_mosaic(_LAYOUT)  # type: ignore[arg-type]
        figure.subplots_adjust(wspace=0.04, hspace=0.16)
        colours = None if self.values is None else self._colours(figure, self.values)
        places = {name: self.surface.nearest(point) for name, point in self.stations.items()}
        for title, (towards, up) in _VIEWS.items():
            right = np.cross(up, towards)
            view = floats([right, np.cross(towards, right), towards])
            view /= np.linalg.norm(view, axis=1, keepdims=True)
            axes = panels[title]
            self._draw(axes, view, colours)
            axes.set_title(title + self._dimensions(view))
            for number, (name, (face, point)) in enumerate(places.items(), 1):
                if self.surface.normals[face] @ view[2] > -0.05:
                    # The last is the weakest place, which is often beside a station.
                    _label(axes, name, view[:2] @ point, -12 if number == len(places) else 5)

    def _colours(self, figure: "Figure", values: Array) -> Array:
        from matplotlib import cm, colormaps, colors

        known = values[np.isfinite(values)]
        low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
        norm = colors.Normalize(low, high)
        if self.is_margin:  # Each side has its own scale, so that a slight shortfall is still red.
            # A small region with a wide margin is not to wash out the rest.
            areas = np.append(self.surface.areas, np.full(len(self.dots), 1e-30))[
                np.isfinite(values)
            ]
            high = np.quantile(known, 0.9, weights=areas, method="inverted_cdf")
            high = high if high > 0.0 else max(known.max(), -low) or 1.0
            norm = colors.TwoSlopeNorm(0.0, low if low < 0.0 else -high, high)
        palette = colormaps["RdYlBu" if self.is_margin else "plasma"].with_extremes(bad=_NO_VALUE)
        scale = cm.ScalarMappable(norm, palette)
        figure.colorbar(scale, figure.add_axes((0.9, 0.1, 0.018, 0.8)), label=literal(self.label))
        return floats(scale.to_rgba(np.ma.masked_invalid(values))[:, :3])

    def _draw(self, axes: "Axes", view: Array, colours: Array | None) -> None:
        """The faces that are turned to the eye, from the farthest to the nearest."""
        from matplotlib.collections import PolyCollection

        surface, normals = self.surface, self.surface.normals @ view.T
        rows = np.flatnonzero(normals[:, 2] > 1e-6)
        rows = rows[np.argsort(surface.centres[rows] @ view[2])]
        light = (0.5 + 0.5 * normals[rows] @ _LIGHT)[:, None] ** 1.5
        # Shading is slight where colours must be read against the bar.
        paint = (
            _PLAIN * (0.4 + 0.7 * light)
            if colours is None
            else colours[rows] * (0.88 + 0.12 * light)
        )
        corners = surface.corners[rows] @ view[:2].T
        axes.add_collection(
            PolyCollection(corners, color=paint, linewidth=0.3, antialiased=False),  # type: ignore[arg-type]
            autolim=False,
        )
        if colours is not None and self.dots.size:
            x, y = view[:2] @ self.dots.T
            axes.scatter(x, y, s=6, c=colours[len(surface.faces) :], linewidths=0)
        points = surface.vertices @ view[:2].T
        low, high = points.min(axis=0), points.max(axis=0)
        stream = view[:2] @ self.stream
        if np.hypot(*stream) > 0.2:
            stream /= np.hypot(*stream)
            size, downstream = (high - low).max(), points @ stream
            front = points[downstream < downstream.min() + 0.01 * size]
            head = (front.min(axis=0) + front.max(axis=0)) / 2.0 - 0.04 * size * stream
            tail = head - 0.16 * size * stream
            axes.annotate(
                "", head, tail, arrowprops={"arrowstyle": "-|>", "color": BLUE, "lw": 1.5}
            )
            axes.annotate("air", tail, (0, 5), textcoords="offset points", color=BLUE)
            low, high = np.minimum(low, tail), np.maximum(high, tail)
        axes.update_datalim([low, high])
        axes.margins(0.04)
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()

    def _dimensions(self, view: Array) -> str:
        if self.values is not None or np.abs(view[2]).max() < 1.0:
            return ""
        across, up = np.abs(view[:2]) @ self.surface.extent / self.unit[1]
        return f": {significant(across)} by {significant(up)} {self.unit[0]}"


def _label(axes: "Axes", name: str, point: Array, rise: int) -> None:
    axes.plot(*point, "o", color="white", markeredgecolor=INK, markersize=4.5)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.8, "linewidth": 0}
    place = tuple(point)
    side, align = (-5, "right") if point[0] > axes.dataLim.intervalx.mean() else (5, "left")
    axes.annotate(
        literal(name), place, (side, rise), textcoords="offset points", ha=align, size=8.5, bbox=box
    )
