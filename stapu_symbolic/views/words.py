"""Numbers and users' names in running text."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

from ..markov.precision import rounded


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def figure(value: float) -> str:
    """Six digits, or more where six would show a probability below 1 as 1."""
    return number_text(to_digits(value, 6))


def lower_bound(value: float) -> str:
    """As `figure`, but rounded down."""
    return number_text(to_digits(value, 6, ROUND_FLOOR))


def upper_bound(value: float) -> str:
    """As `figure`, but rounded up."""
    return number_text(to_digits(value, 6, ROUND_CEILING))


def shortfall(chance: float, bound: float) -> str:
    """How far the chance is below the bound, as a percentage of the bound, rounded up."""
    return f"{number_text(to_digits((bound - chance) / bound, 2, ROUND_CEILING).scaleb(2))}%"


def to_digits(value: float, digits: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    """Rounds to so many significant digits, and to more where a value below 1 would become 1."""
    tidy = rounded(value)  # so that 0.7199999999999999 is not rounded down to 0.719999
    exact = Decimal(repr(value if tidy == 1 and value < 1 else tidy))
    while (result := Context(digits, rounding).create_decimal(exact)) == 1 and exact < 1:
        digits += 1
    return result


def number_text(number: Decimal) -> str:
    """With no trailing zeros, and with an exponent only if it is tiny or vast."""
    plain = not number or -7 < number.adjusted() < 15
    return format(number.normalize(), "f" if plain else "e")


def large(count: int) -> str:
    """A whole number: in full up to 15 digits."""
    return f"{count:,}" if count < 10**15 else f"about {Decimal(count):.2e}"


def listed(names: Sequence[str], room: float) -> str:
    """As many names as fit in about so many characters, and at least one."""
    shown, length = 0, -2
    for name in names:
        length += len(name) + 2
        if shown and length > room:
            break
        shown += 1
    if shown >= len(names) - 1:  # "and 1 more" saves nothing
        return ", ".join(names)
    return f"{', '.join(names[:shown])} and {len(names) - shown:,} more"


def printable(text: str) -> str:
    """Spells out control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
