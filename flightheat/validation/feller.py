"""Feller's research memorandum of 1955: a swept copper cylinder at Mach 6.9."""

import math

import numpy as np

from flightheat.flow.shocks import normal_shock
from flightheat.heating import feller_sweep_effect
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import ATMOSPHERE, INCH
from flightheat.numerics.heat_table import HeatTable
from flightheat.validation.evidence import Panel, Scores, Shortfall, Topic, Trace, at_most, near
from flightheat.validation.rig import (
    AZIMUTHS,
    RANKINE,
    ROUND_METHODS,
    Reading,
    Rig,
    labelled,
    perfect_unit_reynolds,
)
from flightheat.wall.construction import BackFace, Layer
from flightheat.wall.grading import Grading
from flightheat.wall.march import Exposure, march
from flightheat.wall.section import section_mesh

RUNNING_TIME = 85.0
"""Of the Langley 11-inch tunnel, in seconds."""
_RADIUS, _TOTAL_TEMPERATURE = 0.25 * INCH, 1140 * RANKINE
_MACH = {25: 6.86, 33: 6.88}
"""By total pressure, in atmospheres."""
_WALL_TEMPERATURE = 0.65 * _TOTAL_TEMPERATURE
"""The middle of the range over which he averaged."""
_START, _UNSWEPT_EQUILIBRIUM, _SWEPT_EQUILIBRIUM = 0.5, 0.936, 0.881
"""Of the total temperature."""
_FITTED, _MEASURED = 0.815, {0.0: 0.84, 60.8: 0.79, 75.0: 0.76}
"""Nu/sqrt(Re) behind the shock: his eq. (10), and his data by sweep."""
_ACCURACY = 0.05
_METHODS = (*ROUND_METHODS, "goodwin", "feller")

_LOW_WHEN_UNSWEPT = (
    "Unswept, the default is right on the stagnation line but low toward the shoulder, as the plot "
    "of Goodwin's data shows, and that lowers the mean."
)
_LOW_WHEN_SWEPT = (
    "Heating on an endless laminar cylinder falls off faster with sweep than Feller's means do: "
    "the boundary-layer equations, solved in full, also lie well below them. Yet the default "
    "matches the stagnation lines measured at 60° and 66.5° in other tunnels. Feller suspects end "
    "effects at 75°, but not at 60°. The conflict is unresolved, so size a highly swept edge "
    'with basis = "worst", which allows for his heating.'
)
_SHORTFALLS = {
    0.0: Shortfall(_LOW_WHEN_UNSWEPT, worst=0.89),
    60.8: Shortfall(_LOW_WHEN_SWEPT, worst=0.72),
    75.0: Shortfall(_LOW_WHEN_SWEPT, worst=0.57),
}
_ISOTHERMAL_SHORTFALL = Shortfall(
    "Feller estimated 3 °F at most, in one dimension from the mean flux, but the stagnation line "
    "takes much more than the mean. The difference is too small to harm his data, as the last two "
    "rows show.",
    worst=5.0,
)


def equations() -> Topic:
    """The memorandum's equations, through the `feller` method."""
    tunnel = _Tunnel(25)
    unswept, swept = (tunnel.film("feller", sweep) for sweep in (0.0, 60.8))
    reynolds = 2 * _RADIUS * perfect_unit_reynolds(_MACH[25], _TOTAL_TEMPERATURE, 25 * ATMOSPHERE)
    ours = tunnel.read("feller", 0.0).flows[0].inflow
    lower = 1 - 2 * _RADIUS * (ours.air.density * ours.speed / ours.air.viscosity)[0] / reynolds
    goodwin = {sweep: tunnel.film("goodwin", sweep) / tunnel.measured(sweep) for sweep in (0, 60.8)}
    unit = "W/(m² K)"
    return Topic(
        "arithmetic",
        "Feller: swept cylinder",
        "NACA research memorandum of 18 August 1955, at Mach 6.86, 25 atm and 1,140 °R, on a "
        "0.5 in cylinder. The Reynolds number is for a perfect gas with Sutherland's viscosity. "
        f"Our own air gives {lower:.0%} less, mostly as it is more viscous than that law at 61 K. "
        "Coefficients depend on the properties chosen, so they have Feller's stated accuracy of "
        "5%. Temperatures have his 2%.",
        [
            near("Reynolds number over 100,000, worked", 1.34, reynolds / 1e5, 0.005),
            near("Mean coefficient unswept, worked", 405, unswept, 405 * _ACCURACY, unit),
            near("Mean coefficient at 60.8°, worked", 228, swept, 228 * _ACCURACY, unit),
            *(
                near(name, share, tunnel.equilibrium(sweep), 0.02 * share)
                for name, sweep, share in (
                    ("Equilibrium over total temperature, eq. (8)", 0.0, _UNSWEPT_EQUILIBRIUM),
                    ("The same at 60.8°", 60.8, _SWEPT_EQUILIBRIUM),
                )
            ),
            near("Goodwin's mean over his, unswept, worked", 1.03, goodwin[0], 1.03 * _ACCURACY),
            near("The same at 60.8°, worked", 0.72, goodwin[60.8], 0.72 * _ACCURACY),
        ],
    )


def measurements() -> tuple[Topic, Panel]:
    """The front half's mean coefficient against sweep, and its picture."""
    tunnel, sweeps = _Tunnel(25), floats(list(_MEASURED))
    measured = floats([tunnel.measured(sweep) for sweep in sweeps])
    curve = np.union1d(sweeps, [15.0, 30.0, 45.0])
    films = {m: floats([tunnel.film(m, sweep) for sweep in curve]) for m in _METHODS}
    ratios = {method: np.interp(sweeps, curve, film) / measured for method, film in films.items()}
    rows = {labelled(method, "feller"): list(ratio) for method, ratio in ratios.items()}
    rows["his eq. (9)"] = list(measured[0] / measured * [tunnel.cross_flow(s) for s in sweeps])
    topic = Topic(
        "measurement",
        "Feller's cylinder, Mach 6.9",
        "The mean coefficient on the front half, from the three values of Nu/√Re that Feller's "
        "text gives, with our air's properties. He puts their accuracy at 5%.",
        [
            near(
                f"Default over measured, {sweep:g}° of sweep",
                1.0,
                ratio,
                _ACCURACY,
                shortfall=_SHORTFALLS[sweep],
            )
            for sweep, ratio in zip(sweeps, ratios["fay-riddell"], strict=True)
        ],
        [
            Scores(
                "Laminar methods on Feller's cylinder, over measured",
                ("Method", *(f"Sweep {sweep:g}°" for sweep in sweeps)),
                rows,
                "`feller` is a fit to these same data, and gives no distribution round the edge. "
                "His cross-flow estimate is scaled to the unswept measurement; it too falls short.",
            )
        ],
    )
    traces = [
        Trace("measured", sweeps, measured, True),
        *(Trace(labelled(m), curve, films[m]) for m in ("fay-riddell", "goodwin", "feller")),
    ]
    axes = "Sweep (deg)", "Front-half mean (W/(m² K))"
    return topic, Panel("Feller, Mach 6.9", *axes, traces)


def copper_cylinder() -> tuple[Topic, Panel]:
    """Conduction in his model, under the strongest heating that he tested."""
    tunnel = _Tunnel(33)
    film, equilibrium = tunnel.measured(0.0), _UNSWEPT_EQUILIBRIUM * _TOTAL_TEMPERATURE
    local = tunnel.read("fay-riddell", 0.0).film
    copper = Layer.model_validate({"material": "copper"})
    time, surface, axis = _march_cylinder(copper, local * film / _average(local), equilibrium)
    above = (surface - axis[:, None]) / RANKINE
    heated = _average(above[:, : AZIMUTHS.size])

    # His eqs. (1) and (2): the heat stored is linear in the axis's temperature.
    capacity = floats([copper.heat_capacity(temperature) for temperature in axis]) * _RADIUS
    steady = time > 5.0
    slope, intercept = np.polyfit(axis[steady], (capacity * np.gradient(axis, time))[steady], 1)
    topic = Topic(
        "measurement",
        "Feller's copper cylinder: is it isothermal?",
        "His solid 0.5 in cylinder in two dimensions, unswept at 33 atm, starting at half of the "
        "total temperature. The front half has his measured mean coefficient, spread as our "
        "default spreads it; the rear half is insulated. "
        "The last two rows reduce the axis's temperature as he did, and compare the result with "
        "the heating applied.",
        [
            at_most("Heated half's mean above the axis", heated.max(), 3, "°F"),
            at_most("Stagnation line above it", above[:, 0].max(), 3, "°F", _ISOTHERMAL_SHORTFALL),
            near("Coefficient by eq. (2), over applied", 1.0, -slope / film, _ACCURACY),
            near(
                "Equilibrium by eq. (1), over applied", 1.0, -intercept / slope / equilibrium, 0.02
            ),
        ],
        tolerances="The tolerances are his: 3 °F (estimated, not measured), 5% and 2%.",
    )
    traces = [
        Trace("stagnation line", time, above[:, 0]),
        Trace("heated half's mean", time, heated),
        Trace("rear", time, above[:, -1]),
    ]
    axes = "Time (s)", "Surface above the axis (°F)"
    return topic, Panel("Feller's copper cylinder", *axes, traces, level=3.0)


def _march_cylinder(layer: Layer, front: Array, equilibrium: float) -> tuple[Array, Array, Array]:
    """Times, the temperatures all round the surface, and that on the axis."""
    # The outline stops a hair short of closing, where its normal would lie along the centre line.
    turn = np.radians(np.linspace(0.0, 179.99, 2 * front.size - 1))
    outline = _RADIUS * (1 - np.cos(turn)), _RADIUS * np.sin(turn), np.pi / 2 - turn
    start = _START * _TOTAL_TEMPERATURE
    grading = Grading(1.0, math.inf, 12, start)
    mesh = section_mesh([layer], _RADIUS * turn, outline, grading, "none", axisymmetric=False)
    films = np.concatenate([front[:-1], front[-1:] / 2, np.zeros(front.size - 1)])
    time, ones = np.array([0.0, RUNNING_TIME]), np.ones(2)
    tables = [HeatTable.given(time, ones * h * equilibrium, ones * h) for h in films]
    history = march(mesh, tables, Exposure(start, 0.0, np.full(2, start), BackFace()))
    surface, axis = (history.temperatures[:, mesh.nodes[:, level]] for level in (0, -1))
    return history.time, surface, axis.mean(axis=1)


class _Tunnel:
    """His cylinder in the stream of one total pressure, in atmospheres."""

    def __init__(self, atmospheres: int) -> None:
        totals = {
            "total_temperature": _TOTAL_TEMPERATURE,
            "total_pressure": atmospheres * ATMOSPHERE,
        }
        self._rig = Rig(mach=_MACH[atmospheres], **totals)

    def read(self, method: str, sweep: float) -> Reading:
        edge = {"shape": "leading-edge", "radius": _RADIUS, "sweep": f"{sweep} deg"}
        return self._rig.read_round(_WALL_TEMPERATURE, method, AZIMUTHS, **edge)

    def film(self, method: str, sweep: float) -> float:
        """The front half's mean."""
        return float(_average(self.read(method, sweep).film))

    def measured(self, sweep: float) -> float:
        return self.film("feller", sweep) * _MEASURED[sweep] / _FITTED

    def equilibrium(self, sweep: float) -> float:
        """The temperature at which the front half gains no heat, over the total temperature."""
        own = self.read("feller", sweep)
        return float(_average(own.film * own.recovery) / _average(own.film)) / _TOTAL_TEMPERATURE

    def cross_flow(self, sweep: float) -> float:
        """His eq. (9)."""
        inflows = (self.read("feller", angle).flows[0].inflow for angle in (0.0, sweep))
        square, swept = (normal_shock(inflow.air, inflow.normal_speed).air for inflow in inflows)
        ratios = swept.conductivity / square.conductivity, swept.viscosity / square.viscosity
        return float(feller_sweep_effect(math.radians(sweep), *ratios)[0])


def _average(values: Array) -> Array:
    return floats(np.trapezoid(values, AZIMUTHS) / AZIMUTHS[-1])
