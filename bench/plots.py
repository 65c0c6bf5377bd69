"""Line plots as SVG files."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stapu_symbolic import atomic
from stapu_symbolic.compare.outcome import PEERS, STORM_ENGINES, Status

from .measurement import Measurement
from .series import Series

# Okabe and Ito's colours, which stay apart for colour-blind readers, and a grey.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9", "#999999")
_MARKERS = "os^vDPX*<>h"
_WIDE_RANGE = 20  # sizes that span more than this factor get a logarithmic axis


class Panel(NamedTuple):
    title: str
    x_label: str
    y_label: str
    lines: dict[str, Series]
    figure: Callable[[Measurement], float]
    is_time: bool = False  # then a cross marks where a series gave up
    logarithmic: bool = True


def write_plot(path: Path, panels: list[Panel]) -> str:
    """Returns the Markdown that shows the file."""
    figure = Figure(figsize=(5 * len(panels), 3.8), layout="constrained")
    for column, panel in enumerate(panels, 1):
        _draw(figure.add_subplot(1, len(panels), column), panel)
    text = io.StringIO()
    # Without a date or random ids, equal figures make equal files.
    with matplotlib.rc_context({"svg.hashsalt": path.name, "svg.fonttype": "none"}):
        figure.savefig(text, format="svg", metadata={"Date": None})
    atomic.write_text(path, text.getvalue())
    return f"![{'; '.join(panel.title for panel in panels)}]({path.name})"


def _draw(axes: Axes, panel: Panel) -> None:
    drawn: list[float] = []
    crosses = False
    for number, (name, series) in enumerate(panel.lines.items()):
        points = {size: panel.figure(found) for size, found in series.items() if found.solved}
        drawn += points.values()
        colour = _COLOURS[number % len(_COLOURS)]
        style = "--" if name in (*STORM_ENGINES, *PEERS) else "-"
        axes.plot(
            list(points),
            list(points.values()),
            style,
            color=colour,
            marker=_MARKERS[number],
            markersize=4,
            label=name,
        )
        for size, found in series.items():
            gave_up = found.outcome.status in (Status.OK, Status.TIME_OUT) and not found.solved
            if panel.is_time and gave_up:
                crosses = True
                seconds = found.outcome.seconds or found.outcome.process_seconds or 0
                axes.plot([size], [seconds], "x", color=colour)
    if crosses:
        axes.plot([], [], "x", color="grey", label="unfinished")
    sizes = sorted({size for series in panel.lines.values() for size in series})
    if sizes[-1] > _WIDE_RANGE * sizes[0]:
        axes.set_xscale("log")
    if panel.logarithmic and any(drawn):
        axes.set_yscale("log")
    axes.set_xticks(sizes, list(map(str, sizes)), fontsize="small")
    axes.set_xticks([], minor=True)
    axes.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
