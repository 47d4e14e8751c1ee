"""Hot spots, where a rise in pressure meets a turbulent boundary layer.

Each kind has its own inviscid rise, p/p1, found from the undisturbed edge. One rule turns that into
a factor on the undisturbed *turbulent* film coefficient. A laminar layer may turn turbulent as it
reattaches, so the same heating is its bound. Every rise is continuous from 1 at rest.

Only ramps and impinging shocks have been compared with measurement, from Mach 5 to 11. The rest are
estimates. The rule knows nothing of the vortex ahead of an obstacle in subsonic flow, and does not
hold for a shock that lands on a round tip or edge.
"""

import numpy as np

from flightheat.air.equilibrium import Air
from flightheat.flow.edge import Edge
from flightheat.flow.growth import INTERACTION_POWER
from flightheat.flow.pressure import tangent_flow
from flightheat.flow.shocks import stagnation
from flightheat.heating.plate import reference_enthalpy
from flightheat.heating.separation import turbulent_rise
from flightheat.numerics.arrays import Array, Values, floats, smoothstep
from flightheat.numerics.constants import ROOM_ENTHALPY

SCATTER = 1.7
"""On 28 runs in Marvin, Brown and Gnoffo, NASA/TM-2013-216604, the rule scatters from 0.59 to 1.52.
This covers the wider side."""
_HIGHEST_PLATEAU = 3.0
"""Ahead of separated corners, the same tests measured 2.2 to 3.0 times the undisturbed heating."""
_SEPARATING = 0.8, 1.0
"""Of Korkegi's rise: the plateau fades in over this span, as his criterion is not sharp."""
_RECOVERY = 0.89
_PROFILE_POWER = 7
_SPEEDS = (np.arange(32) + 0.5) / 32


def peak_factor(rise: Values, *, worst: bool = False) -> Array:
    """The peak's h/h1 = (p/p1)^0.85: Johnson and Kaufman, NASA TN D-7649; second-hand.

    `worst` adds the `SCATTER`, which fades out with the interaction itself.

    >>> print(f"{peak_factor(10.0):.1f} {peak_factor(10.0, worst=True):.1f}")
    7.1 12.0
    """
    factor = floats(np.maximum(rise, 1.0) ** INTERACTION_POWER)
    return factor * np.minimum(factor, SCATTER) if worst else factor


def ramp_rise(edge: Edge, angle: Values) -> Array:
    """Behind a corner that turns into the flow by `angle` (rad).

    It is an oblique shock's, and goes on toward the pitot pressure once that detaches.

    >>> mach_2 = Edge(Air.at(np.array([100.0]), 1e3), np.array([400.93]))
    >>> print(f"{ramp_rise(mach_2, np.radians(10.0))[0]:.2f}")
    1.71
    """
    return floats(_turned(edge, angle).air.pressure / edge.air.pressure)


def shock_rise(edge: Edge, angle: Values) -> Array:
    """Behind the reflection of a shock that was made by a deflection of `angle` (rad).

    >>> mach_2 = Edge(Air.at(np.array([100.0]), 1e3), np.array([400.93]))
    >>> print(f"{shock_rise(mach_2, np.radians(10.0))[0]:.2f}")
    2.80
    """
    return floats(_turned(_turned(edge, angle), angle).air.pressure / edge.air.pressure)


def protuberance_rise(edge: Edge, thickness: Values, height: Values, width: Values) -> Array:
    """At the foot of a blunt obstacle, in a layer of some `thickness`. Lengths are in metres.

    It is the pitot pressure of the air at the obstacle's top. A tall obstacle draws air down to its
    foot from only about one width up. Both are our estimates.
    """
    return _pitot_rise(edge, np.minimum(height, width) / thickness, 0.0)


def fin_root_rise(
    edge: Edge, thickness: Values, radius: Values, sweep: Values, half_angle: Values = 0.0
) -> Array:
    """At the root of a leading edge of some `radius` (m) and `sweep` (rad).

    The edge is a tall protuberance that stops only the flow normal to it. The shock from a bevel of
    `half_angle` (rad), measured along the stream, counts where it is the stronger.
    """
    return np.maximum(_pitot_rise(edge, 2 * radius / thickness, sweep), ramp_rise(edge, half_angle))


def plateau_factor(mach: Values, rise: Values) -> Array:
    """h/h1 ahead of a corner or shock whose `rise` separates a turbulent layer, and otherwise 1.

    It is the rule on Zukoski's plateau pressure, p/p1 = 1 + M/2 (AIAA J. 5(10), 1967; recalled),
    held to the highest that was measured.

    >>> print(f"{plateau_factor(3.0, 2.0):.1f} {plateau_factor(3.0, 6.0):.1f}")
    1.0 2.2
    """
    plateau = np.minimum(peak_factor(np.minimum(1 + mach / 2, rise)), _HIGHEST_PLATEAU)
    return floats(1 + smoothstep(rise / turbulent_rise(mach), *_SEPARATING) * (plateau - 1))


def layer_thickness(edge: Edge, length: Values) -> Array:
    """Of the turbulent layer on a cool plate, in metres. `length` is a flow's `turbulent_length`.

    The momentum thickness is 0.037 Re*^0.8 mu*/(rho_e u), and the speed goes as height^(1/7).

    >>> sea_level = Edge(Air.at(np.array([300.0]), 1e5), np.array([16.0]))
    >>> print(f"{layer_thickness(sea_level, 1.0)[0]:.3f}")
    0.024
    """
    air = edge.air
    enthalpy = reference_enthalpy(air.enthalpy, ROOM_ENTHALPY, edge.total_enthalpy, _RECOVERY)
    reference = Air(air.pressure, enthalpy)
    reynolds = reference.density * edge.speed * length / reference.viscosity
    momentum = 0.037 * reynolds**0.8 * reference.viscosity / edge.speed
    speeds = _SPEEDS.reshape(-1, *(1,) * edge.speed.ndim)
    deficit = _within(edge, speeds).density * speeds**_PROFILE_POWER * (1 - speeds)
    return floats(momentum / (_PROFILE_POWER * deficit.mean(axis=0)))


def _turned(edge: Edge, angle: Values) -> Edge:
    air = tangent_flow(edge.air, edge.speed, floats(angle), axisymmetric=False).air
    return Edge(air, np.sqrt(2 * np.maximum(edge.total_enthalpy - air.enthalpy, 1e-9)))


def _pitot_rise(edge: Edge, height: Values, sweep: Values) -> Array:
    """At a height that is a share of the layer's thickness."""
    share = floats(np.minimum(height, 1.0) ** (1 / _PROFILE_POWER))
    speed = np.maximum(share * edge.speed * np.cos(sweep), 1e-3)
    return floats(stagnation(_within(edge, share), speed).pressure / edge.air.pressure)


def _within(edge: Edge, share: Array) -> Air:
    """The air that has a share of the edge's speed, over a cool wall: Crocco's relation."""
    friction = 0.5 * _RECOVERY * edge.speed**2 * share * (1 - share)
    enthalpy = ROOM_ENTHALPY + (edge.air.enthalpy - ROOM_ENTHALPY) * share + friction
    return Air(edge.air.pressure, enthalpy)
