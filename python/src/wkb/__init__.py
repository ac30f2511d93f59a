"""The 1D Schrödinger equation and other fast oscillators, at any frequency and with error estimates.

`solve` is for ε²(y'' + 2γy') + a(x)y = 0. `Spectrum`, `Device` and `Lattice` are for −ε²(pψ')' + Vψ = Ewψ: levels and
modes, transmission, and bands. Each takes a formula as text, or as a `Potential` or a `Coefficient` with parameters.
Data enters a formula through `table`, `smooth_table`, `layers` or `function`.

>>> import wkb
>>> wkb.Spectrum("x^2").energies(3).value.round(9)
array([1., 3., 5.])
"""

from ._device import Amplitudes, Densities, Device, Propagated
from ._errors import Failure, FormulaError, WkbError
from ._estimated import Estimated
from ._formulas import Coefficient, Potential
from ._functions import Function, function, layers, smooth_table, table
from ._lattice import Lattice
from ._levels import BoundState, matrix_elements
from ._native import instruction_set
from ._options import Options
from ._solution import Panel, Solution, solve
from ._spectrum import Spectrum
from ._waves import BlochState, ContinuumState, GreenFunction, LowEnergy, Mode, ScatteringGradient, ScatteringState

__all__ = [
    "Amplitudes", "BlochState", "BoundState", "Coefficient", "ContinuumState", "Densities", "Device", "Estimated",
    "Failure", "FormulaError", "Function", "GreenFunction", "Lattice", "LowEnergy", "Mode", "Options", "Panel",
    "Potential", "Propagated", "ScatteringGradient", "ScatteringState", "Solution", "Spectrum", "WkbError", "function",
    "instruction_set", "layers", "matrix_elements", "smooth_table", "solve", "table",
]
