"""The library's errors as Python's, with Python's names in them."""

import re

from . import _signatures as c
from ._errors import Cancelled, Failure, FormulaError, WkbError

_ARGUMENTS = {
    "from": "interval", "to": "interval", "value": "start", "derivative": "start", "a": "ends", "b": "ends",
    "atFrom": "ends", "atTo": "ends", "oppositeCorner": "opposite_corner", "maxEnergy": "max_energy",
    "functions": "parameters", "results": "count",
}

_NAMES = {
    "WkbOptions.Tolerance": "tolerance", "WkbOptions.MaxPanels": "max_panels", "MaxPanels": "max_panels",
    "WkbSpectrum": "Spectrum", "WkbDevice": "Device", "WkbLattice": "Lattice", "WkbFunction": "Function",
    "WkbEnd.Outgoing": '"outgoing"', "WkbEnd.Natural": '"natural"', "WkbEnd.Neumann": '"neumann"',
    "WkbStart.Regular": '"regular"', "WkbStart.Wave": '"wave"', "with Modes": "with modes",
    "QuasinormalModes": "quasinormal_modes", "ContinuumState": "continuum_state", "LogValue": "log_value",
    "FromSmoothTable": "smooth_table", "FromTable": "table", "FromFunction": "function", "FromLayers": "layers",
}


def exception(error: c.CError) -> Exception:
    message = re.sub(
        rf"\b({'|'.join(map(re.escape, _NAMES))})\b", lambda match: _NAMES[match[0]], error.message.decode()
    )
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
