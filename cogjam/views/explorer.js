// Draws the explorers of the built book. It only looks results up: _page.py computed them.
"use strict";
(() => {
  const FIELDS = 5; // x, y, low, shown, notes
  const MARGIN = { left: 58, right: 14, bottom: 44 };
  const MARKERS = {
    o: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
    s: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
    D: (r) => `m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`,
    "^": (r) => `m0 ${-r}l${r} ${2 * r}h${-2 * r}z`,
    v: (r) => `m0 ${r}l${r} ${-2 * r}h${-2 * r}z`,
    "+": (r) => `m${-r} 0h${2 * r}m${-r} ${-r}v${2 * r}`,
    x: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  };
  let nextId = 0;

  const escape = (text) => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const numbers = (text) => (text ? text.split(" ").map(Number) : []);
  const at = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const through = (points) => (points.length ? `M${points.map(at).join("L")}` : "");
  const text = (x, y, words, attributes = "") =>
    `<text x="${x}" y="${y}" ${attributes}>${escape(words)}</text>`;

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  // One series as SVG. `points` and `lows` are in pixels.
  function marks(data, look, points, lows, notes, barWidth) {
    const fill = (path) => `<path class="area" opacity="${data.bandOpacity}" d="${path}z"/>`;
    let svg = "";
    if (look.kind === "band") svg += fill(through([...points, ...lows.reverse()]));
    if (look.kind === "bars") {
      points.forEach(([x, y], i) => {
        svg += fill(`M${at([x - barWidth / 2, y])}h${barWidth}V${lows[i][1]}h${-barWidth}`);
      });
    }
    if (["curve", "line", "arrow"].includes(look.kind)) {
      const dash = look.dash.map((length) => length * look.width).join(" ");
      svg += `<path fill="none" stroke-width="${look.width}" stroke-dasharray="${dash}"
        d="${through(points)}"/>`;
    }
    if (look.kind === "arrow") {
      const [[x0, y0], [x1, y1]] = points.slice(-2);
      const angle = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
      svg += `<path d="M3 0l-10 -4v8z" transform="translate(${x1} ${y1}) rotate(${angle})"/>`;
    }
    if (["curve", "points", "cloud", "bars"].includes(look.kind) && look.marker) {
      const every = look.kind === "curve" ? Math.ceil(points.length / data.markersPerCurve) : 1;
      const shape = MARKERS[look.marker](look.kind === "cloud" ? 2.2 : 3.5);
      const path = points.map((point, i) => (i % every ? "" : `M${at(point)}${shape}`));
      svg += `<path stroke-width="1.3" d="${path.join("")}"/>`;
    }
    notes.forEach((note, i) => {
      svg += text(points[i][0], points[i][1] - 9, note, 'class="note"');
    });
    const colours = `--light:${look.colour};--dark:${look.dark_colour}`;
    return `<g class="series" style="${colours}" data-label="${escape(look.label)}">${svg}</g>`;
  }

  function axes(panel, box) {
    const share = (axis, value) => (value - axis.low) / (axis.high - axis.low);
    const bottom = box.top + box.height;
    const middle = box.left + box.width / 2;
    let svg = "";
    const crowded = box.width / panel.x.ticks.length < 28;
    for (const [i, [value, label]] of panel.x.ticks.entries()) {
      const x = box.left + share(panel.x, value) * box.width;
      if (!panel.x.names.length) svg += `<path class="grid" d="M${x} ${box.top}V${bottom}"/>`;
      if (!crowded || i % 2 === 0) svg += text(x, bottom + 17, label);
    }
    for (const [value, label] of panel.y.ticks) {
      const y = bottom - share(panel.y, value) * box.height;
      svg += `<path class="grid" d="M${box.left} ${y}h${box.width}"/>`;
      svg += text(box.left - 6, y + 4, label, 'class="right"');
    }
    return (
      svg +
      `<path class="axis" d="M${box.left} ${box.top}V${bottom}h${box.width}"/>` +
      text(middle, bottom + 37, panel.x.label) +
      text(-(box.top + box.height / 2), 12, panel.y.label, 'transform="rotate(-90)"') +
      text(middle, 15, panel.title, 'class="title"')
    );
  }

  function panelSvg(data, panel, fields, width) {
    const height = Math.round(Math.min(340, Math.max(275, width * 0.6)));
    const top = panel.title ? 26 : 10;
    const box = {
      left: MARGIN.left,
      top,
      width: width - MARGIN.left - MARGIN.right,
      height: height - top - MARGIN.bottom,
    };
    const toX = (x) => (x / data.resolution) * box.width;
    const toY = (y) => (1 - y / data.resolution) * box.height;
    const barWidth = (data.barWidth / (panel.x.high - panel.x.low)) * box.width;
    const drawn = panel.series.map((look) => {
      const [x, y, low, shown, notes] = fields.splice(0, FIELDS);
      const [xs, ys, lows, bits] = [numbers(x), numbers(y), numbers(low), atob(shown)];
      const visible = (_, i) => !bits || bits.charCodeAt(i >> 3) & (128 >> (i & 7));
      const points = xs.map((each, i) => [toX(each), toY(ys[i])]).filter(visible);
      const floors = xs.map((each, i) => [toX(each), toY(lows[i] ?? 0)]);
      return marks(data, look, points, floors, notes ? notes.split("|") : [], barWidth);
    });
    // The inner element clips the marks, with room for a marker on the edge.
    const clip = [-4, -4, box.width + 8, box.height + 8];
    return `<svg viewBox="0 0 ${width} ${height}" width="${width}" height="${height}">
      ${axes(panel, box)}
      <svg x="${box.left - 4}" y="${top - 4}" width="${clip[2]}" height="${clip[3]}"
        viewBox="${clip.join(" ")}">${drawn.join("")}</svg></svg>`;
  }

  function legend(data) {
    const items = data.legend.map((look) => {
      const row = (y, ...xs) => xs.map((x) => [x, y]);
      const sample = (kind, points) =>
        marks(data, { ...look, kind, label: "" }, points, row(13, 1, 35), [], 0);
      let swatch = sample("points", row(7, 18));
      if (look.kind === "band") swatch = sample("band", row(1, 1, 35));
      if (look.kind === "curve") swatch += sample("line", row(7, 1, 35));
      if (["line", "arrow"].includes(look.kind)) swatch = sample("line", row(7, 1, 35));
      return `<span><svg width="36" height="14" aria-hidden="true">${swatch}</svg>
        ${escape(look.label)}</span>`;
    });
    return items.join("");
  }

  function start(figure) {
    const data = JSON.parse(figure.querySelector("script").textContent);
    const live = Object.assign(document.createElement("div"), { className: "explorer-live" });
    figure.prepend(live);
    const plot = add(live, "div", { className: "explorer-plot" });
    plot.setAttribute("role", "img");
    plot.setAttribute("aria-label", data.alt);
    add(live, "div", { className: "explorer-legend", innerHTML: legend(data) });
    const controls = add(live, "form", { className: "explorer-controls", autocomplete: "off" });
    const summary = add(live, "p", { className: "explorer-summary" });
    summary.setAttribute("aria-live", "polite");

    const sliders = data.sliders.map((slider) => {
      const id = `explorer-slider-${nextId++}`;
      add(controls, "label", { htmlFor: id, textContent: slider.label });
      // No name: the theme's search overwrites any input that is named "q".
      const range = { id, type: "range", max: slider.texts.length - 1 };
      const input = add(controls, "input", { ...range, value: slider.start });
      return { ...slider, input, readout: add(controls, "span", { className: "explorer-value" }) };
    });

    function redraw() {
      let frame = 0;
      for (const { input, readout, texts } of sliders) {
        frame = frame * texts.length + input.valueAsNumber;
        readout.textContent = texts[input.valueAsNumber];
        input.setAttribute("aria-valuetext", readout.textContent);
      }
      const parts = [...data.first];
      data.moving.forEach((place, i) => (parts[place] = data.frames[frame][i]));
      const [words, figures, ...fields] = parts.map((part) => data.pool[part]);
      const values = figures.split(" ");
      summary.textContent = words.replace(/#/g, () => values.shift());

      const room = plot.clientWidth || 640; // zero inside a folded block
      const count = data.panels.length;
      const width = Math.floor(room / count >= 230 ? room / count : room);
      plot.innerHTML = data.panels.map((panel) => panelSvg(data, panel, fields, width)).join("");
    }

    if (sliders.length) {
      add(controls, "button", { type: "button", textContent: "Reset" }).onclick = () => {
        for (const slider of sliders) slider.input.value = slider.start;
        redraw();
      };
    }
    controls.addEventListener("input", redraw);
    figure.classList.add("explorer-ready");
    redraw();
    let drawnAt = plot.clientWidth;
    new ResizeObserver(() => {
      if (plot.clientWidth === drawnAt) return;
      drawnAt = plot.clientWidth;
      requestAnimationFrame(redraw);
    }).observe(plot);
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("figure.explorer:has(script)").forEach(start);
  });
})();
