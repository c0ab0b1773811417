"""Any market as a Gymnasium environment."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import gymnasium as gym
import numpy as np
from gymnasium.envs.registration import EnvSpec

from ._program import Program
from ._study import Paths, data_flags
from .errors import InputError, RidePricingError
from .problem import WIRE, Action, Policy, Problem, Table

_SEEDS = 2**31
_OPTIONS = ("episode", "evaluation")


def make(
    market: str,
    scenario: Mapping[str, Any] | None = None,
    *,
    trips: Paths | None = None,
    roads: Paths | None = None,
    fit_to_data: bool = False,
    rivals: str | Mapping[str, Any] | None = None,
    reward: str | None = None,
    evaluation: bool = False,
    flags: Sequence[str] = (),
) -> "MarketEnv":
    """Opens a market.

    Args:
        market: Its name, such as ``surge`` or ``city``.
        scenario: Its settings, as in an experiment file.
        trips: One or more trip files. Without them, demand is synthetic.
        roads: The road files, for ``city``.
        fit_to_data: Lets the settings that are left at their defaults follow the trips.
        rivals: The policy of every provider or platform but the first. Without it, the actions set them all.
        reward: A formula over the reward parts, in place of the market's own.
        evaluation: Draws the evaluation episodes. Nothing should learn from them.
        flags: Further flags of ``ridepricing run`` for trips and roads, such as ``["--zones", "zones.geojson"]``.
    """
    experiment = {"market": market, "scenario": scenario, "rivals": rivals, **({"fitToData": True} if fit_to_data else {})}
    env = MarketEnv({"experiment": experiment, "reward": reward, "flags": data_flags(trips, roads, flags)}, evaluation)
    arguments = {"trips": trips, "roads": roads, "fit_to_data": fit_to_data, "rivals": rivals, "reward": reward, "flags": flags}
    arguments |= {"market": market, "scenario": scenario, "evaluation": evaluation}
    env.spec = EnvSpec(f"RidePricing/{env.problem.market}-v1", "ridepricing:make", kwargs=arguments)
    return env


class MarketEnv(gym.Env[Table, Action]):
    """A market, played by a child process. ``make`` opens one.

    An observation is units by signals, and an action units by controls. The reward is the sum over the units.
    ``info`` has each unit's ``rewards`` and ``reward_parts``, and at the end the episode's ``metrics``.
    """

    def __init__(self, request: Mapping[str, Any], evaluation: bool = False) -> None:
        self._request = request
        self._evaluation = evaluation
        self._seed: int | None = None
        self._episode = 0
        self._observation: Table | None = None
        self._was_interrupted = False
        self._program, self.problem = self._open()
        self._rewards_shape = (self.problem.units, 1 + len(self.problem.reward_parts))
        self._rewards_bytes = math.prod(self._rewards_shape) * WIRE.itemsize
        self._signals_bytes = math.prod(self.problem.observation_shape) * WIRE.itemsize
        self.signals = tuple(signal.name for signal in self.problem.signals)
        self.controls = tuple(control.name for control in self.problem.controls)
        self.reward_parts = tuple(part.name for part in self.problem.reward_parts)
        low, high = np.array([[(control.min, control.max) for control in self.problem.controls]] * self.problem.units).transpose(2, 0, 1)
        self.observation_space = gym.spaces.Box(-np.inf, np.inf, self.problem.observation_shape, np.float64)
        self.action_space = gym.spaces.Box(low, high, dtype=np.float64)

    @property
    def pid(self) -> int:
        """The child's process id."""
        return self._program.pid

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Table, dict[str, Any]]:
        """Starts the next episode. A seed is that of an experiment file, and starts over at its first episode.

        ``options`` may give the ``episode``, from 0, and whether it is one for ``evaluation``.
        """
        super().reset(seed=seed)
        options = options or {}
        episode = options.get("episode", 0 if seed is not None or self._seed is None else self._episode + 1)
        if any(key not in _OPTIONS for key in options) or not isinstance(episode, int | np.integer) or not 0 <= episode < _SEEDS:
            raise InputError(f"The options are {options}, but may hold only 'episode', a number from 0, and 'evaluation'.")
        if seed is not None or self._seed is None:
            self._seed = int(self.np_random.integers(_SEEDS)) if seed is None else seed % _SEEDS

        self._episode = int(episode)
        evaluation = bool(options.get("evaluation", self._evaluation))
        tag, body = self._play(evaluation=evaluation, afresh=seed is not None)
        if tag != b"STEP":
            raise InputError(f"Episode {episode} of this scenario ended before any decision. Give it more steps, requests or vehicles.")
        self._observation = self.problem.read_observation(body)
        # Gymnasium keeps the key "episode" for its statistics.
        return self._observation.copy(), {"seed": self._seed, "episode_index": self._episode, "evaluation": evaluation}

    def step(self, action: Action) -> tuple[Table, float, bool, bool, dict[str, Any]]:
        """A refused action changes nothing, and can be given anew. The last step repeats its observation."""
        last = self._observation
        if last is None:
            raise gym.error.ResetNeeded("No episode is under way. Call reset first.")
        tag, body, done = self._exchange(b"CTRL", self.problem.write_action(action))
        is_over = tag == b"LAST"
        start = 0 if is_over else self._signals_bytes
        decisions = (len(body) - start) // self._rewards_bytes
        earned: Table = np.ndarray((decisions, *self._rewards_shape), WIRE, body, start)
        total = earned[0].copy() if decisions == 1 else earned.sum(axis=0)
        rewards = total[:, 0]
        info: dict[str, Any] = {"rewards": rewards, "reward_parts": total[:, 1:]}
        if decisions > 1:
            info["late_rewards"] = earned[:, :, 0].copy()
        if is_over:
            # Metrics without a value are left out, since NaN would make equal episodes compare unequal.
            info["metrics"] = {name: float(value) for name, value in json.loads(done)["metrics"].items() if value is not None}
        else:
            last = self._observation = self.problem.read_observation(body)
        return last.copy(), float(np.add.reduce(rewards)), is_over, False, info

    def settle(self, policy: Policy) -> None:
        """Lets the drivers of ``city`` respond to a policy until they are at rest. Other markets have nobody who settles.

        It ends the episode under way. The episodes that follow have these drivers, until ``reset`` is given a seed.
        """
        if self._seed is None:
            raise gym.error.ResetNeeded("Drivers settle on the episodes of a seed. Call reset first.")
        tag, body = self._play(settle=True)
        while tag == b"STEP":
            tag, body, _ = self._exchange(b"CTRL", self.problem.write_action(policy(self.problem.read_observation(body))))

    def close(self) -> None:
        self._was_interrupted = False
        self._program.close()

    def __reduce__(self) -> str:
        raise TypeError("An environment holds a running program, and cannot be copied or pickled. Call make for another.")

    def _open(self) -> tuple[Program, Problem]:
        program = Program()
        try:
            program.send_json(b"OPEN", self._request)
            problem = Problem.from_message(program.expect(b"PROB"))
            program.log_notes()
        except BaseException:
            program.close()
            raise
        return program, problem

    def _play(self, **how: bool) -> tuple[bytes, bytes]:
        if self._was_interrupted:
            self._program, _ = self._open()
            self._was_interrupted = False
        return self._exchange(b"PLAY", json.dumps({"seed": self._seed, "episode": self._episode, **how}).encode())[:2]

    def _exchange(self, tag: bytes, body: bytes) -> tuple[bytes, bytes, bytes]:
        """Sends a message, and returns the answer with the summary that follows an episode's last."""
        self._observation = None
        try:
            self._program.send(tag, body)
            tag, body = self._program.receive()
            return tag, body, self._program.expect(b"DONE") if tag == b"LAST" else b""
        except RidePricingError:
            raise
        except BaseException:
            # Ctrl+C may have cut a message in two. The next reset starts another child.
            self._was_interrupted = True
            self._program.close()
            raise
