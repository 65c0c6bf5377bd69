"""The map with the first plan, as an SVG picture that stands alone."""

from ...policy.policy import Policy
from .headlines import Headline
from .rendering import render
from .scene import scene_of
from .text_size import text_width
from .timeline import Timeline

_PAD = 20
_LINE = 26
_HEADER = 96
_LEAST_WIDTH, _WIDEST_TIMELINE = 780, 1400
_SYMBOL = 32  # the room before the text of an entry in the legend


def map_svg(policy: Policy) -> str:
    """With figures, a legend and a timeline. It is opaque, and has no scripts, styles or ids."""
    scene, lefts = scene_of(policy), [_PAD]
    for headline in scene.headlines:
        lefts.append(lefts[-1] + _headline_width(headline) + _PAD)
    width = round(max(scene.canvas.size.real, _LEAST_WIDTH, lefts[-1]))
    top = _HEADER + scene.canvas.size.imag + _LINE / 2
    points = _flow([entry.meaning for entry in scene.legend], width, top)
    rule = round((points[-1].imag if points else top) + _LINE * (0.8 + bool(scene.unnamed_marks)))
    timeline = Timeline(
        policy, scene.journeys, scene.stops, min(width, _WIDEST_TIMELINE) - 2 * _PAD
    )
    return render(
        "picture.svg",
        scene=scene,
        width=width,
        height=rule + timeline.height + _PAD,
        map_corner=complex((width - scene.canvas.size.real) / 2, _HEADER),
        headlines=list(zip(scene.headlines, lefts, strict=False)),
        legend=list(zip(scene.legend, points, strict=True)),
        rule=rule,
        timeline=timeline,
    )


def _headline_width(headline: Headline) -> int:
    lines = [text_width(line, 11) for line in headline.meaning]
    return round(max(text_width(headline.title), text_width(headline.value, 22), *lines))


def _flow(texts: list[str], width: float, top: float) -> list[complex]:
    """Where the entries of a legend begin, set in lines."""
    points, x, y = [], float(_PAD), top
    for text in texts:
        length = _SYMBOL + text_width(text)
        if x > _PAD and x + length > width - _PAD:
            x, y = _PAD, y + _LINE
        points.append(complex(x, y))
        x += length + 8
    return points
