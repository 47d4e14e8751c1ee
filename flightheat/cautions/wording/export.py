"""Warnings about the mesh that heating is exported to."""

from flightheat.cautions.caution import Kind, Severity

UNHEATED = Kind(
    "unheated-faces",
    Severity.DECISIVE,
    "{count:,} faces that meet the flow are not on this part, and get no heating. They lie "
    "{span:length} from the tip; element {element} has one.",
    brief="{count:,} other faces that meet the flow get none",
)
UNREAD = Kind(
    "unread-elements",
    Severity.DECISIVE,
    "The mesh's {types} elements are not read, so any of them that meet the flow get no heating. "
    "Save it as .inp or Gmsh's .msh, with solid, shell, plane or axisymmetric types.",
    brief="{types} elements get no heating",
)
OTHER_LENGTH = Kind(
    "mesh-length",
    Severity.DECISIVE,
    "The mesh is {reach:length} long, and the part {extent:length}. A sharp, straight shape cannot "
    "show its units, so check --mesh-units.",
    brief="the mesh's units may be wrong",
)
BEYOND_SECTION = Kind(
    "beyond-section",
    Severity.DOUBT,
    "The mesh runs for {reach:length}, and the case's wall for {extent:length}. Behind that, the "
    "film coefficient is for the temperature at the wall's end. Increase depth.",
)
COARSE_TIP = Kind(
    "coarse-tip",
    Severity.DOUBT,
    "One face spans {turn:angle} of the tip, and has the heating of its centre. Refine the mesh "
    "there to 15 deg or less.",
)
KNIFE_EDGES = Kind(
    "knife-edges",
    Severity.DOUBT,
    "A knife edge has no faces, so its own heating is not in these loads: only that of its sides. "
    'For a model of the edge itself, export a part with shape = "leading-edge".',
)
ONE_RAY = Kind(
    "one-ray", Severity.DOUBT, "The heating of the {ray} ray is applied on every side of the part."
)
ELEMENT_TYPE = Kind(
    "element-type",
    Severity.DECISIVE,
    "This part's section needs {wanted} elements. Change their TYPE in the mesh.",
    brief="the elements must be {wanted}",
)
OTHER_AXIS = Kind(
    "other-axis",
    Severity.DECISIVE,
    "CalculiX and Abaqus turn a section about the y axis, and this part's axis is not that. Move "
    "the mesh, and export it again.",
    brief="the solver will turn the section about another axis",
)
FEW_TIMES = Kind(
    "few-times",
    Severity.DOUBT,
    "The times of the ANSYS table and the ParaView series miss up to {share:.0%} of a face's "
    "heating. film.inp has times of its own, and misses none. End the flight sooner.",
)
HOTTER_AT_WORST = Kind(
    "hotter-at-worst",
    Severity.DECISIVE,
    "these loads are as predicted, and not the worst case, in which {what} reaches "
    "{peak:temperature} {assumption}. To export that heating, add these to the part: {line}.",
    brief="these loads are not the worst case, in which {what} reaches {peak:temperature}",
)
