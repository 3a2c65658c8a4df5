"""The manual's commands and Python run as printed, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, RULE_NAMES, python

PAGES = [ROOT / "README.md", ROOT / "README.ja.md", *sorted((ROOT / "docs").glob("*.md"))]


def _blocks(page, language):
    return "\n".join(re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text(encoding="utf-8")))


def _with(language):
    return [pytest.param(page, id=page.name) for page in PAGES if _blocks(page, language)]


@pytest.mark.skipif(not shutil.which("bash"), reason="there is no bash")
@pytest.mark.parametrize("page", _with("sh"))
def test_commands(page, tmp_path):
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    script = ["bash", "-e", "-c", _blocks(page, "sh")]
    done = subprocess.run(script, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for line in _blocks(page, "output").splitlines():
        assert " ".join(line.split()) in " ".join(done.stdout.split())


@pytest.mark.parametrize("page", _with("python"))
def test_python(page, tmp_path):
    without_windows = os.environ | {"MPLBACKEND": "agg"}
    done = python(_blocks(page, "python"), check=False, cwd=tmp_path, env=without_windows)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_every_rule_and_page_is_listed():
    rules = (ROOT / "docs" / "hysteresis.md").read_text(encoding="utf-8")
    assert [name for name in RULE_NAMES if f"`{name}`" not in rules] == []
    readme = PAGES[0].read_text(encoding="utf-8")
    topics = [page.name for page in PAGES if page.parent.name == "docs" and page.stem != "index"]
    assert [name for name in topics if f"docs/{name}" not in readme] == []
