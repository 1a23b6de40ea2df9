"""The manual's examples run as they stand, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from hybrid_async import built_in_problems

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SERIAL = ("coming-from.md", "cpmpy.md")  # each example on these pages may go on from those before it
LIMIT = "--time-limit", "0.5"  # some examples are long on purpose


def text_of(page):
    return page.read_text(encoding="utf-8")


def fences(*languages):
    for page in PAGES:
        text = text_of(page)
        for fence in FENCE.finditer(text):
            if fence[1] in languages:
                line = text.count("\n", 0, fence.start()) + 1
                yield f"{page.name}:{line}", fence[2]


def scripts():
    serial = dict.fromkeys(SERIAL, "")
    for place, code in fences("python"):
        page, line = place.split(":")
        if page in serial:  # padded, so that a traceback gives the page's own line numbers
            serial[page] += "\n" * (int(line) - serial[page].count("\n")) + code
        else:
            yield pytest.param(code, id=place)
    yield from (pytest.param(code, id=page) for page, code in serial.items() if code)


def commands():
    """Those that need no terminal, cluster or file of the reader's, each with the output shown under it."""
    problems = {problem.name for problem in built_in_problems()}
    example = re.compile(r"^(?:\.venv/bin/)?hybrid-async (.*)()|^\$ hybrid-async (.*)((?:\n(?!\$).*)*)", re.M)
    for place, body in fences("", "sh", "console"):
        for match in example.finditer(body):
            words = shlex.split(match[1] or match[3] or "", comments=True)
            searches = words[:1] in (["solve"], ["compare"]) and words[1] in problems
            if words[:1] == ["list"] or (searches and "--cluster" not in words):
                yield pytest.param(words, match[4] or "", id=f"{place} {' '.join(words[:2])}")


def python(folder, *arguments):
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, capture_output=True, encoding="utf-8", timeout=120
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def prose(page):
    return FENCE.sub("", text_of(page))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("code", list(scripts()))
def test_python_examples_run(code, tmp_path):
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    python(tmp_path, "example.py")


@pytest.mark.parametrize(("words", "shown"), list(commands()))
def test_commands_run_and_give_the_verdict_shown(words, shown, tmp_path):
    if words[0] == "compare":
        words = [*words, "--seeds", "1"]
    if words[0] != "list" and not shown.strip():
        words = [*words, *LIMIT]
    printed = python(tmp_path, "-m", "hybrid_async", *words)
    assert printed
    for verdict in re.findall(r"^(?:Satisfiable|Unsatisfiable|Optimal)\b.*", shown, re.MULTILINE):
        assert verdict in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken
