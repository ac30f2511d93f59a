"""The library's errors as Python's, with Python's names in them."""

import re

from . import _signatures as c
from ._errors import Cancelled, Failure, FormulaError, WkbError

_ARGUMENTS = {
    "from": "interval", "to": "interval", "value": "start", "derivative": "start", "a": "ends", "b": "ends",
    "atFrom": "ends", "atTo": "ends", "oppositeCorner": "opposite_corner", "maxEnergy": "max_energy",
    "functions": "parameters", "results": "count",
}

# The library gives its advice for C#. These are applied in order.
_ADVICE = {
    r"declare ('.*?') on the type as a .*? parameters": r"give \1 a value in the parameters of a Potential or "
    "Coefficient",
    r"For a table or a function in C#.*": "Give data or a Python function in the parameters, as a wkb.table or a "
    "wkb.function.",
    r" Move constant parts into members of the type, .*": " Move constant parts into parameters, or use wkb.function.",
    r"\ba member( of the type)?\b": "a parameter",
    r"\bSet Variable = ": "Set variable=",
    r"\b(WkbOptions\.)?MaxPanels\b": "max_panels",
    r"\bWkbEnd\.Outgoing\b": '"outgoing"',
    r"\bWkbEnd\.Natural\b": '"natural"',
    r"\bSampled\w+\.FromFunction\b": "wkb.function",
    r"\bFromTable\b": "wkb.table",
    r"\bFromSmoothTable\b": "wkb.smooth_table",
    r"\bWkb(Spectrum|Device|Lattice|Function)\b": r"\1",
    r"(?<=[a-z][ .])Modes\b": "modes",
    r"(?<=[a-z] )Scatter\b": "scatter",
    r"\bContinuumState\b": "continuum_state",
    r"\bLowEnergy\b": "low_energy",
}


def exception(error: c.CError) -> Exception:
    message = error.message.decode()
    if error.status in (c.BAD_ARGUMENT, c.BAD_FORMULA, c.UNSOLVABLE):
        for pattern, replacement in _ADVICE.items():
            message = re.sub(pattern, replacement, message)

    argument = error.argument.decode()
    if error.status == c.BAD_ARGUMENT:
        argument = _ARGUMENTS.get(argument, argument)
        return ValueError(message if message.startswith(argument) else f"{argument}: {message}")
    if error.status == c.BAD_FORMULA:
        return FormulaError(message, argument, position=error.position, length=error.length)
    if error.status == c.UNSOLVABLE:
        return WkbError(message, list(Failure)[error.kind - 1], error.x, error.energy)
    if error.status == c.CANCELLED:
        return Cancelled()
    if error.status == c.OUT_OF_MEMORY:
        return MemoryError(message)
    if error.status == c.SHORT_BUFFER:
        return BufferError(message)
    return WkbError(f"This is a fault in wkb, please report it: {message}")
