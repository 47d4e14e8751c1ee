"""The page's edits change what they name, and nothing else that was typed."""

import tomllib

import pytest
from shared_data import ROOT

from flightheat.app.completing import completed
from flightheat.app.form import form
from flightheat.reading.case_file import CaseFile
from flightheat.writing.editing import Edit, edited

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))


def comments(text):
    return [line.partition("#")[2] for line in text.splitlines() if "#" in line]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_each_field_of_an_example_sets_its_own_key(path):
    text = path.read_text(encoding="utf-8")

    def values(text):
        found = form(text)
        fields = [field for owner in found["parts"] + found["records"] for field in owner["fields"]]
        return {tuple(field["key"]): field["value"] for field in fields + (found["size"] or [])}

    before = values(text)
    for key in before.keys() - {key for key in before if key[-1] in ("coat", "fin_thickness")}:
        value = ['a "b"'] if key[-1] == "materials" else 'a "b"'
        changed = edited(text, completed(text, Edit(key, value)))
        after = values(changed)
        assert after[key] == value
        if key[:2] != ("size", "part"):  # That starts a new sizing.
            assert all(after.get(own, was) == was for own, was in before.items() if own != key)
        assert comments(changed) == comments(text)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_a_sizing_can_be_set_up_for_every_part(path):
    text = path.read_text(encoding="utf-8")
    for part in form(text)["parts"]:
        changed = edited(text, completed(text, Edit(["size"], part["name"])))
        assert CaseFile(path, text=changed).case.size.part == part["name"]


def test_a_value_that_the_user_sets_is_no_longer_assumed():
    text = """[[part]]
layers = [{ material = "cork", thickness = "1 mm" }]
assumed.wall = "none in the file"
assumed.nose_radius = "likewise"
"""
    steps = [
        (["nose_radius"], {"wall": "none in the file"}),
        (["layers", 0, "thickness"], {"material": "none in the file"}),
        (["layers", 0, "material"], None),
    ]
    for key, left in steps:
        text = edited(text, [Edit(["part", 0, *key], "x")])
        assert tomllib.loads(text)["part"][0].get("assumed") == left


@pytest.mark.parametrize(
    "text",
    ["", "part = 1", "part = [1, {layers = 3, tip = 1, assumed = 1}]", "[size]\nbetween = 1"],
)
def test_a_malformed_case_still_has_a_form(text):
    assert set(form(text)) == {"title", "parts", "size", "records"}


FIN = """
[trajectory]
file = "high-power-rocket"

[[part]]
name = "fin"
shape = "leading-edge"
radius = "0.125 in"
depth = "90 mm"
wall = "2d"
layers = [{ material = "carbon-epoxy" }]
assumed.resin = "Not known."

[[part.hot_spot]]
name = "bolt"
kind = "factor"
factor = 2
at = "40 mm"
"""


def test_a_fin_takes_a_coat_a_cap_and_a_thickness_and_stays_whole(tmp_path):
    def after(text, key, value):
        text = edited(text, completed(text, Edit(["part", 0, *key], value)))
        (part,) = CaseFile(tmp_path / "case.toml", text=text).case.parts
        assert [spot.name for spot in part.hot_spots] == ["bolt"]
        sizes = [part.radius, *(layer.thickness or 0.0 for layer in part.layers)]
        return text, part, [round(size * 1e3, 6) for size in sizes]

    fields = {field["label"]: field for field in form(FIN)["parts"][0]["fields"]}
    assert fields["Fin thickness"]["value"] == "0.25 in"
    text, _, sizes = after(FIN, ["fin_thickness"], "5 mm")
    assert sizes == [2.5, 0.0]
    text, part, sizes = after(text, ["coat"], "cork")
    assert (part.wall, sizes, part.assumed) == ("ablating", [3.5, 1, 2.5], {"resin": "Not known."})
    text, _, sizes = after(text, ["layers", 0, "thickness"], "2 mm")
    assert sizes == [4.5, 2, 2.5]
    text, _, sizes = after(text, ["fin_thickness"], "12 mm")
    assert sizes == [6, 2, 4]
    text, part, _ = after(text, ["layers", 1, "material"], "glass-epoxy")
    assert part.assumed == {}
    text, part, _ = after(text, ["tip", "material"], "copper")
    assert part.tip.length == 0.005
    text, part, sizes = after(text, ["coat"], None)
    assert (part.wall, sizes) == ("2d", [4, 4])
    assert after(text, ["tip", "material"], None)[1].tip is None


@pytest.mark.parametrize("coat", ["paint", "cork"])
def test_a_heat_shield_still_ablates_when_a_coat_is_taken_off_again(coat):
    first = text = (ROOT / "examples" / "sample-return.toml").read_text(encoding="utf-8")
    for value in (coat, None):
        text = edited(text, completed(text, Edit(["part", 0, "coat"], value)))
    assert tomllib.loads(text) == tomllib.loads(first)


def test_a_hot_spots_own_wall_has_fields_and_can_be_sized(tmp_path):
    text = FIN + 'layers = [{ material = "copper", thickness = "1 mm" }]\n'
    fields = {field["label"]: field for field in form(text)["parts"][0]["fields"]}
    for label, value in (("Material at bolt", "inconel-718"), ("Thickness at bolt", "2 mm")):
        text = edited(text, completed(text, Edit(fields[label]["key"], value)))
    text = edited(text, completed(text, Edit(["size"], "fin")))
    assert [name for name, _ in form(text)["size"][0]["choices"]] == ["fin", "fin.bolt"]
    text = edited(text, completed(text, Edit(["size", "part"], "fin.bolt")))
    case = CaseFile(tmp_path / "case.toml", text=text).case
    (layer,) = case.parts[0].hot_spots[0].layers
    assert (layer.material.name, layer.thickness) == ("inconel-718", 0.002)
    assert (case.size.zone, case.size.vary) == ("bolt", "thickness")
    assert case.parts[0].assumed == {"resin": "Not known."}


def test_a_tip_or_one_of_several_layers_does_not_settle_what_was_assumed_of_the_wall():
    marks = {"material": "Guessed.", "resin": "Guessed.", "length": "Guessed."}
    text = (
        '[[part]]\ntip = { material = "copper", length = "1 mm" }\n'
        'layers = [{ material = "brass" }, { material = "copper" }]\n'
        + "".join(f'assumed.{key} = "{why}"\n' for key, why in marks.items())
    )
    keys = [("tip", "material"), ("tip", "length"), *(("layers", n, "material") for n in (0, 1))]
    changed = edited(text, [Edit(("part", 0, *key), "x") for key in keys])
    assert tomllib.loads(changed)["part"][0]["assumed"] == marks


@pytest.mark.parametrize(
    "edit",
    [
        Edit(("part", 0, "nose_radius"), "2 mm"),
        Edit(("part", 0, "roughness"), "2 um"),
        Edit(("part", 0, "layers"), [{"material": "copper"}]),
        Edit(("trajectory",), {"file": "b.csv"}),
        Edit(("part", 1, "tip"), None),
        Edit(("size",), None),
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "wall", ["[[part.layers]]\nmaterial = 'cork'", "[part.assumed]\nnose_radius = 'x'"]
)
def test_a_comment_stays_above_its_heading(edit, wall):
    kept = [
        "# Nose\n[[part]] # fore\n",
        "\n# Fins,\n# all four\n\n[[part]]\n",
        "# Last\n[[record]]",
    ]
    text = (
        f"[trajectory]\nfile = 'a.csv'\n\n{kept[0]}name = 'a'\n{wall}\n{kept[1]}name = 'b'\n"
        f"# Tip\n[part.tip]\nlength = 1\n\n[size]\npart = 'a'\n\n{kept[2]}\nfile = 'c'\n"
    )
    changed = edited(text, [edit])
    assert changed != text
    assert all(lines in changed for lines in kept)
    assert comments(changed) == comments(text)
    assert edited(text, []) == text
