"""Fills the templates, in which users' names must stay text."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR
from functools import cache

import jinja2

from ..words import counted, number_text, to_digits
from .risk_scale import HALO_SIZES

# XML forbids most of these, UTF-8 has no surrogates, and the rest reorder the text around them.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)


def readable(name: str) -> str:
    """The name with its control characters spelled out as escapes."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], name)


def shortened(name: str, length: int = 24) -> str:
    return name if len(name) <= length else name[: length - 1] + "…"


def percent(probability: float, digits: int = 4) -> str:
    """With more digits where those would round up to certainty."""
    return f"{number_text(to_digits(probability, digits).scaleb(2))}%"


def percent_at_least(probability: float) -> str:
    return f"{number_text(to_digits(probability, 4, ROUND_FLOOR).scaleb(2))}%"


def percent_at_most(probability: float, digits: int = 4) -> str:
    return f"{number_text(to_digits(probability, digits, ROUND_CEILING).scaleb(2))}%"


def xy(point: complex) -> str:
    return f"{round(point.real, 1):g} {round(point.imag, 1):g}"


def _printable(value: object) -> object:
    """Markup, a subclass of str, comes from the templates themselves and is left alone."""
    return readable(value) if type(value) is str else value


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        finalize=_printable,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(counted=counted, percent=percent, shortened=shortened, xy=xy)
    environment.globals["halo_sizes"] = HALO_SIZES
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
