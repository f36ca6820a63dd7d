"""The Python examples in the manual and in docstrings run, and print what they say they do."""

import doctest
import importlib
import re

import pytest
from support import ROOT

_BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
#: A comment after a print, or on a line of its own at the margin, is a line of output.
_OUTPUT = re.compile(r"^(?:\s*print\(.*\)  )?# (.*)", re.MULTILINE)
#: These have tests beside those of their subject, which provide their files.
_TESTED_ELSEWHERE = ("diagnosis.md", "primes.md")

PAGES = [
    page
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    if page.name not in _TESTED_ELSEWHERE and _BLOCK.search(page.read_text())
]
MODULES = [
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for file in sorted((ROOT / "pybee").rglob("*.py"))
    if ">>> " in file.read_text()
]


@pytest.fixture(autouse=True)
def scratch_directory(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, capsys):
    text, names = page.read_text(), {"__name__": "__main__"}
    for block in _BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(1))
        if block[1].startswith(">>> "):
            session = doctest.DocTestParser().get_doctest(
                block[1], names, page.name, str(page), line
            )
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names = session.globs
        else:
            exec(compile("\n" * line + block[1], str(page), "exec"), names)
            printed, promised = capsys.readouterr().out.splitlines(), _OUTPUT.findall(block[1])
            assert printed == promised, f"{page.name}:{line}"


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert attempted and not failed
