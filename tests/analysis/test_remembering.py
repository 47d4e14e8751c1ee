"""What is remembered must be what a fresh run gives, and nothing unchanged is solved again."""

import flightheat as fh
from flightheat.analysis.remembering import RememberingSimulator
from flightheat.prediction.simulate import simulate_with
from flightheat.simulation.simulator import Simulator


def wall(material):
    return {"layers": [{"material": material, "thickness": "2 mm"}]}


def test_only_what_an_edit_touches_is_solved_again_and_the_numbers_are_the_same():
    glass, root = wall("glass-epoxy"), {"name": "root", "kind": "fin-root", "at": 0.1}
    shape = {"shape": "nose", "profile": "hemisphere", "radius": 0.04}
    parts = [
        fh.Part(name="nose", **shape, **glass),
        fh.Part(
            name="tube", shape="cylinder", behind="nose", length=0.2, hot_spots=[root], **glass
        ),
        fh.Part(name="fin", shape="leading-edge", radius=0.003, wall="layers", **glass),
    ]
    flight = fh.Steady(mach=2, altitude="9 km", duration=2)
    case, simulator = (
        fh.Case(trajectory=flight, parts=parts, resolution=0.5),
        RememberingSimulator(),
    )
    last, plain = {}, Simulator()  # That shares the flow between runs, but no wall.
    for name, changes, touched in [
        ("nose", {}, ["nose", "tube", "fin"]),
        ("tube", wall("copper"), ["tube"]),
        ("nose", wall("copper"), ["nose", "tube"]),
        ("tube", wall("brass"), ["nose", "tube"]),  # Metals exchange heat.
        ("nose", {"layers": [*glass["layers"], *wall("copper")["layers"]]}, ["nose", "tube"]),
        ("tube", wall("copper"), ["tube"]),  # But not from under an insulator.
        ("fin", {"radius": 0.004}, ["tube", "fin"]),  # Its root is on the tube.
        ("fin", wall("abs"), ["fin"]),
    ]:
        case = case.with_part(case.part(name).replace(**changes))
        simulator.begin((said := []).append)
        ours, fresh = simulator.predict(case), simulate_with(plain, case)
        for key, part in fresh.verdict.parts.items():
            assert ours.verdict.parts[key].worst_margin == part.worst_margin
        for key, station in fresh.stations.items():
            assert ours[key].surface_temperature.tolist() == station.surface_temperature.tolist()
        assert set(said) == {f"Solving {own}" for own in touched}
        assert [key for key, part in ours.parts.items() if part is not last.get(key)] == touched
        last = ours.parts
