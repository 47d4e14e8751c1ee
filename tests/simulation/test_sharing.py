"""Work that is shared or carried on must give what it gives when done afresh."""

import pickle

import numpy as np
import pytest
from cases import steady

import flightheat as fh
from flightheat.simulation.ablating import soaked
from flightheat.simulation.part_run import solve_sections
from flightheat.simulation.simulator import Simulator
from flightheat.validation.ablation.rig import sample_case
from flightheat.wall.materials import bundled_material

NOSE = fh.Part(
    name="nose",
    shape="nose",
    profile="tangent-ogive",
    length=0.6,
    radius=0.05,
    nose_radius=0.002,
    roughness=2e-5,
    wall="fixed",
    wall_temperature=300.0,
    stations={"end": 0.5},
)
CASE = fh.Case(trajectory=steady(3.0), parts=[NOSE])


def heating(simulator, part, places):
    return simulator.heating(CASE, part, places)


@pytest.mark.parametrize(
    "keys",
    [
        {"heating_factor": 1.2},
        {"transition_factor": 3.0},
        {"transition_reynolds": 2e5},
        {"trip": 0.002},
        {"roughness": 3e-4},
        {"boundary_layer": "laminar"},
        {"boundary_layer": "tripped-anywhere"},
    ],
)
def test_heating_that_is_remembered_is_never_given_for_another_part(keys):
    places, simulator, changed = [0.003, 0.01, 0.03, 0.1, 0.5], Simulator(), NOSE.replace(**keys)
    before, after, again = (heating(simulator, own, places) for own in (NOSE, changed, NOSE))
    afresh = heating(Simulator(), changed, places)
    assert all(map(np.array_equal, *([h.table.gain for h in own] for own in (after, afresh))))
    assert all(map(np.array_equal, *([h.table.gain for h in own] for own in (before, again))))
    assert not all(map(np.array_equal, *([h.table.gain for h in own] for own in (before, after))))


def test_a_place_feels_nothing_of_the_streamline_behind_it():
    (alone,), (among, _) = (heating(Simulator(), NOSE, places) for places in ([0.05], [0.05, 0.5]))
    for name in ("instability", "roughness_reynolds"):
        found, expected = (getattr(own.regimes.criteria, name) for own in (among, alone))
        assert found == pytest.approx(expected, rel=1e-9)
    assert among.table.gain == pytest.approx(alone.table.gain, rel=1e-9)


def test_twice_the_places_are_no_more_than_twice_as_much_to_send_to_another_process():
    few, many = (
        len(pickle.dumps(heating(Simulator(), NOSE, np.linspace(0.01, 0.5, count).tolist())))
        for count in (40, 80)
    )
    assert many < 2 * few


@pytest.mark.parametrize("material", ["pica", "ptfe"])
def test_a_soak_goes_on_from_a_receded_wall_as_one_long_run_does(material):
    def wall(duration, transfer):
        case = sample_case(
            bundled_material(material),
            0.02,
            duration,
            mass_transfer_coefficient=transfer,
            recovery_enthalpy=1e7,
        )
        return Simulator().run(case, case.parts[0]).walls[0]

    short, long = wall(20.0, 0.2), wall(4e3, [(0, 0.2), (20, 0.2), (20.001, 0), (4e3, 0)])
    resumed = soaked(short)
    assert resumed.history.time[-1] > 100.0
    assert short.history.time[-1] == 20.0
    assert resumed.recession[-1] == pytest.approx(long.recession[-1], rel=5e-3)
    assert resumed.recession[-1] > 1e-4
    # Their meshes and steps differ, so each has its own 0.1% of the surface's rise.
    peaks = [own.peak(own.back_nodes)[0] for own in (resumed, long)]
    assert peaks[0] == pytest.approx(peaks[1], abs=2e-3 * np.ptp(long.temperature(0.0)))
    assert resumed.history.energy_error < 1e-4


def test_sections_that_are_marched_side_by_side_are_as_if_marched_alone():
    solid = {"wall": "2d", "wall_temperature": None, "layers": [{"material": "copper"}]}
    parts = [NOSE.replace(**solid, boundary_layer=own) for own in ("laminar", "turbulent")]
    case = CASE.replace(resolution=0.5)
    together = [Simulator().run(case, part) for part in parts]
    solve_sections(together)
    for run in together:
        (wall,), (alone,) = run.walls, Simulator().run(case, run.part).walls
        assert np.array_equal(wall.history.temperatures, alone.history.temperatures)
