"""Turns layers into the mesh and tables that the march reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flightheat.inputs.quantities import Curve
from flightheat.numerics.arrays import Array, floats
from flightheat.wall.ablation import b_prime, surface
from flightheat.wall.ablation.interior import CHAR_HEAT, START, VIRGIN_HEAT, Stack, volume_behind
from flightheat.wall.ablation.properties import (
    MOLAR_GAS_CONSTANT,
    STANDARD_TEMPERATURE,
    Char,
    Oxidation,
)
from flightheat.wall.ablation.surface import Exposed
from flightheat.wall.construction import Layer
from flightheat.wall.grading import Grading
from flightheat.wall.materials import Material
from flightheat.wall.mesh import Mesh

_POUNDS_PER_SQUARE_FOOT, _KILOCALORIE = 4.882_428, 4_184.0
KINETICS = {"slow": (4.47e4, 42.3), "fast": (6.73e8, 44.0)}
"""Scala's bounds for graphite (GE R62SD72, 1962), in lb/(ft^2 s atm^0.5) and kcal/mol. The slow
pair is as Sutton used it for a char (NASA TN D-5930, second-hand); the fast pair is recalled."""

_PERFECT_CONTACT = 1e9
_FURNACE_RATE = 3e-3
"""1/s: about a reaction's rate constant at its peak, when heated at 10 K/min."""
_FEWEST_ACTIVE_CELLS = 5


def can_recede(material: Material) -> bool:
    """Whether its surface can be taken away."""
    burns = material.char and material.char.oxidation != "none"
    return bool(burns or material.ablation or material.heat_of_fusion)


def removal_temperature(material: Material) -> Curve | None:
    """Against the rate of mass loss, for a material that leaves no char."""
    if material.ablation:
        return material.ablation.temperature
    if material.heat_of_fusion and material.melting_point:
        return Curve.constant(material.melting_point)
    return None


@dataclass(frozen=True)
class AblatorGrading(Grading):
    """Each layer that may come to be the surface is as fine at its outer face as the first is."""

    def fractions(self, layers: Sequence[Layer], thicknesses: Sequence[float]) -> list[Array]:
        fractions, soak = [], 0.0
        for index, (layer, thickness) in enumerate(zip(layers, thicknesses, strict=True)):
            material, start = layer.material, self.temperature
            factor = _FEWEST_ACTIVE_CELLS if material.char or can_recede(material) else 1
            time, is_last = (math.sqrt(self.time) + soak) ** 2, index == len(layers) - 1
            own = Grading(
                time, self.growth, factor * self.fewest_cells, start, self.both_faces and is_last
            )
            fractions += own.fractions([layer], [thickness])
            if soak or not can_recede(material):
                soak += thickness / math.sqrt(layer.diffusivity(start))
        return fractions


def build_stack(mesh: Mesh, curvatures: tuple[float, float], back: Sequence[float]) -> Stack:
    """The whole wall, as yet with nothing to follow. `back` is the last four fields of a stack."""
    layers, layer = mesh.layers, np.ascontiguousarray(mesh.solids[0], dtype=np.int64)
    chars = [each.material.char for each in layers]
    contact, passes = np.zeros(layer.size + 1), np.ones(layer.size + 1)
    for index, joint in enumerate(mesh.joints):
        contact[joint + 1] = 1 / (layers[index].contact_resistance or 1 / _PERFECT_CONTACT)
        outer, inner = (b_prime.gas_enthalpy(char) for char in chars[index : index + 2])
        passes[joint + 1] = outer.any() and np.array_equal(outer, inner)
    reactions = np.zeros((len(layers), max(len(c.reactions) if c else 0 for c in chars) or 1, 5))
    for rows, char in zip(reactions, chars, strict=True):
        for row, step in zip(rows, char.reactions if char else (), strict=False):
            row[:] = step.share, step.prefactor, step.theta, step.order, step.onset or 0.0
        rows[:, 0] /= rows[:, 0].sum() or 1.0
    tables = [_property_rows(each) for each in layers]
    film, emissivity, warming, power = map(float, back)
    return Stack(
        depth=mesh.depths[0].copy(),
        follow=np.zeros(layer.size),
        contact=contact,
        passes=passes,
        layer=layer,
        row=np.cumsum([0] + [len(rows) for rows in tables])[layer],
        properties=np.vstack(tables),
        densities=floats([_densities(each) for each in layers]),
        reactions=reactions,
        gas_enthalpy=floats([b_prime.gas_enthalpy(char) for char in chars]),
        curvatures=(float(curvatures[0]), float(curvatures[1])),
        back_film=film,
        back_emissivity=emissivity,
        back_warming=warming,
        back_power=power,
    )


def remainder(whole: Stack, first: int) -> Stack:
    """The stack from one point inward, with the rest of that point's layer set to recede."""
    depth, layer = whole.depth[first:].copy(), whole.layer[first:].copy()
    end = depth[layer == layer[0]][-1]
    return whole._replace(
        depth=depth,
        follow=np.maximum(end - depth, 0.0) / (end - depth[0]),
        contact=whole.contact[first:].copy(),
        passes=whole.passes[first:].copy(),
        layer=layer,
        row=whole.row[first:].copy(),
    )


def contents(
    stack: Stack, recession: float, temperature: Array, virgin: Array
) -> tuple[Array, Array, Array]:
    """The volume behind each face; and the mass and heat at each point."""
    depth = stack.depth + stack.follow * recession
    faces = np.concatenate([depth[:1], 0.5 * (depth[:-1] + depth[1:]), depth[-1:]])
    enclosed = volume_behind(stack, faces)
    starts = stack.properties[:, START]
    tables = np.split(stack.properties, np.flatnonzero(np.isinf(starts))[:-1] + 1)
    heat = np.empty(depth.size)
    for index in np.unique(stack.layer):
        inside, table = stack.layer == index, tables[index]
        whole, charred = (
            _integral(table, c, temperature[inside]) for c in (VIRGIN_HEAT, CHAR_HEAT)
        )
        heat[inside] = charred + virgin[inside] * (whole - charred)
    density, char_density = stack.densities[stack.layer].T
    volume = -np.diff(enclosed)
    return enclosed, volume * (char_density + virgin * (density - char_density)), volume * heat


class Finish(NamedTuple):
    """What a part says of its surface, in place of what its outer material does."""

    emissivity: float | None = None
    absorptivity: float | None = None


def exposed(layer: Layer, finish: Finish, emissivity: float) -> Exposed:
    """A layer as the surface. `emissivity` serves if it has none."""
    material, char, given = layer.material, layer.material.char, finish.emissivity
    virgin = next(e for e in (given, material.emissivity, emissivity) if e is not None)
    charred = next(e for e in (given, char.emissivity if char else None, virgin) if e is not None)
    inert = Exposed(
        surface.INERT,
        float(virgin),
        float(charred),
        float(virgin if finish.absorptivity is None else finish.absorptivity),
        0.0,
        0.0,
        floats([0.0, 1.0]),
        np.zeros(2),
        0.0,
        0.0,
        False,
        b_prime.NO_TABLE,
    )
    if char:
        log_rate, theta = _oxidation(char)
        return inert._replace(
            kind=surface.CHARRING,
            vapour=1.0,
            log_oxidation_rate=log_rate,
            oxidation_temperature=theta,
            recedes=can_recede(material),
            table=b_prime.surface_table(char),
        )
    if (curve := removal_temperature(material)) is None:
        return inert
    ablation = material.ablation
    heat = ablation.latent_heat(material.specific_heat) if ablation else material.heat_of_fusion
    return inert._replace(
        kind=surface.SIMPLE,
        latent_heat=float(heat or 0.0),
        vapour=float(bool(ablation and ablation.blows)),
        mass_fluxes=np.append(curve.x, curve.x[-1] + 1.0),
        ablation_temperatures=np.append(curve.y, curve.y[-1]),
        recedes=True,
    )


def _oxidation(char: Char) -> tuple[float, float]:
    """The logarithm of the rate, and E/R."""
    if char.oxidation not in KINETICS:
        return 100.0, 0.0
    rate, energy = KINETICS[char.oxidation]
    kinetics = char.oxidation_kinetics or Oxidation(
        rate=rate * _POUNDS_PER_SQUARE_FOOT, activation_energy=energy * _KILOCALORIE
    )
    return math.log(kinetics.rate), kinetics.activation_energy / MOLAR_GAS_CONSTANT


def _densities(layer: Layer) -> tuple[float, float]:
    char = layer.material.char
    charred = char.density if char and char.density else layer.material.density
    return layer.density, charred * layer.density_factor


def _integral(table: Array, column: int, temperature: Array | float) -> Array:
    row = table[np.searchsorted(table[:, START], temperature, side="right") - 1].T
    beyond = temperature - row[START]
    return floats(row[column + 2] + beyond * (row[column] + 0.5 * beyond * row[column + 1]))


def _property_rows(layer: Layer) -> Array:
    """From 0 K to a closing row at infinity. Heat is zero for the elements at 298 K."""
    material, char = layer.material, layer.material.char
    density, char_density = _densities(layer)
    curves = (
        (material.specific_heat, density * layer.specific_heat_factor),
        (
            (char and char.specific_heat) or material.specific_heat,
            char_density * layer.specific_heat_factor,
        ),
        (material.conductivity, layer.conductivity_factor),
        ((char and char.conductivity) or material.conductivity, layer.conductivity_factor),
    )
    starts = np.unique(np.concatenate([[0.0, STANDARD_TEMPERATURE], *(c.x for c, _ in curves)]))
    widths, columns = np.diff(starts), [starts]
    for curve, factor in curves:
        values = factor * curve(starts)
        integral = np.append(0.0, np.cumsum(widths * (values[:-1] + values[1:]) / 2))
        integral -= integral[starts == STANDARD_TEMPERATURE]
        columns += [values, np.append(np.diff(values) / widths, 0.0), integral]
    table = np.vstack([np.column_stack(columns), np.full(len(columns), np.inf)])
    if char and char.reactions:
        table[:, VIRGIN_HEAT + 2] += _formation(char, table, density, char_density)
    return table


def _formation(char: Char, table: Array, density: float, char_density: float) -> float:
    """The virgin material's enthalpy of formation, for each unit of volume."""
    if char.formation_enthalpy is not None:
        return density * char.formation_enthalpy
    peaks = [
        step.theta / max(math.log(step.prefactor / _FURNACE_RATE), step.theta / 1_500.0)
        for step in char.reactions
    ]
    temperature = float(np.average(peaks, weights=[step.share for step in char.reactions]))
    level = int(np.abs(b_prime.LOG_PRESSURE.nodes - math.log(1e5)).argmin())
    gas = np.interp(temperature, b_prime.GAS_TEMPERATURE.nodes, b_prime.gas_enthalpy(char)[level])
    warmth = _integral(table, VIRGIN_HEAT, temperature) - _integral(table, CHAR_HEAT, temperature)
    return float((density - char_density) * (gas - (char.heat_of_pyrolysis or 0.0)) - warmth)
