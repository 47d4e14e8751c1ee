"""What the plots show: the place that is limited, and the time that matters."""

from dataclasses import replace

import numpy as np
import pytest
from cases import START, cold_wall, layer, steady
from flight_records import bench_case, record

import flightheat as fh
from flightheat.inputs.display import Display
from flightheat.report.drawing import render
from flightheat.report.painting import Easel
from flightheat.report.prediction.plots import part_plots, station_plots
from flightheat.report.vehicle.pieces import drawings

INSULATED = [
    layer(0.002, conductivity=0.2, density=500.0),
    layer(0.001, conductivity=200.0, service_limit=330.0),
]


def lines(axes):
    return {line.get_label(): line for line in axes.lines}


def sphere(layers, size=None, **keys):
    stations = {"a": "0 deg", "b": "40 deg"}
    part = fh.Part(name="p", shape="sphere", radius=0.05, stations=stations, layers=layers, **keys)
    case = fh.Case(trajectory=steady(4.0), parts=[part], size=size, resolution=0.5)
    return fh.simulate(case)


@pytest.mark.parametrize("wall", ["layers", "2d"])
def test_the_plot_along_the_body_shows_the_bond_line_against_its_limit(wall):
    result = sphere(INSULATED, wall=wall)
    within, _, surface = result.plot("p-along").axes
    distance, bond = lines(within)["Bond line, to custom"].get_data()
    for station in result.stations.values():
        drawn = np.interp(1e3 * station.distance, distance, bond)
        # A section is drawn straight between its columns.
        assert drawn == pytest.approx(station.temperature_at(0.002).max(), abs=0.5)
    assert [text.get_text() for text in within.texts] == ["custom limit"]
    assert not surface.texts


def test_one_layer_shows_its_back_face_only_if_that_is_limited():
    assert len(sphere(INSULATED[:1]).plot("p-along").axes) == 2
    question = fh.Sizing(part="p", vary="thickness", between=(1e-3, 1e-2), at="back", limit=500.0)
    assert "Back face" in lines(sphere(INSULATED[:1], question).plot("p-along").axes[0])


def test_a_stations_plot_shows_a_bond_line_that_is_not_as_its_back():
    assert "Bond line" in lines(sphere([INSULATED[0]] * 2)["p.a"].plot().axes[0])
    assert "Bond line" not in lines(sphere(INSULATED)["p.a"].plot().axes[0])


def test_the_plot_of_reduced_flux_is_of_the_time_of_heating():
    time = np.linspace(0.0, 60.0, 601)
    pulse = [(0.0, 0.0), (20.0, 0.0), (22.0, 4e4), (24.0, 0.0), (60.0, 0.0)]
    warmed = np.cumsum(np.interp(time - 0.05, *np.transpose(pulse))) * 0.1 / 4_000.0
    skin = {"wall": "thin-skin", "layers": [layer(0.001)], "heat_flux": pulse}
    reduction = fh.reduce(bench_case([record(time, START + warmed)], **skin))
    start, end = reduction.plot().axes[0].get_xlim()
    assert 17.0 < start < 20.0
    assert 24.0 < end < 27.0


def test_a_capsules_corner_is_among_the_places_along_it():
    shape = {"shape": "capsule", "nose_radius": 4.7, "half_angle": "70 deg", "radius": 1.95}
    flight, keys = steady(20.0, 60e3, 1.0), shape | {"corner_radius": 0.1}
    corner = cold_wall(flight, **keys)["p.corner"]
    along = cold_wall(flight, **keys, stations={"a": 0.0}).parts["p"].along_body
    drawn = np.interp(corner.distance, along.distance, along.peak_convective_flux)
    assert drawn == pytest.approx(corner.convective_flux.max(), rel=0.02)  # It is drawn coarsely.


def test_a_chart_on_used_axes_is_the_same_picture_as_on_new_ones():
    """Between them they have shading, limits, marks, a message, and both kinds of time axis."""
    hop = fh.load_case("high-power-rocket").replace(size=None, resolution=0.5)
    cone = {"shape": "cone", "half_angle": 0.2, "stations": {"a": 0.1, "b": 0.3}}
    parts = [
        fh.Part(name="p", layers=INSULATED, boundary_layer="turbulent", **cone),
        fh.Part(name="q", wall="radiative-equilibrium", emissivity=0.8, **cone),
    ]
    plots = []
    for result in (fh.simulate(hop.replace(parts=parts)), sphere(INSULATED[1:])):
        plots += part_plots(result, station_plots(result, Display()), Display())
    plots = [replace(plot, name=str(n)) for n, plot in enumerate(plots) if ".b" not in plot.name]
    fresh = {plot.name: render(plot) for plot in plots}
    assert Easel(plots).pictures() == fresh == Easel(plots[::-1]).pictures()


def test_the_side_view_shows_the_margin_of_a_hot_spot():
    spot = {"name": "lug", "kind": "factor", "factor": 8.0, "at": 0.3}
    cone = {"shape": "cone", "half_angle": 0.1, "stations": {"a": 0.2, "b": 0.5}}
    part = fh.Part(name="p", **cone, layers=[layer(1e-3, service_limit=400.0)], hot_spots=[spot])
    result = fh.simulate(fh.Case(trajectory=steady(4.0), parts=[part]))
    weakest = drawings(result)[0].weakest
    assert weakest.margin == pytest.approx(400.0 - result["p.lug"].peak_surface_temperature)
    assert weakest.point[0] == pytest.approx(0.3, abs=0.08)  # The nearest place that is drawn.
