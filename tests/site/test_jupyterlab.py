"""A chapter, by itself, in real JupyterLab."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

CHAPTER = Path(__file__).parents[2] / "book/11-playground.ipynb"
OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]


@pytest.fixture
def chapter_url(tmp_path):
    shutil.copy(CHAPTER, tmp_path)
    runtime = tmp_path / "runtime"
    private = {"JUPYTER_RUNTIME_DIR": str(runtime), "JUPYTER_CONFIG_DIR": str(tmp_path / "config")}
    command = [sys.executable, "-m", "jupyterlab", *OPTIONS]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | private) as server:
        try:
            deadline = time.monotonic() + 120
            while not list(runtime.glob("jpserver-*-open.html")):  # written after the .json
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            info = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
            yield f"{info['url']}lab/tree/{CHAPTER.name}?token={info['token']}"
        finally:
            server.terminate()


def test_a_slider_changes_the_plot(browser, chapter_url):
    page = browser.new_page(viewport={"width": 1300, "height": 2400})
    page.set_default_timeout(120_000)
    page.goto(chapter_url)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-all-cells')")
    handle, plot = page.locator(".noUi-handle").nth(1), page.locator(".jp-OutputArea img")
    words = page.get_by_text("At best the monitor overhears")
    before = plot.get_attribute("src"), words.inner_text()

    for _ in range(3):
        handle.press("ArrowRight")
    expect(words).not_to_have_text(before[1], timeout=120_000)
    expect(plot).not_to_have_attribute("src", before[0], timeout=120_000)
    expect(plot).to_have_count(1)
    assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count() == 0
