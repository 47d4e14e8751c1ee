"""The elements whose faces can be loaded, numbered as CalculiX and Abaqus number them."""

from typing import NamedTuple

from flightheat.inputs.errors import InputError

_Nodes = tuple[int, ...]


class Shape(NamedTuple):
    """A kind of element. Its nodes count from 0, corners first."""

    name: str
    """As meshio calls the linear element."""
    dimension: int
    faces: tuple[_Nodes, ...]
    """The corners of face 1, face 2 and so on. A plane element's faces are its sides."""
    edges: tuple[_Nodes, ...]
    """In the order of a quadratic element's mid-side nodes."""
    mirrored: _Nodes
    """The corners in an order that turns the element inside out."""
    right_handed: _Nodes
    """The corners that lie along the x, y and z axes from corner 0."""

    @property
    def corners(self) -> int:
        return len(self.mirrored)

    @property
    def quadratic_nodes(self) -> int:
        return self.corners + len(self.edges)

    def mirrored_nodes(self, count: int) -> list[int]:
        """`mirrored`, for an element of `count` nodes."""
        number = {frozenset(edge): self.corners + index for index, edge in enumerate(self.edges)}
        middles = [number[frozenset(self.mirrored[end] for end in edge)] for edge in self.edges]
        return [*self.mirrored, *middles][:count]


def _nodes(text: str) -> tuple[_Nodes, ...]:
    """From the manuals' notation, which counts from 1."""
    return tuple(tuple(int(digit) - 1 for digit in word) for word in text.split())


def _shape(name: str, faces: str, edges: str, mirrored: str, right_handed: str) -> Shape:
    orders = _nodes(f"{mirrored} {right_handed}")
    return Shape(name, len(right_handed), _nodes(faces), _nodes(edges), *orders)


SHAPES = (
    _shape("triangle", "12 23 31", "12 23 31", "132", "23"),
    _shape("quad", "12 23 34 41", "12 23 34 41", "1432", "24"),
    _shape("tetra", "123 142 243 341", "12 23 31 14 24 34", "1324", "234"),
    _shape("wedge", "123 456 1254 2365 3146", "12 23 31 45 56 64 14 25 36", "132465", "234"),
    _shape(
        "hexahedron",
        "1234 5876 1562 2673 3784 4851",
        "12 23 34 41 56 67 78 85 15 26 37 48",
        "14325876",
        "245",
    ),
)


def shape_of(dimension: int, nodes: int) -> Shape | None:
    """The linear or quadratic element that has so many nodes."""
    fitting = (s for s in SHAPES if nodes in (s.corners, s.quadratic_nodes))
    return next((shape for shape in fitting if shape.dimension == dimension), None)


def unusable(kind: str) -> InputError:
    """The error for elements of any other shape or order."""
    return InputError(
        f"{kind} elements cannot be loaded. Use linear or quadratic triangles, quadrilaterals, "
        "tetrahedra, wedges or bricks."
    )
