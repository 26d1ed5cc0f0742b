"""Assemble the page."""

import base64
import hashlib
import json
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fairspread.report.answers import answers
from fairspread.report.marts import Marts, open_marts
from fairspread.report.outline import Exhibit, answer_exhibits, sections
from fairspread.report.switches import limits, switches
from fairspread.report.views import FilledExhibit, fill

MOST_BYTES = 9_500_000
# Tried in turn as each exhibit's allowance, until the page fits.
_EXHIBIT_BYTES = (600_000, 150_000, 30_000, 0)
_SCRIPTS = ("text.js", "marks.js", "charts.js", "download.js", "page.js")
_STYLES = ("page.css", "exhibits.css", "print.css")


def write_report(database: Path, target: Path) -> None:
    """Write the report on the marts of a published file."""
    with open_marts(database) as marts:
        frame = _frame(marts) | _assets()
        for allowance in _EXHIBIT_BYTES:
            page = _render(marts, frame, allowance).encode("utf-8")
            if len(page) <= MOST_BYTES:
                break
    target.write_bytes(page)


def _frame(marts: Marts) -> dict[str, Any]:
    return {
        "answers": answers(marts),
        "switches": switches(marts),
        "limits": limits(marts),
        "is_synthetic": marts.setting("synthetic") == "true",
        "build": marts.row("from rpt_builds where is_current"),
    }


def _render(marts: Marts, frame: dict[str, Any], allowance: int) -> str:
    def filled(exhibits: list[Exhibit]) -> list[FilledExhibit]:
        return [found for exhibit in exhibits if (found := fill(marts, exhibit, allowance))]

    opening = filled(answer_exhibits())
    body = [(section, found) for section in sections() if (found := filled(section.exhibits))]
    exhibits = opening + [exhibit for _, found in body for exhibit in found]
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("page.html").render(
        frame,
        answer_charts={exhibit.spec.id: exhibit for exhibit in opening},
        sections=body,
        data=_script_json({exhibit.spec.id: _for_browser(exhibit) for exhibit in exhibits}),
    )


def _for_browser(exhibit: FilledExhibit) -> dict[str, Any]:
    return {
        "columns": [vars(column) for column in exhibit.columns],
        "charts": [chart.model_dump(exclude_defaults=True) for chart in exhibit.spec.charts],
        "views": [vars(view) for view in exhibit.views],
        "switches": exhibit.switches,
        "isComplete": exhibit.is_complete,
    }


def _script_json(data: Any) -> str:
    """With no `<`, no text can end the script element that holds it."""
    text = json.dumps(data, default=str, allow_nan=False, ensure_ascii=False, separators=(",", ":"))
    return text.replace("<", "\\u003c")


def _assets() -> dict[str, Any]:
    bundle = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))
    scripts = [bundle.read_text(encoding="utf-8"), _static(_SCRIPTS)]
    digests = [base64.b64encode(hashlib.sha256(script.encode()).digest()) for script in scripts]
    return {
        "scripts": scripts,
        "script_hashes": [digest.decode() for digest in digests],
        "style": _static(_STYLES),
    }


def _static(names: tuple[str, ...]) -> str:
    folder = files(__package__) / "static"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)
