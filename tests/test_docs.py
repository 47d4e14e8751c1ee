"""The manual's code runs, its links lead somewhere, and its references are complete.

On each page, in order and in one folder: a toml block that starts with `# NAME.toml` is saved, each
`flightheat` line of an sh block is run, and each python block is run. Other toml blocks are pieces
of a case, and must load as such. To save time no plots are drawn, and sizings are coarse.
"""

import doctest
import inspect
import re
import shlex
import tomllib
from typing import get_args

import pytest
from commands import flightheat
from shared_data import ROOT

import flightheat as fh
from flightheat.inputs.describing import meanings
from flightheat.inputs.model import Model

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = {page: page.read_text(encoding="utf-8") for page in PAGES}
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
PUBLIC = {name: getattr(home, name) for home in (fh, fh.heating) for name in home.__all__}
del PUBLIC["heating"]
FILLERS = {
    "trajectory": '[trajectory]\nfile = "high-power-rocket"\n',
    "part": '[[part]]\nname = "p"\nshape = "sphere"\nradius = "1 m"\n'
    'layers = [{ material = "copper", thickness = "1 mm" }]\n',
}


def run_block(language, code, folder, names):
    if language == "python":
        exec(code, names)
    elif language == "sh":
        for line in code.splitlines():
            if line.startswith("flightheat "):
                words = shlex.split(line, comments=True)[1:]
                outcome = flightheat(*words, *["--no-plots"] * (words[0] != "new"))
                assert outcome.status == 0, f"{line}\n{outcome.error}"
    elif language == "toml" and (named := re.match(r"# ([\w-]+\.toml)\n", code)):
        coarse = "resolution = 0.5\n" * ("[size]" in code)
        (folder / named[1]).write_text(coarse + code, encoding="utf-8")
        if "density" in tomllib.loads(code):
            fh.load_material(named[1])
    elif language == "toml":
        missing = [text for key, text in FILLERS.items() if key not in tomllib.loads(code)]
        (folder / "piece.toml").write_text(code + "".join(missing), encoding="utf-8")
        fh.load_case("piece.toml")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_on_a_page_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flight.csv").write_text("time (s),altitude (m),mach\n0,0,0\n9,900,1\n")
    names = {}
    for language, code in BLOCK.findall(TEXT[page]):
        run_block(language, code, tmp_path, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", TEXT[page]):
        target = (page.parent / path).resolve() if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", TEXT[target], re.M)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    unlisted = [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in TEXT[PAGES[0]]]
    assert unlisted == ["index.md"]  # It only points back to the README.


def test_every_key_and_correlation_is_in_the_pages():
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`+[^`]+`+", " ".join(TEXT.values())))))
    models = [value for name in fh.__all__ if hasattr(value := getattr(fh, name), "model_fields")]
    keys = {key for model in models for key in model.model_fields}
    assert {*keys, *fh.heating.__all__} - words == set()


def test_the_reference_lists_every_public_name_once():
    tables = [ROOT / "docs" / "site" / name for name in ("reference.rst", "correlations.rst")]
    listed = re.findall(r"^   (\w+)$", "".join(page.read_text("utf-8") for page in tables), re.M)
    assert sorted(listed) == sorted([*PUBLIC, "correlations"])


def named_under(heading, value):
    """The names in one section of a numpydoc docstring."""
    section = re.search(rf"^{heading}\n-+\n(.*?)\n\n", inspect.getdoc(value), re.M | re.S)
    entries = re.findall(r"^\w+(?:, \w+)*|(?<=^\*\*)\w+", section[1] if section else "", re.M)
    return {name for entry in entries for name in entry.split(", ")}


def keys_without_meaning(annotation):
    """Of an input, and of every table inside it."""
    inner = get_args(annotation)
    if inspect.isclass(annotation) and issubclass(annotation, Model):
        yield from (f"{annotation.__name__}.{k}" for k, v in meanings(annotation).items() if not v)
        inner = [field.annotation for field in annotation.model_fields.values()]
    for own in inner:
        yield from keys_without_meaning(own)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_gives_its_parameters_or_attributes_and_an_example(name):
    value = PUBLIC[name]
    examples = doctest.DocTestParser().get_examples(value.__doc__.partition("Examples\n")[2])
    assert any(example.want and not example.options.get(doctest.SKIP) for example in examples)

    members = named_under("Attributes", value) | named_under("Methods", value)
    assert members <= {*dir(value), *getattr(value, "__dataclass_fields__", ())}
    if inspect.isclass(value) and issubclass(value, Model):
        assert list(keys_without_meaning(value)) == []
    elif inspect.isfunction(value) or named_under("Parameters", value):
        assert named_under("Parameters", value) == set(inspect.signature(value).parameters)
    else:
        assert named_under("Attributes", value)
