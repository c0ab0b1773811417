"""For Stable-Baselines3, which this module needs."""

from collections.abc import Sequence
from typing import Any

import gymnasium as gym
import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.base_class import BaseAlgorithm
from stable_baselines3.common.vec_env import VecEnv, unwrap_vec_normalize
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from .errors import InputError
from .problem import Action, Policy, Table
from .wrappers import Flat, Floats, Scaling

__all__ = ["Flat", "UnitsAsEnvs", "as_policy"]


class UnitsAsEnvs(VecEnv):
    """One market as a vector of environments, one for each unit, so that all units share one policy's weights.

    Each has its own row of signals and its own reward. ``observe`` and ``controls`` are those of ``Scaling``.
    """

    def __init__(self, env: gym.Env[Table, Action], observe: Sequence[str] | None = None, controls: Sequence[str] | None = None) -> None:
        self.env = env
        self.scaling = Scaling.of(env, observe, controls)
        self._actions: NDArray[Any] = np.empty(0)
        super().__init__(
            self.scaling.problem.units,
            gym.spaces.Box(-np.inf, np.inf, (len(self.scaling.observed),), np.float32),
            gym.spaces.Box(-1, 1, (len(self.scaling.controlled),), np.float32),
        )

    def reset(self) -> Floats:
        observation, info = self.env.reset(seed=self._seeds[0], options=self._options[0] or None)
        self._reset_seeds()
        self._reset_options()
        self.reset_infos = [dict(info) for _ in range(self.num_envs)]
        return self.scaling.observation(observation)

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> VecEnvStepReturn:
        observation, _, terminated, truncated, info = self.env.step(self.scaling.action(self._actions, self.num_envs))
        seen = self.scaling.observation(observation)
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        if terminated or truncated:
            ending = {"metrics": info.get("metrics"), "TimeLimit.truncated": truncated and not terminated}
            infos = [{**ending, "terminal_observation": row} for row in seen]
            seen = self.reset()
        return seen, info["rewards"].astype(np.float32), np.full(self.num_envs, terminated or truncated), infos

    def close(self) -> None:
        self.env.close()

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        return self._for_each(self.env.get_wrapper_attr(attr_name), indices)

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        setattr(self.env, attr_name, value)

    def env_method(self, method_name: str, *method_args: Any, indices: VecEnvIndices = None, **method_kwargs: Any) -> list[Any]:
        return self._for_each(self.env.get_wrapper_attr(method_name)(*method_args, **method_kwargs), indices)

    def env_is_wrapped(self, wrapper_class: type[gym.Wrapper[Any, Any, Any, Any]], indices: VecEnvIndices = None) -> list[bool]:
        # No wrapper of the market sees a single unit's episode, which is what is asked.
        return self._for_each(False, indices)

    def _for_each(self, value: Any, indices: VecEnvIndices) -> list[Any]:
        return [value for _ in self._get_indices(indices)]


def as_policy(model: BaseAlgorithm, env: VecEnv | Flat | None = None, *, deterministic: bool = True) -> Policy:
    """A trained model as a policy for ``evaluate``.

    It sees and acts as it did in ``env``, by default the model's own: through ``UnitsAsEnvs`` or ``Flat``, and through
    any ``VecNormalize``, whose statistics it leaves alone. Wrappers of other kinds are not applied.
    """
    trained_in = env or model.get_env()
    if trained_in is None:
        raise InputError("The model has no environment, as after loading. Pass one that is wrapped as the one it was trained in.")
    normalizer = unwrap_vec_normalize(trained_in) if isinstance(trained_in, VecEnv) else None
    inner = trained_in.unwrapped if isinstance(trained_in, VecEnv) else trained_in
    if isinstance(inner, UnitsAsEnvs | Flat):
        scaling = inner.scaling
    elif inner.has_attr("scaling"):
        scaling = inner.get_attr("scaling", 0)[0]
    else:
        raise InputError("The model's environment is neither UnitsAsEnvs nor Flat. Write the policy as a function instead.")
    is_flat = not isinstance(inner, UnitsAsEnvs)

    def policy(observation: Table) -> Table:
        seen = scaling.observation(observation)
        seen = seen.ravel() if is_flat else seen
        action, _ = model.predict(seen if normalizer is None else normalizer.normalize_obs(seen), deterministic=deterministic)
        return scaling.action(action, len(observation))

    return policy
