"""What nbval does not check about the chapters, and that nbval checks what it should."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import cogjam as cj
from cogjam import views

ROOT = Path(__file__).parents[1]
CHAPTERS = {path.stem: nbformat.read(path, 4) for path in sorted(ROOT.glob("book/*.ipynb"))}


def text(notebook, kind):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_stores_its_printed_text_and_nothing_else(name):
    notebook = CHAPTERS[name]
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    assert outputs and all(cell.execution_count for cell in code), "run `make refresh`"
    assert all(set(output.get("data", {})) <= {"text/plain"} for output in outputs)
    assert "widgets" not in notebook.metadata


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_prose_has_the_numbers_that_the_code_asserts(name):
    prose = set(re.findall(r"\d+(?:\.\d+)?%?", text(CHAPTERS[name], "markdown")))
    assert set(re.findall(r'quoted\("(.*?)"', text(CHAPTERS[name], "code"))) <= prose


def test_every_explorer_is_in_the_book_once():
    code = "\n".join(text(notebook, "code") for notebook in CHAPTERS.values())
    assert sorted(re.findall(r'explore\("(.*?)"\)', code)) == sorted(views.names())


def test_every_exercise_has_a_solution():
    prose = "\n".join(text(notebook, "markdown") for notebook in CHAPTERS.values())
    exercises = re.findall(r":label: (ex-\S+)", prose)
    assert len(exercises) >= 25 and exercises == re.findall(r"\{solution-start\} (\S+)", prose)


def test_the_api_page_lists_every_public_name():
    listed = re.findall(r":: cogjam\.(\w+)", (ROOT / "book/api.md").read_text())
    assert set(listed) == {*cj.__all__, "views"}


def test_the_readmes_example_runs(capsys):
    code = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1]
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*# (.*)", code, re.M)


def test_nbval_notices_a_solver_that_is_one_percent_off(tmp_path):
    shutil.copytree(ROOT / "cogjam", tmp_path / "cogjam")
    for name in ("conftest.py", "11-playground.ipynb"):
        shutil.copy(ROOT / "book" / name, tmp_path)
    solver = tmp_path / "cogjam/_solvers/non_outage.py"
    right = "return NonOutageSolution(q, value,"
    assert right in solver.read_text()
    solver.write_text(
        solver.read_text().replace(right, "return NonOutageSolution(q, value * 0.99,")
    )

    done = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "11-playground.ipynb"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and "Cell outputs differ" in done.stdout
