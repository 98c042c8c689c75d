import re
import runpy

import pytest

from monitor import Plant
from tests.needs import ROOT

DOCS = ROOT / "docs"


def test_the_fields_page_follows_the_declarations():
    page = runpy.run_path(DOCS / "write_fields.py")["page"]()
    assert (DOCS / "fields.md").read_text("utf-8") == page, "run python docs/write_fields.py"


def test_the_python_example_prints_what_it_says(tmp_path, monkeypatch, capsys):
    code = re.search(r"```python\n(.*?)```", (DOCS / "python.md").read_text("utf-8"), re.S)[1]
    monkeypatch.chdir(tmp_path)
    exec(code)
    printed = capsys.readouterr().out.splitlines()
    assert [printed[0], printed[-1]] == re.findall(r"# ([\d.]+)", code)


def test_every_method_of_plant_is_in_the_manual():
    text = (DOCS / "python.md").read_text("utf-8")
    assert [name for name in dir(Plant) if name[0] != "_" and f"`{name}`" not in text] == []


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere_and_the_readme_lists_each_page(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page.parent == ROOT or f"(docs/{page.name})" in (ROOT / "README.md").read_text("utf-8")
