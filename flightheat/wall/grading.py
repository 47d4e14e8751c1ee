"""Cell sizes through a wall: fine where heat enters, growing with the time to soak."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flightheat.numerics.arrays import Array
from flightheat.numerics.heat_table import HeatTable
from flightheat.wall.construction import Layer

_TYPICAL_RISE = 1_000.0


@dataclass(frozen=True)
class Grading:
    """Depth is counted as x/sqrt(diffusivity); a cell is `growth` times (that + sqrt(time))."""

    time: float
    growth: float
    fewest_cells: int
    temperature: float
    both_faces: bool = False

    def fractions(self, layers: Sequence[Layer], thicknesses: Sequence[float]) -> list[Array]:
        """The nodes within each layer, from 0 at its outer face to 1 at its inner."""
        soak = [0.0]
        for layer, thickness in zip(layers, thicknesses, strict=True):
            diffusivity = layer.diffusivity(self.temperature)
            soak.append(soak[-1] + thickness / math.sqrt(diffusivity * self.time))
        # Distance to the far face enters the same way; an unheated one is infinitely far.
        inverse_total = 1 / (1 + soak[-1]) if self.both_faces else 0.0
        stretched = [math.log1p(depth) - math.log1p(-depth * inverse_total) for depth in soak]
        fractions = []
        for index in range(len(layers)):
            outer, inner = stretched[index : index + 2]
            cells = max(math.ceil((inner - outer) / self.growth), self.fewest_cells)
            if inner - outer < 1e-6:
                fractions.append(np.linspace(0.0, 1.0, cells + 1))
                continue
            grown = np.expm1(outer + (inner - outer) / cells * np.arange(cells + 1))
            depth = grown / (1 + (1 + grown) * inverse_total)
            fractions.append((depth - depth[0]) / (depth[-1] - depth[0]))
        return fractions


def shortest_time(table: HeatTable, outer: Layer, temperature: float) -> float:
    """The shortest time over which the surface's response must be resolved."""
    row = int(np.abs(table.wall_temperature - temperature).argmin())
    flux = np.abs(table.gain[row] - table.film[row] * temperature) + 1e-9
    steps, peak = table.time[1:] - table.time[:-1], float(flux.max())
    pulse = max(float(steps @ flux[1:]) / peak, 1e-6 * float(steps.sum()))
    if flux[0] < 0.05 * peak:
        rise = peak / float((np.abs(flux[1:] - flux[:-1]) / steps).max())
        return min(max(rise / 10, pulse / 400), pulse / 80)
    # After a sudden start, an insulator's surface comes most of the way at once.
    effusivity_squared = outer.conductivity(temperature) * outer.heat_capacity(temperature)
    settling = effusivity_squared / float(table.film[row, 0] + flux[0] / _TYPICAL_RISE) ** 2
    return max(min(pulse, settling) / 400, 1e-10 * pulse)
