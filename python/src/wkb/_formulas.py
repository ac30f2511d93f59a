"""Potentials and coefficients."""

from __future__ import annotations

import functools
import re
import warnings
from collections.abc import Mapping
from ctypes import c_char_p
from typing import TYPE_CHECKING, Any

from . import _signatures as c
from ._arguments import COMPLEX, real, text, wrong_kind
from ._errors import FormulaError, KindError
from ._functions import Function
from ._native import Export, Handle, library, make
from ._objects import Recipe, evaluate

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Self

Parameters = Mapping[str, "float | Function"]
Texts = tuple[tuple[str, str], ...]

# Reading a text takes far longer than a solve, so this many are kept.
_KEPT_TEXTS = 128
_IMAGINARY_UNITS = frozenset({"i", "ⅈ", "j", "I", "ImaginaryOne"})


@functools.lru_cache(_KEPT_TEXTS)
def _model(texts: Texts) -> Handle:
    given = {name: value.encode() for name, value in texts}
    return make(library.wkb_model_new, (c_char_p * len(c.TEXTS))(*map(given.get, c.TEXTS)))


@functools.lru_cache(_KEPT_TEXTS)
def _imaginary_units(texts: Texts) -> frozenset[str]:
    """The words that may make a formula complex. They only choose a dtype: `narrowed` drops nothing but zeros."""
    formulas = " ".join(value for name, value in texts if name not in ("variable", "energy"))
    declared = {value for name, value in texts if name in ("variable", "energy")}
    return _IMAGINARY_UNITS.intersection(re.findall(r"[^\W\d]\w*", formulas)) - declared


def _checked(parameters: object) -> dict[str, float | Function]:
    if not isinstance(parameters, (dict, Mapping)):
        raise wrong_kind("parameters", "a dictionary of numbers and functions by name", parameters)

    checked: dict[str, float | Function] = {}
    for name, value in parameters.items():
        text(name, "each name in parameters")
        if callable(value) and not isinstance(value, Function):
            raise KindError(f"The parameter {name!r} is a Python function. Give it as wkb.function(f, (from, to)).")
        checked[name] = value if isinstance(value, Function) else real(value, f"The parameter {name!r}")
    return checked


class Formula(Recipe):
    """Texts, and values for the names in them."""

    def __init__(self, parameters: Parameters | None, formula: str, variable: str, **others: str | None) -> None:
        given = {name: value for name, value in others.items() if value is not None}
        self._texts: Texts = (("formula", formula), ("variable", variable), *given.items())
        for name, value in self._texts:
            text(value, name)
        self._variable = variable
        self._parameters = {} if parameters is None else _checked(parameters)
        self._is_real = _imaginary_units(self._texts) <= self._parameters.keys()
        self._handle = self._make()

    @property
    def formula(self) -> str:
        """The text."""
        return self._texts[0][1]

    @property
    def parameters(self) -> dict[str, float | Function]:
        """A copy of the numbers and the functions, by name."""
        return dict(self._parameters)

    def bind(self, parameters: Parameters | None = None, /, **values: float | Function) -> Self:
        """The same formula with new values for some of its parameters. The text is not read again."""
        changes = _checked(values) if parameters is None else _checked(parameters) | _checked(values)
        for name in changes:
            if name not in self._parameters:
                known = ", ".join(self._parameters) or "none"
                raise ValueError(f"There is no parameter {name!r} to bind. The parameters are: {known}.")

        other = self._copy()
        other._parameters = self._parameters | changes
        other._handle = other._make()
        return other

    def __call__(self, xs: ArrayLike) -> Any:
        """The formula's value at a point, or an array of the shape of `xs`."""
        return evaluate(library.wkb_evaluate, self._handle, xs, COMPLEX, is_real=self._is_real)

    def __repr__(self) -> str:
        parts = [repr(self.formula), *([repr(self._parameters)] if self._parameters else [])]
        parts += [f"{name}={value!r}" for name, value in self._texts[1:] if (name, value) != ("variable", "x")]
        return f"{type(self).__name__}({', '.join(parts)})"

    def _bound(self, function: Export) -> Handle:
        rows: list[Any] = [
            (name.encode(), 0, value._handle) if isinstance(value, Function) else (name.encode(), value, 0)
            for name, value in self._parameters.items()
        ]
        entries = (c.CParameter * len(rows))(*rows)
        try:
            return make(function, _model(self._texts), entries, len(entries))
        except FormulaError as error:
            raise self._placed(error).with_traceback(None) from None

    def _placed(self, error: FormulaError) -> FormulaError:
        """Adds the text, and counts in characters where the library counts in UTF-16."""
        error.text = dict(self._texts).get(error.argument, "")
        units = error.text.encode("utf-16-le")
        start, end = (
            len(units[: 2 * place].decode("utf-16-le", "replace"))
            for place in (error.position, error.position + error.length)
        )
        error.position, error.length = start, end - start
        return error


class Coefficient(Formula):
    """The a(x), and the damping γ(x), of ε²(y'' + 2γy') + ay = 0. `parameters` has numbers and `Function`s by name.

    >>> chirp = wkb.Coefficient("exp(k*t)", {"k": 5}, variable="t")
    >>> chirp.bind(k=0)([1, 2])
    array([1., 1.])
    """

    def __init__(
        self, formula: str, parameters: Parameters | None = None, *, variable: str = "x", damping: str | None = None
    ) -> None:
        super().__init__(parameters, formula, variable, damping=damping)

    def _make(self) -> Handle:
        return self._bound(library.wkb_model_coefficient)


class Potential(Formula):
    """The V, p and w of −ε²(pψ')' + Vψ = Ewψ. `parameters` has numbers and `Function`s by name.

    `mass` is 1/p, `stiffness` is p and `weight` is w; by default they are 1. `energy` is the name by which the
    formulas may use the eigenvalue.

    >>> hydrogen = wkb.Potential("l*(l + 1)/r^2 - 2/r", {"l": 0}, variable="r")
    >>> round(wkb.Spectrum(hydrogen.bind(l=1), (0, np.inf)).state(0).energy, 9)
    -0.25
    """

    def __init__(
        self,
        formula: str,
        parameters: Parameters | None = None,
        *,
        variable: str = "x",
        mass: str | None = None,
        stiffness: str | None = None,
        weight: str | None = None,
        energy: str | None = None,
    ) -> None:
        super().__init__(parameters, formula, variable, mass=mass, stiffness=stiffness, weight=weight, energy=energy)
        try:
            library.wkb_potential_check(self._handle)
        except FormulaError as doubt:
            warnings.warn(str(self._placed(doubt)), stacklevel=2)

    def _make(self) -> Handle:
        return self._bound(library.wkb_model_potential)

    def _has_mass_or_weight(self) -> bool:
        return any(name in ("mass", "stiffness", "weight") for name, _ in self._texts)

    def at_energy(self, energy: float) -> Coefficient:
        """The coefficient (Ew − V)/p, for `solve`. The solution keeps pψ' continuous."""
        return _AtEnergy(self, real(energy, "energy"))


class _AtEnergy(Coefficient):
    def __init__(self, potential: Potential, energy: float) -> None:
        self._texts, self._parameters = potential._texts, potential._parameters
        self._variable, self._is_real = potential._variable, potential._is_real
        self._energy = energy
        self._handle = self._make()

    def _make(self) -> Handle:
        return make(library.wkb_potential_at_energy, self._bound(library.wkb_model_potential), self._energy)

    def __repr__(self) -> str:
        return f"Potential{super().__repr__().removeprefix(type(self).__name__)}.at_energy({self._energy})"


@functools.lru_cache(_KEPT_TEXTS)
def _of_text(kind: type[Potential | Coefficient], formula: str, variable: str) -> Any:
    return kind(formula, variable=variable)


def potential_of(value: Potential | Function | str) -> Potential:
    if isinstance(value, Potential):
        return value
    if isinstance(value, Function):
        return Potential("V(x)", {"V": value})
    if isinstance(value, str):
        potential: Potential = _of_text(Potential, value, "x")
        return potential
    raise wrong_kind("potential", "a formula, a wkb.Potential, or data such as wkb.function(f, (from, to))", value)


def coefficient_of(value: Coefficient | Function | str, name: str, variable: str = "x") -> Coefficient:
    if isinstance(value, Coefficient):
        return value
    if isinstance(value, Function):
        return Coefficient("a(x)", {"a": value})
    if isinstance(value, str):
        coefficient: Coefficient = _of_text(Coefficient, value, variable)
        return coefficient
    if isinstance(value, Potential):
        raise KindError(f"{name} must be a Coefficient. A Potential gives one with at_energy(energy).")
    raise wrong_kind(name, "a formula, a wkb.Coefficient, or data such as wkb.function(f, (from, to))", value)
