"""Warnings about a file of triangles: what was mended, and what is in doubt."""

from flightheat.cautions.caution import Kind, Severity

NOTE, DOUBT, DECISIVE = Severity.NOTE, Severity.DOUBT, Severity.DECISIVE

# What was mended.
CRACKS = Kind("mesh-cracks", NOTE, "Cracked edges between faces were closed: {count:,}.")
DROPPED = Kind(
    "mesh-dropped", NOTE, "Faces that repeat another or have no area were removed: {count:,}."
)
TURNED = Kind("mesh-turned", NOTE, "{count:,} of {faces:,} faces pointed inward, and were turned.")
HIDDEN = Kind(
    "mesh-hidden",
    NOTE,
    "Faces that are stray, or that no outside air reaches, were removed: {percent}% of the area.",
)
LOST_GROUPS = Kind("mesh-lost-groups", DOUBT, "Nothing of {names} is on the body's outside.")
SHEETS = Kind(
    "mesh-sheets", DOUBT, "Faces with air on both sides were given a second side: {count:,}."
)
MIRRORED = Kind(
    "mesh-mirrored",
    NOTE,
    "It is half a body, and was completed by its mirror image in {axis}. To use it as it is, set "
    "mirror = false.",
)
DECIMATED = Kind(
    "mesh-decimated", NOTE, "It is finer than is needed: {before:,} faces became {after:,}."
)
SPLIT = Kind(
    "mesh-split",
    NOTE,
    "Long faces were split, so that heating can vary along them: {before:,} became {after:,}.",
)
ROUTINE = (CRACKS, DROPPED, TURNED, DECIMATED, SPLIT)
"""The repairs that leave the shape as it was."""

# What is in doubt.
UP_ASSUMED = Kind(
    "mesh-up-assumed",
    NOTE,
    'The nose is along the file\'s z axis, so up = "+y" is assumed.',
    brief="the mesh's +y is taken as up",
    is_assumption=True,
)
MIRROR_GUESSED = Kind(
    "mesh-mirror-guessed",
    DECISIVE,
    "It is open along a plane across {axis}, and was completed by its mirror image. If that is "
    "right, set mirror = true. If not, check nose and up, or set mirror = false.",
    brief="the mesh was mirrored in {axis}, which may be wrong: check nose, up and mirror",
)
HOLES = Kind(
    "mesh-holes",
    DECISIVE,
    "The surface has holes, through which its inside shows from ahead. They get no heating, and "
    "the flow behind them is wrong. Close them, or check nose and mirror.",
    brief="the mesh has holes",
)
SMALL_HOLES = Kind(
    "mesh-small-holes", DOUBT, "The surface has small holes. The heating just behind them may err."
)
ODD_SIZE = Kind(
    "mesh-size",
    DECISIVE,
    "The body is {size} across, which is unlikely. Check unit: {choices}.",
    brief="the mesh is {size} across, so check unit",
)
OTHER_NOSE = Kind(
    "mesh-nose",
    DECISIVE,
    'The body seems to fly {way}. If its nose is toward the file\'s {axis}, set nose = "{axis}". '
    "To fly it {way}, set angle_of_attack as well.",
    brief='the mesh seems to fly {way}, and may need nose = "{axis}"',
)
LOPSIDED = Kind(
    "mesh-lopsided",
    DECISIVE,
    "The body's left and right sides differ, but its top and bottom do not. If it lies on its "
    'side, set up = "+{axis}" or "-{axis}". If it is half a body, set mirror = true.',
    brief="the mesh seems to lie on its side or to be half a body, so check up and mirror",
)

# What the method leaves out.
STATION_OFF = Kind(
    "mesh-station-off",
    DOUBT,
    "station {station} is {gap:depth} off the surface, and was moved to {where}. Stations are in "
    "the body's axes, with x aft and z up.",
)
KNIFE_EDGE = Kind(
    "mesh-knife-edge",
    DECISIVE,
    "it has a sharp leading edge or point, as at {where}. That is not judged, though it is usually "
    "the hottest place. Give its real edge_radius.",
    brief="the sharp edges are not judged",
)
TOO_SLOW = Kind(
    "mesh-too-slow",
    DOUBT,
    "the method for a mesh holds from Mach {mach:g}. If the heating at lower speeds is out by a "
    "factor of {error:g}, the peak at {where} moves by {change:temperature difference}. An outline "
    "holds at any speed.",
    brief="heating below Mach {mach:g}, where a mesh is less sure, could decide it",
)
LEE = Kind(
    "mesh-lee",
    DOUBT,
    "separated flow and vortices in the lee are not predicted. If the heating there is out by a "
    "factor of {error:g}, the peak at {where} moves by {change:temperature difference}.",
    brief="heating in the lee, which is not predicted well, could decide it",
)
TIGHT = Kind(
    "mesh-tight",
    DOUBT,
    "the {what} at {where} has a radius of {radius:depth}, and is shown about "
    "{lower:temperature difference} too hot, since no heat runs along a mesh's wall. To solve it "
    'as a section, give it a part of its own with shape = "{shape}".',
    brief="the {what} is shown about {lower:temperature difference} too hot",
    worst="lower",
)
CRAMPED = Kind(
    "mesh-cramped",
    DOUBT,
    "on {share:.0%} of {area}, the body is only about {room:depth} thick. That leaves no room for "
    "this wall on both sides, so it is shown too cold there. Give that area a region with a "
    "thinner wall.",
    brief="the wall is thicker than a fin or edge has room for, and is shown too cold",
    worst="share",
)
