"""Which bundled material stands for one that a design names."""

import re
import unicodedata
from typing import NamedTuple

from flightheat.wall.materials import bundled_material

DEFAULT_MATERIAL = "glass-epoxy"
_LIGHTER = 0.8
"""Below this share of our density, the file's is used: the part is printed hollow, or foamed."""

_RESIN = (
    "resin",
    "If it was cured with no heat it softens far sooner: add -room-cure to its name.",
)
_ALLOY = ("grade", "The design does not say which alloy.")
_ALIKE = ("grade", "It stands in for {name}.")
_UNLIKE = ("material", "It is the nearest that is bundled to {name}.")
# The first pattern that is found in the name decides. They cover OpenRocket's own materials and
# its catalogue of parts.
_NAMES: tuple[tuple[str, str, tuple[str, str] | None], ...] = (
    (r"foam|depron|\b[ex]ps\b", "polystyrene", _UNLIKE),
    (r"\bpla\b", "pla", None),
    (r"\bpet-?g\b", "petg", None),
    (r"\bpet-?[cg]f\b", "petg", _UNLIKE),
    (r"\babs\b", "abs", None),
    (r"\basa\b", "abs", _ALIKE),
    (r"nylon|polyamide|\bpa-?(6|11|12|ht\b|[cg]f\b)", "nylon", None),
    (r"polycarb|lexan|\bpc\b", "polycarbonate", None),
    (r"styrene|\bhips\b", "polystyrene", None),
    (r"propylene", "polypropylene", None),
    (r"acrylic|pmma|plexi", "acrylic", None),
    (r"\bpvc\b", "pvc", None),
    (r"delrin|acetal|\bpom\b", "acetal", None),
    (r"ethylene", "polypropylene", _UNLIKE),
    (r"quantum|urethane|plastic", "abs", _UNLIKE),
    (r"\bfill.*(epoxy|resin)|(epoxy|resin).*\bfill", "glass-epoxy-room-cure", _UNLIKE),
    (r"stainless.*316|316.*stainless", "stainless-316", None),
    (r"stainless", "stainless-304", _ALLOY),
    (r"steel", "carbon-steel", _ALLOY),
    (r"7075", "aluminium-7075", None),
    (r"2024", "aluminium-2024", None),
    (r"6061", "aluminium-6061", None),
    (r"alumin[iu]", "aluminium-6061", _ALLOY),
    (r"titan", "ti-6al-4v", _ALLOY),
    (r"inconel", "inconel-718", _ALLOY),
    (r"brass", "brass", None),
    (r"copper", "copper", None),
    (r"(glass|carbon).*phenolic|phenolic.*(glass\b|glassed|carbon)", "paper-phenolic", _UNLIKE),
    (r"phenolic", "paper-phenolic", None),
    (r"blue ?tube|vulcani[sz]ed|magnaframe", "paper-phenolic", _ALIKE),
    (r"cardboard|paper|kraft|glassine", "cardboard", None),
    (r"\bg-?10\b|\bfr-?4\b", "glass-epoxy", None),
    (r"peek|apc-?2", "carbon-epoxy-high-temperature", _UNLIKE),
    (r"carbon|\bcfrp\b|\bcf\b", "carbon-epoxy", _RESIN),
    (r"fib(er|re) ?glass|glass|\bg-?12\b|\bgf?rp\b", "glass-epoxy", _RESIN),
    (r"kevlar|aramid", "glass-epoxy", _UNLIKE),
    (r"balsa", "balsa", None),
    (r"ply", "plywood", None),
    (r"wood|birch|maple|pine|spruce|oak", "plywood", _ALIKE),
    (r"cork", "cork", _UNLIKE),
)
# The same materials in other languages, without accents. They are model-translated.
_IN_ENGLISH = {
    "polycarbonate": "pol[iy][ck]arbon|poliweglan|поликарбонат|полікарбонат|ポリカ|聚碳酸酯",
    "foam": "schaum|mousse|espuma|schiuma|schuim|pianka|styropor|isopor|пенопласт|泡沫|発泡",
    "styrene": "styrol|stiren|styreen|стирол|スチレン|苯乙烯",
    "acrylic": r"acr[iy]l(?:ique|ico|glas|aat|\b)|plexiglas|akr[iy]l"
    "|акрил|アクリル|亚克力|有机玻璃",
    "stainless": r"edelstahl|\binox|\brvs\b|nierdzew|nerez|нержав|ステンレス|不锈钢",
    "steel": r"stahl|acier|acero|\baco\b|acciaio|\bsta{1,2}l\b|\bocel|\bcelik|сталь|(?<!玻璃)钢",
    "aluminium": "aluminy|allumin|hlinik|алюмин|алюмін|アルミ|铝",
    "titanium": "tytan|титан|チタン|钛",
    "brass": "messing|laiton|laton|latao|ottone|mosiadz|mosaz|латунь|真鍮|黄铜",
    "phenolic": "fenol|phenol(?!ic)|фенол|フェノール|酚醛",
    "carbon": "kohle|koolstof|weglow|uhlik|karbon|угле|вугле|карбон|カーボン|炭素|碳纤",
    "fiberglass": r"glas(?!s)|\bgfk\b|verre|vidr|vetro|szkl|skel|sklo|cam elyaf"
    "|стекло|скло|ガラス|グラス|玻璃",
    "cardboard": "[ck]arton|pappe(?!l)|papelao|cartao|tektura|lepenka|картон|ボール紙|厚紙|纸板",
    "paper": r"papier|papel|papir|\bcarta\b|бумага|папір|紙|纸",
    "balsa": "balza|бальза|バルサ|轻木|巴沙",
    "plywood": "sperrholz|contre.?pla|contrachap|compensa|multiplex|sklejka|preklizka|фанера|合板",
}
_BY_DENSITY = (
    *("balsa", "plywood", "abs", "carbon-epoxy", "glass-epoxy"),
    *("aluminium-6061", "ti-6al-4v", "carbon-steel"),
)


class MaterialMatch(NamedTuple):
    """A bundled material, and what had to be assumed to choose it."""

    material: str
    assumed: dict[str, str]
    density_factor: float = 1.0
    is_default: bool = False
    """Whether it is the cardboard of which OpenRocket makes every new component."""


def match_material(name: str, density: float) -> MaterialMatch:
    """The material for one that a design names."""
    if not name:
        return MaterialMatch(DEFAULT_MATERIAL, {"material": "The design names none."})
    english = _in_english(name)
    found = next((row[1:] for row in _NAMES if re.search(row[0], english)), None)
    material, doubt = found or (
        _nearest_in_density(density),
        ("material", "The design's {name} is not known here, so it was matched by density."),
    )
    share = density / bundled_material(material).density
    is_lighter = 0.005 < share < _LIGHTER
    if is_lighter and doubt == _ALLOY:
        doubt = "material", "The design's {name} is too light to be that metal."
    assumed = {doubt[0]: doubt[1].format(name=repr(name))} if doubt else {}
    return MaterialMatch(
        material, assumed, round(share, 3) if is_lighter else 1.0, english == "cardboard"
    )


def _in_english(name: str) -> str:
    """In lower case, with each foreign word that is known replaced."""
    words = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name.lower()))
    words = unicodedata.normalize("NFC", words).replace("_", " ")
    for english, foreign in _IN_ENGLISH.items():
        words = re.sub(rf"\w*(?:{foreign})\w*", english, words)
    return words


def _nearest_in_density(density: float) -> str:
    if not density:
        return DEFAULT_MATERIAL
    ratios = {name: bundled_material(name).density / density for name in _BY_DENSITY}
    return min(ratios, key=lambda name: max(ratios[name], 1 / ratios[name]))
