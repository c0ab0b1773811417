"""Gives a market the form that most learners expect: float32, and actions from -1 to 1."""

from collections.abc import Sequence
from typing import Any, SupportsFloat, TypeAlias

import gymnasium as gym
import numpy as np
from numpy.typing import ArrayLike, NDArray

from .env import MarketEnv
from .errors import ActionError, InputError
from .problem import Action, Problem, Table

Floats: TypeAlias = NDArray[np.float32]


class Scaling:
    """Translates between a market and a learner, for any number of units.

    The learner sees the signals in ``observe`` and sets the ``controls``; left out, all of them. Its action 0 is a
    control's neutral value, and -1 and 1 are its limits, so that an untrained learner starts from the market as it is.
    """

    def __init__(self, problem: Problem, observe: Sequence[str] | None = None, controls: Sequence[str] | None = None) -> None:
        self.problem = problem
        self.observed = problem.columns(observe, problem.signals)
        self.controlled = problem.columns(controls, problem.controls)
        self._neutrals = problem.neutral()[0]
        chosen = [problem.controls[column] for column in self.controlled]
        self._min, self._neutral, self._max = np.array([(control.min, control.neutral, control.max) for control in chosen]).T

    @classmethod
    def of(cls, env: gym.Env[Table, Action], observe: Sequence[str] | None, controls: Sequence[str] | None) -> "Scaling":
        if not isinstance(env.unwrapped, MarketEnv):
            raise InputError(f"{env} is no market. Open one with ridepricing.make.")
        return cls(env.unwrapped.problem, observe, controls)

    def observation(self, observation: Table) -> Floats:
        return observation[:, self.observed].astype(np.float32)

    def action(self, scaled: ArrayLike, units: int) -> Table:
        given = np.asarray(scaled, np.float64)
        shape = (units, len(self.controlled))
        if given.shape not in (shape, (units * len(self.controlled),)):
            raise ActionError(f"The action has the shape {given.shape}, but must be {shape}, or that flattened.")
        given = given.reshape(shape)
        values = self._neutral + given * np.where(given > 0, self._max - self._neutral, self._neutral - self._min)
        table = np.empty((units, len(self._neutrals)))
        table[:] = self._neutrals
        # An infinite action is left for the market to refuse.
        table[:, self.controlled] = np.where(np.isinf(given), given, np.clip(values, self._min, self._max))
        return table


class Flat(gym.Wrapper[Floats, Floats, Table, Action]):
    """The whole market as one agent: all units' signals in one vector, and all their controls in another."""

    def __init__(self, env: gym.Env[Table, Action], observe: Sequence[str] | None = None, controls: Sequence[str] | None = None) -> None:
        super().__init__(env)
        self.scaling = Scaling.of(env, observe, controls)
        self._units = self.scaling.problem.units
        self.observation_space = gym.spaces.Box(-np.inf, np.inf, (self._units * len(self.scaling.observed),), np.float32)
        self.action_space = gym.spaces.Box(-1, 1, (self._units * len(self.scaling.controlled),), np.float32)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Floats, dict[str, Any]]:
        observation, info = self.env.reset(seed=seed, options=options)
        return self.scaling.observation(observation).ravel(), info

    def step(self, action: Floats) -> tuple[Floats, SupportsFloat, bool, bool, dict[str, Any]]:
        observation, reward, terminated, truncated, info = self.env.step(self.scaling.action(action, self._units))
        return self.scaling.observation(observation).ravel(), reward, terminated, truncated, info
