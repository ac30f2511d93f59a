"""The settings of a call."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypedDict

from ._arguments import real, whole, wrong_kind
from ._errors import KindError


class Options(TypedDict, total=False):
    """The keywords that `solve`, `matrix_elements`, the three problems and their methods take. None is the default.

    tolerance: the largest error to accept. It is met, or the call raises `WkbError`.
    max_panels: the most panels that one solution may have.
    max_threads: the most threads for a list; by default one for each core.
    progress: called with the fraction of a list that is done, from any thread. If it raises, the call stops.
    """

    tolerance: float | None
    max_panels: int | None
    max_threads: int | None
    progress: Callable[[float], object] | None


class Settings(NamedTuple):
    """Options that have been checked. As in wkb_options, 0 is the default."""

    tolerance: float = 0.0
    max_panels: int = 0
    max_threads: int = 0
    progress: Callable[[float], object] | None = None

    def changed(self, options: Mapping[str, Any]) -> Settings:
        if not options:
            return self
        return self._replace(**{name: _checked(name, value) for name, value in options.items()})


DEFAULTS = Settings()


def _checked(name: str, value: Any) -> Any:
    if name not in Settings._fields:
        raise KindError(f"There is no argument {name!r}. The options are {', '.join(Settings._fields)}.")
    if value is None:
        return getattr(DEFAULTS, name)
    if name == "progress":
        if not callable(value):
            raise wrong_kind(name, "a function of the fraction that is done", value)
        return value
    if name == "tolerance":
        tolerance = real(value, name)
        if not 0 < tolerance < 1:
            raise ValueError(f"tolerance must lie between 0 and 1, not {tolerance}. Leave it out for the default.")
        return tolerance
    return whole(value, name, least=1)
