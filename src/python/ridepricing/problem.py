"""What a market declares: who decides, what they see and set, and what they earn."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import ActionError, InputError

Table: TypeAlias = NDArray[np.float64]
"""One row per unit."""

Action: TypeAlias = ArrayLike | Mapping[str, ArrayLike]
"""Units by controls; or some controls by name, each with one value per unit or one for all. The others stay neutral."""

Policy: TypeAlias = Callable[[Table], Action]

WIRE = np.dtype("<f8")


@dataclass(frozen=True)
class Signal:
    """Something that a unit sees, or a part of its reward."""

    name: str
    unit: str
    meaning: str


@dataclass(frozen=True)
class Control(Signal):
    """Something that a unit sets. A value out of range is clipped, and counted."""

    min: float
    max: float
    neutral: float


@dataclass(frozen=True)
class Problem:
    """A market's control problem in one scenario."""

    market: str
    unit: str
    """Who decides, and when."""
    units: int
    signals: tuple[Signal, ...]
    controls: tuple[Control, ...]
    reward_parts: tuple[Signal, ...]
    reward: str
    """A formula over the reward parts."""

    @classmethod
    def from_message(cls, body: bytes) -> "Problem":
        sent = json.loads(body)

        def signals(entries: list[dict[str, Any]]) -> tuple[Signal, ...]:
            return tuple(Signal(entry["name"], entry["unit"], entry["meaning"]) for entry in entries)

        controls = tuple(
            Control(entry["name"], entry["unit"], entry["meaning"], float(entry["min"]), float(entry["max"]), float(entry["neutral"]))
            for entry in sent["controls"]
        )
        parts = signals(sent["rewardParts"])
        return cls(sent["market"], sent["unit"], sent["units"], signals(sent["signals"]), controls, parts, sent["reward"])

    @cached_property
    def observation_shape(self) -> tuple[int, int]:
        return self.units, len(self.signals)

    @cached_property
    def action_shape(self) -> tuple[int, int]:
        return self.units, len(self.controls)

    def neutral(self) -> Table:
        """The action that leaves every control alone."""
        return np.tile([control.neutral for control in self.controls], (self.units, 1))

    def named(self, observation: Table) -> dict[str, Table]:
        """An observation's columns by their signals' names."""
        return {signal.name: observation[..., column] for column, signal in enumerate(self.signals)}

    def read_observation(self, body: bytes) -> Table:
        """The signals with which a step's message begins, as an array of its own."""
        return np.ndarray(self.observation_shape, WIRE, body).astype(np.float64)

    def write_action(self, action: Action) -> bytes:
        """Raises ActionError for a wrong shape, or a value that is not finite."""
        table = self._table_by_name(action) if isinstance(action, Mapping) else _numbers(action, "The action")
        if table.shape != self.action_shape:
            # An axis of length one may be left out, as nothing else could be meant.
            if table.shape not in _shorter_shapes(*self.action_shape):
                names = ", ".join(control.name for control in self.controls)
                raise ActionError(
                    f"The action has the shape {table.shape}, but {self.market} needs {self.action_shape}: "
                    f"a row for each unit, and a column for each control ({names})."
                )
            table = table.reshape(self.action_shape)
        finite = np.isfinite(table)
        if np.count_nonzero(finite) < finite.size:
            unit, column = np.argwhere(~finite)[0]
            value = "NaN" if np.isnan(table[unit, column]) else table[unit, column]
            raise ActionError(f"The action's {self.controls[column].name} is {value} for unit {unit}, but must be finite.")
        return table.tobytes()

    def columns(self, names: Sequence[str] | None, among: Sequence[Signal]) -> list[int]:
        """Where the named signals or controls stand; all of them for None."""
        known = [entry.name for entry in among]
        wanted = known if names is None else [names] if isinstance(names, str) else list(names)
        if not wanted or any(name not in known for name in wanted) or len(set(wanted)) < len(wanted):
            raise InputError(f"{wanted} must name, once each, one or more of these in {self.market}: {', '.join(known)}.")
        return [known.index(name) for name in wanted]

    def _table_by_name(self, action: Mapping[str, ArrayLike]) -> Table:
        table = self.neutral().astype(WIRE)
        names = [control.name for control in self.controls]
        for name, given in action.items():
            if name not in names:
                raise ActionError(f"The action sets {name!r}, but the controls of {self.market} are {', '.join(names)}.")
            values = _numbers(given, f"The action's {name}")
            if values.shape not in ((), (self.units,), (self.units, 1)):
                raise ActionError(f"The action's {name} has the shape {values.shape}, but must be one number, or {self.units}.")
            table[:, names.index(name)] = values.ravel()
        return table


def _shorter_shapes(units: int, controls: int) -> list[tuple[int, ...]]:
    shapes: list[tuple[int, ...]] = [(units * controls,)] if 1 in (units, controls) else []
    return [*shapes, ()] if units == controls == 1 else shapes


def _numbers(given: ArrayLike | None, what: str) -> Table:
    # NumPy would read None as NaN.
    if given is None:
        raise ActionError(f"{what} is None. Does the policy lack a return?")
    try:
        return np.asarray(given, WIRE)
    except (TypeError, ValueError, RuntimeError) as error:
        raise ActionError(f"{what} is no array of numbers: {error}") from None
