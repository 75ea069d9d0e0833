import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

import cogjam as cj
from cogjam.views._cli import main

ROOT = Path(__file__).parents[2]


def test_the_installed_command_writes_every_figure(tmp_path):
    source, target = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT / "cogjam", source / "cogjam")
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    install = [
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--target",
    ]
    subprocess.run([sys.executable, *install, target, source], check=True)
    assert (target / "cogjam/views/explorer.js").is_file()
    # These shadow the book's tools, which the command must do without.
    for extra in ("ipywidgets", "IPython", "pandas", "sphinx"):
        (target / f"{extra}.py").write_text("raise ImportError")

    done = subprocess.run(
        [target / "bin/cogjam", "figures", "--out", "new/folder", "--samples", "512"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(target)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and "[11/11]" in done.stderr and "Warning" not in done.stderr
    out = tmp_path / "new/folder"
    assert len(list(out.iterdir())) == 33
    for stem in (out / f"fig{number:02d}" for number in range(1, 12)):
        assert Image.open(stem.with_suffix(".png")).width > 1000
        assert stem.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        assert pd.read_csv(stem.with_suffix(".csv")).y.notna().sum() > 10


def test_the_csv_holds_the_curves(tmp_path):
    assert main(["figures", "3", "--out", str(tmp_path)]) == 0
    rows = pd.read_csv(tmp_path / "fig03.csv")
    assert set(rows.series) == {"Optimal", "On-off", "Constant", "Passive"}
    for row in rows.itertuples():
        scheme = row.series.lower()
        exact = cj.analytic.non_outage(
            cj.scenarios.normalized(), Q=cj.from_db(row.x), scheme=scheme
        )
        assert row.y == pytest.approx(exact, abs=1e-3)


def test_the_seed_and_the_sample_size_act(tmp_path):
    def numbers(*options):
        main(["figures", "3", "--out", str(tmp_path), *options])
        return (tmp_path / "fig03.csv").read_text()

    first = numbers("--samples", "100")
    assert first == numbers("--samples", "100", "--seed", "0")
    assert numbers("--samples", "101") != first != numbers("--samples", "100", "--seed", "1")


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("--version", 0, cj.__version__),
        ("figures --help", 0, "--samples"),
        ("figures 12", 2, "from 1 to 11"),
        ("figures --samples 100000001", 2, "--samples"),
        ("figures --seed -1", 2, "--seed"),
    ],
)
def test_help_and_mistakes(capsys, arguments, status, words):
    with pytest.raises(SystemExit) as stopped:
        main(arguments.split())
    assert stopped.value.code == status and words in "".join(capsys.readouterr())


def test_a_failed_write_is_reported_and_leaves_no_partial_file(tmp_path, capsys):
    (tmp_path / "fig01.csv").mkdir()
    assert main(["figures", "1", "--out", str(tmp_path)]) == 1
    assert "cannot write to --out" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["fig01.csv"]


def test_importing_the_package_loads_no_plotting():
    code = "import sys, cogjam; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
