"""An explorer as ipywidgets that call the solvers."""

import traceback
from html import escape

import ipywidgets

from ._draw import Repainter
from ._explorer import Explorer, Sampling


class LiveExplorer:
    """One Image widget is repainted in place, so plots neither flicker nor pile up."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = explorer
        self.sliders = {
            name: ipywidgets.SelectionSlider(
                description=slider.label,
                options=list(zip(slider.texts(), slider.values, strict=True)),
                value=slider.default,
                style={"description_width": "12em"},
                layout={"width": "100%", "max_width": "42em"},
            )
            for name, slider in explorer.sliders.items()
        }
        chart = explorer.chart(Sampling("live"))
        self._repainter = Repainter(chart, dpi=110)
        self.image = ipywidgets.Image(
            value=self._repainter.png(chart),
            layout={"max_width": "100%", "align_self": "flex-start", "object_fit": "contain"},
        )
        self.words = ipywidgets.HTML(escape(chart.summary))
        self.reset = ipywidgets.Button(description="Reset")
        self.reset.on_click(self._reset)
        for slider in self.sliders.values():
            slider.observe(self._redraw, "value")
        caption = ipywidgets.HTML(f"<i>{escape(explorer.caption)}</i>")
        controls = [*self.sliders.values(), self.reset] if self.sliders else []
        self.widget = ipywidgets.VBox([self.image, *controls, self.words, caption])

    def _redraw(self, _change: object) -> None:
        settings = {name: slider.value for name, slider in self.sliders.items()}
        try:
            chart = self.explorer.chart(Sampling("live"), **settings)
            self.image.value, self.words.value = self._repainter.png(chart), escape(chart.summary)
        except Exception:
            # Jupyter sends a callback's error to a log that nobody has open.
            self.words.value = f'<pre role="alert">{escape(traceback.format_exc())}</pre>'
            raise

    def _reset(self, _button: object) -> None:
        for name, slider in self.sliders.items():
            slider.value = self.explorer.sliders[name].default
