import pytest


def pytest_collectstart(collector: pytest.Collector) -> None:
    # The notebooks store plain text only. A table's plain text holds the same numbers as its HTML.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
