"""Builds the manual as a site: sphinx-build -W docs build/site

The pages are plain Markdown, and the front page is the README. site/ has the tables of contents
and lists the reference, which is made from the docstrings.
"""

import inspect
import re
import shutil
import textwrap
from pathlib import Path
from typing import Literal, get_args, get_origin

import flightheat
from flightheat.inputs.describing import meanings
from flightheat.inputs.model import Model, field_mark
from flightheat.inputs.quantities import CurveOf

project = "flightheat"
version = release = flightheat.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
templates_path = ["site/templates"]
exclude_patterns = templates_path
myst_heading_anchors = 3
smartquotes = False  # They would turn --fit into a dash.

default_role = "py:obj"
autodoc_typehints = "none"  # The docstrings give types in words, with units.
napoleon_google_docstring = False
napoleon_use_param = napoleon_use_rtype = False
napoleon_custom_sections = [("Attributes", "params_style"), ("Methods", "params_style")]
toc_object_entries = False

html_theme = "pydata_sphinx_theme"
html_title = f"flightheat {version}"
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_sidebars = {"index": []}

_SECTIONS = ("guides", "inputs", "methods", "reference")
_CLASSES = [name for name in flightheat.__all__ if name[0].isupper()]
_TYPE = re.compile(r"(?:(?<=\*\* \()|(?<=:returns: ))\*([^*]+)\*")
_HOW_TO_GIVE = (
    'A quantity is text with any fitting unit, such as ``"2 mm"``, or a number in the SI unit that '
    "is shown. ``replace(**keys)`` gives a changed copy."
)


def _within(annotation):
    """A type, and every type that it is made of."""
    yield annotation
    for inner in get_args(annotation):
        yield from _within(inner)


def _keys(model):
    """Each key of an input: its name; its unit, choices and default; and the lines under those."""
    for key, meaning in meanings(model).items():
        field, mark = model.model_fields[key], field_mark(model, key)
        types = list(_within(field.annotation))
        tables = [own for own in types if inspect.isclass(own) and issubclass(own, Model)]
        unit = (mark.y if isinstance(mark, CurveOf) else mark).si if mark else ""
        facts, lines = [unit] * bool(unit), [meaning]
        facts += ["value or Curve"] * isinstance(mark, CurveOf)
        if choices := [c for own in types if get_origin(own) is Literal for c in get_args(own)]:
            facts.append("{" + ", ".join(map(repr, choices)) + "}")
        for table in tables:
            listed = "list of " * any(get_origin(own) is tuple for own in types)
            if table.__name__ in flightheat.__all__:
                facts.append(listed + table.__name__)
                continue
            facts.append(f"{listed}dict")  # It has no page, so its keys stand here.
            for inner, about, text in _keys(table):
                item = f"**{inner}** (*{about}*) -- " + "\n".join(text)
                lines += ["", *f"- {textwrap.indent(item, '  ').lstrip()}".splitlines()]
        if field.is_required():
            facts.append("required")
        elif isinstance(field.default, float):
            facts.append(f"default {field.default:g}")
        elif isinstance(field.default, str | int) and field.default != "":
            facts.append(f"default {field.default!r}")
        yield key, ", ".join(facts) or "optional", lines


def _list_keys(app, what, name, value, options, lines):
    """An input's docstring ends with a plain list of its keys. Make that its parameters."""
    if what != "class" or not issubclass(value, Model):
        return
    del lines[next(n for n, line in enumerate(lines) if line.startswith("Keys. ")) :]
    section = [_HOW_TO_GIVE, "", "Parameters", "----------"]
    for key, about, text in _keys(value):
        section += [f"{key} : {about}", *(f"    {line}" for line in text)]
    first = next(n for n, line in enumerate(lines) if line.startswith("---")) - 1
    lines[first:first] = [*section, ""]


def _polish(app, what, name, value, options, lines):
    """Link the classes in each type, which napoleon only sets in italics."""

    def linked(match):
        return re.sub(rf"\b({'|'.join(_CLASSES)})\b(?<!rocketpy.Flight)", r"`\1`", match[1])

    for n, line in enumerate(lines):
        line = re.sub(r"\beq(s?)\. \(", r"equation\1 (", line)  # A summary ends at a full stop.
        lines[n] = _TYPE.sub(linked, line).replace(" -- ", " – ")


def _shorten_signature(app, what, name, value, options, signature, returns):
    """An input has too many keys for one line, and nobody builds a result."""
    if what == "class" and issubclass(value, Model):
        return "(**keys)", None
    if what == "class" and "Parameters\n" not in value.__doc__:
        return "", None
    return None


def _front_page(app, page, source):
    if page == "index":
        app.env.note_dependency(path := Path(app.srcdir).with_name("README.md"))
        readme = path.read_text(encoding="utf-8")
        contents = "\n".join(f"site/{section}" for section in _SECTIONS)
        source[0] = readme.replace("](docs/", "](") + f"\n```{{toctree}}\n:hidden:\n{contents}\n```"


def setup(app):
    shutil.rmtree(Path(app.srcdir, "reference"), ignore_errors=True)  # A name may have gone.
    app.connect("autodoc-process-docstring", _list_keys, priority=400)  # Before napoleon.
    app.connect("autodoc-process-docstring", _polish, priority=600)  # After it.
    app.connect("autodoc-process-signature", _shorten_signature)
    app.connect("source-read", _front_page)
