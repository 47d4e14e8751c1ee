"""Runs every comparison."""

from dataclasses import replace
from pathlib import Path

from flightheat.validation import (
    bodies,
    crawford,
    feller,
    flights,
    gas,
    goodwin,
    incidence,
    interactions,
    set_scores,
    stagnation,
    tendeland,
    zoby,
)
from flightheat.validation.ablation import arc_jet, radiation, workshop
from flightheat.validation.evidence import Chart, Topic
from flightheat.validation.set_files import BUNDLED, read_sets


def run_sets(folder: Path) -> list[Topic]:
    """The evidence of the sets in a folder."""
    return set_scores.comparisons(read_sets(folder))


def run_validation(flights_folder: Path | None = None) -> list[Topic]:
    """All the evidence; that of the flights too, if given their folder."""
    records = None if flights_folder is None else flights.read_flights(flights_folder)
    tunnels, at_stagnation = stagnation.tunnels()
    yawed, round_edge = goodwin.measurements()
    swept, against_sweep = feller.measurements()
    shell, along_shell = crawford.measurements()
    copper, within_copper = feller.copper_cylinder()
    laminar = Chart(
        "laminar",
        "Laminar heating of spheres and cylinders against three sets of measurements.",
        [at_stagnation, round_edge, against_sweep],
    )
    conduction = Chart(
        "conduction",
        "Conduction in two tunnel models. The dashed lines are the reports' 70% and 3 °F.",
        [along_shell, within_copper],
    )
    return [
        *run_sets(BUNDLED),
        bodies.comparison(),
        gas.air_and_shocks(),
        goodwin.equations(),
        feller.equations(),
        crawford.equations(),
        tendeland.equations(),
        *zoby.comparisons(),
        tunnels,
        incidence.comparison(),
        yawed,
        replace(swept, chart=laminar),
        stagnation.blunt_faces(),
        stagnation.fire_2(),
        interactions.peaks(),
        shell,
        replace(copper, chart=conduction),
        workshop.b_prime_table(),
        workshop.cases(),
        radiation.fits(),
        arc_jet.covington(),
        radiation.fire_2(),
        *([flights.hifire(records)] if records else []),
    ]
