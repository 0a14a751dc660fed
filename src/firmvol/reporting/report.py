"""The report: one self-contained page."""

import base64
import re
from collections import Counter
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from firmvol import __version__
from firmvol.provenance import Source
from firmvol.reporting.exhibits import printed_number
from firmvol.reporting.scorecard import Row
from firmvol.reporting.text import show
from firmvol.reporting.verdicts import VERDICTS, is_number
from firmvol.workflow.home import HOME
from firmvol.workflow.store import load_json, source_of, write_text

_PLACEHOLDER = re.compile(r"\{([\w.]+):([^}]*)\}")


@dataclass(frozen=True)
class Exhibit:
    paper: str
    name: str
    source: Source
    content: dict[str, Any]
    image: str

    @classmethod
    def load(cls, caption: Path) -> "Exhibit":
        """The exhibit whose caption is at results/<paper>/captions/<name>.json."""
        folder, content = caption.parents[1], load_json(caption)
        png = folder / "figures" / f"{caption.stem}.png"
        image = "" if "rows" in content else base64.b64encode(png.read_bytes()).decode()
        return cls(folder.name, caption.stem, source_of(caption), content, image)

    @property
    def place(self) -> tuple[Any, ...]:
        """The paper's tables, its figures, those of its appendices, and last our own."""
        if not printed_number(self.name):
            return (1,)
        kind, number = self.name.split("_")
        return 0, number.rstrip("0123456789"), kind != "table", int(number.lstrip("ab"))


def write_report(
    captions: list[str],
    scorecard: list[Row],
    changes: list[tuple[str, Any, Any]],
    path: str,
    lacking: list[str] | None = None,
) -> None:
    """Write the page for these exhibits. `lacking` are the steps that are not all there."""
    papers = yaml.safe_load((HOME / "resources" / "papers.yaml").read_bytes())
    exhibits = [Exhibit.load(Path(caption)) for caption in captions]
    template = HOME / "resources" / "report" / "report.html"
    write_text(path, render_report(template, papers, exhibits, scorecard, changes))


def render_report(
    template: Path,
    papers: dict[str, dict[str, Any]],
    exhibits: list[Exhibit],
    scorecard: list[Row],
    changes: list[tuple[str, Any, Any]],
) -> str:
    """`papers` is resources/papers.yaml; `changes` are the settings that are not the defaults."""
    environment = Environment(
        loader=FileSystemLoader(template.parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"value": _value, "published": _published, "setting": _setting}
    anchors = {(exhibit.paper, exhibit.name) for exhibit in exhibits}
    environment.filters["linked"] = partial(_linked, anchors)
    sections = [_section(key, about, exhibits, scorecard) for key, about in papers.items()]
    return environment.get_template(template.name).render(
        sections=[section for section in sections if section["exhibits"]],
        overview=[exhibit for exhibit in exhibits if exhibit.paper == "overview"],
        scorecard=scorecard,
        counts=Counter(row["verdict"] for row in scorecard),
        verdicts=VERDICTS,
        changes=changes,
        version=__version__,
    )


def _section(
    key: str, about: dict[str, Any], exhibits: list[Exhibit], scorecard: list[Row]
) -> dict[str, Any]:
    rows = [row for row in scorecard if row["paper"] == key]
    shown = sorted((item for item in exhibits if item.paper == key), key=lambda item: item.place)
    names = {exhibit.name for exhibit in shown}
    by_id = {row["id"]: row for row in rows if row["value"]}
    return {
        **about,
        "key": key,
        "exhibits": shown,
        "rows": rows,
        "text_rows": [row for row in rows if row["exhibit"] not in names],
        "counts": Counter(row["verdict"] for row in rows),
        "found": [_filled(text, by_id) for text in about.get("found", []) if _known(text, by_id)],
    }


def _known(sentence: str, rows: dict[str, Row]) -> bool:
    return all(claim in rows for claim, _ in _PLACEHOLDER.findall(sentence))


def _filled(sentence: str, rows: dict[str, Row]) -> dict[str, Any]:
    """A sentence with this build's numbers for its `{id:format}`, each with its verdict."""
    pieces = _PLACEHOLDER.split(sentence)
    cited = [rows[claim] for claim in pieces[1::3]]
    numbers = [
        {"text": format(float(row["value"]), spec).replace("-", "−"), "verdict": row["verdict"]}
        for row, spec in zip(cited, pieces[2::3], strict=True)
    ]
    return {"parts": list(zip_longest(pieces[::3], numbers)), "rows": cited}


def _linked(anchors: set[tuple[str, str]], note: str, paper: str) -> Markup:
    """A note in which the names of the paper's exhibits link to them.

    A name that is also a plain word is linked only after "see", "exhibit", "table" or a backtick.
    """
    pieces = re.split(r"(\w+)", note)
    for n in range(1, len(pieces), 2):
        cited = re.search(r"(?i)(see |exhibit |table |`)$", "".join(pieces[max(n - 2, 0) : n]))
        if (paper, pieces[n]) in anchors and ("_" in pieces[n] or cited):
            pieces[n] = Markup('<a href="#{0}-{1}">{1}</a>').format(paper, pieces[n])
    return Markup().join(pieces)


def _value(text: str) -> str:
    return show(float(text)) if text else "n/a"


def _published(text: str) -> str:
    if not is_number(text):
        text = re.sub(r"\[(\S+),\s*(\S+)\]", r"\1 to \2", text)
    return text.replace("-", "−").replace("<=", "≤").replace(">=", "≥")


def _setting(value: Any) -> str:
    """A setting's value; a file is shown by name alone, since reports get passed on."""
    if isinstance(value, list):
        return f"[{', '.join(map(_setting, value))}]"
    if isinstance(value, str) and Path(value).is_absolute():
        return Path(value).name
    return "not set" if value is None else str(value)
