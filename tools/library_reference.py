"""Write docs/reference.md from the docstrings of everything public."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import firmvol

PAGE = Path(__file__).resolve().parents[1] / "docs" / "reference.md"
MODELS = ("liu", "gourio", "gsz", "bertola_caballero", "li_weinberg")
MODULES = ["firmvol", *(f"firmvol.models.{name}" for name in MODELS)]
OPENING = """# Library reference

Every public function and class, from its docstring; `make docs` writes this page.
[The library](library.md) has examples. Equation numbers are those of each model's paper, and rates
are fractions unless a name or a docstring says otherwise. An argument `p` or `parameters` is the
model's `Parameters`, `grid` sets how finely it is solved, and `seed` fixes its random draws.
"""


def public(module: str) -> dict[str, Any]:
    home = import_module(module)
    return {name: getattr(home, name) for name in home.__all__}


def page() -> str:
    parts = [OPENING]
    for module in MODULES:
        parts.append(f"## `{module}`\n")
        if module != firmvol.__name__:
            parts.append(f"{inspect.getdoc(import_module(module))}\n")
        for name, item in sorted(public(module).items(), key=lambda named: named[0].lower()):
            parts += [f"### `{name}`\n", *_entry(name, item)]
    return "\n".join(parts)


def _entry(name: str, item: Any) -> Iterator[str]:
    if not callable(item):
        yield f"{item if isinstance(item, str) else f'The constant `{item!r}`.'}\n"
        return
    yield f"```text\n{_call(name, item)}\n```\n"
    yield f"{inspect.getdoc(item)}\n"
    if inspect.isclass(item):
        members = [f"- `{key}`: {text}" for key, text in _members(item)]
        yield from ["\n".join(members) + "\n"] if members else []


def _call(name: str, item: Any) -> str:
    """The signature without its types, an argument a line if it is long."""
    signature = inspect.signature(item)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    arguments = re.sub(r"=(\w+)\([^()]*\)", r"=\1()", str(inspect.Signature(bare))[1:-1])
    call = f"{name}({arguments})"
    if not inspect.isclass(item):
        result = inspect.formatannotation(signature.return_annotation)
        call += " -> " + re.sub(r"\b(?:\w+\.)+|'", "", result)
    return call if len(call) <= 96 else re.sub(r"(.{50,88}?,) ", "\\1\n    ", call)


def _members(kind: type) -> Iterator[tuple[str, str]]:
    """Fields with a comment or a docstring, and documented methods and properties."""
    source = inspect.getsource(kind)
    for field in inspect.get_annotations(kind):
        said = re.search(rf'(?m)^    {field}:.*?(?:  # (.*)|\n    """((?s:.*?))""")', source)
        if said:
            yield field, " ".join((said[1] or said[2]).split())
    for key, member in vars(kind).items():
        function = getattr(member, "fget", None) or getattr(member, "func", member)
        if not key.startswith("_") and inspect.isfunction(function) and function.__doc__:
            yield key + "()" * (function is member), " ".join(function.__doc__.split())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
