import re

from docs.generate import current_pages
from tests.warehouse import ROOT


def test_reference_pages_are_current():
    stale = [page.name for page, text in current_pages().items() if page.read_text() != text]
    assert not stale, "run `make reference`"


def test_links_between_pages_lead_somewhere():
    broken = [
        f"{page.name}: {target}"
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
        if not (page.parent / target).exists()
    ]
    assert broken == []
