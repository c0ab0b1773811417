"""Scores Python policies beside a study's own."""

import json
import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._program import Program
from ._progress import ProgressBar
from ._study import Paths, Study, data_flags, text_of, to_json
from .errors import ActionError, InputError, PolicyError
from .problem import Policy, Problem, Table
from .results import Results


@dataclass(frozen=True)
class Episode:
    """The episode that a policy is about to play."""

    policy: str
    cell: str
    """The policy's name with its point of the sweep."""
    seed: int
    index: int
    evaluation: bool
    """False while drivers settle against the policy, or rivals learn."""
    problem: Problem

    def __str__(self) -> str:
        return f"{self.cell!r}, seed {self.seed}, {'evaluation' if self.evaluation else 'training'} episode {self.index}"


def evaluate(
    policy: Policy | Mapping[str, Policy],
    study: Study,
    name: str | None = None,
    *,
    trips: Paths | None = None,
    roads: Paths | None = None,
    changes: Mapping[str, Any] | None = None,
    rivals: str | Mapping[str, Any] | None = None,
    remembers: bool = False,
    on_episode: Callable[[Episode], object] | None = None,
    jobs: int | None = None,
    progress: bool | None = None,
    flags: Sequence[str] = (),
) -> Results:
    """Runs a study with one more policy, on the same seeds, episodes and passengers as its own.

    Args:
        policy: Gives the action for an observation. Or several of them, by name.
        study: An experiment file's path, a ready study's id, YAML text or a dict.
        name: What the results call the policy. It takes the place of the study's ``external`` policy of this name, if any.
        trips: One or more trip files, in place of those that the study names.
        roads: The road files, for ``city``.
        changes: Values of the study by path, as for ``run --set``, such as ``{"seeds": 10, "scenario.vehicles": 400}``.
        rivals: The policy of every provider or platform but the first. Without it, the policy plays them all.
        remembers: The policy has a memory. In ``pooling`` it then plays one path of answers rather than every path.
        on_episode: Is called before each episode, to clear a memory or to pick the model that was trained for a seed.
        jobs: How many runs go at once; one per core by default. The Python policies' runs go one after another.
        progress: Whether to draw a progress bar; by default in terminals and notebooks.
        flags: Further flags of ``ridepricing run`` for trips and roads.
    """
    policies = _by_name(policy, name)
    settings = {"rivals": rivals, "remembers": True if remembers else None}
    text = text_of(study)
    request = {
        "policies": [{key: value for key, value in {"name": own, **settings}.items() if value is not None} for own in policies],
        "file": os.path.expanduser(study) if text is None and not isinstance(study, Mapping) else None,
        "text": text,
        "set": [f"{path}={to_json(value)}" for path, value in (changes or {}).items()],
        "flags": data_flags(trips, roads, flags),
        "jobs": jobs,
    }
    program = Program()
    try:
        program.send_json(b"EVAL", request)
        with ProgressBar(progress) as bar:
            document = _answer(program, policies, on_episode, bar)
            bundle = program.expect(b"BNDL")
        program.log_notes()
    finally:
        program.close()

    for failure in document["failures"]:
        warnings.warn(f"{failure['cell']}, seed {failure['seed']} failed: {failure['cause']}", stacklevel=2)
    return Results(document, bundle)


def _by_name(policy: Policy | Mapping[str, Policy], name: str | None) -> dict[str | None, Policy]:
    policies: dict[str | None, Policy] = {name: policy} if not isinstance(policy, Mapping) else {key: own for key, own in policy.items()}
    if not policies or not all(callable(own) for own in policies.values()):
        raise InputError("A policy is a function from an observation to an action. For a trained model, see ridepricing.sb3.as_policy.")
    if name is not None and isinstance(policy, Mapping):
        raise InputError("The policies have their names already. Leave out name.")
    return policies


def _answer(
    program: Program, policies: dict[str | None, Policy], on_episode: Callable[[Episode], object] | None, bar: ProgressBar
) -> dict[str, Any]:
    """Answers for the policies until the results document comes."""
    while True:
        tag, body = program.receive(bar)
        if tag == b"PROB":
            problem = Problem.from_message(body)
        elif tag == b"EPIS":
            sent = json.loads(body)
            episode = Episode(sent["policy"], sent["cell"], sent["seed"], sent["episode"], sent["evaluation"], problem)
            policy = policies[None if None in policies else episode.policy]
            if on_episode is not None:
                on_episode(episode)
        elif tag == b"STEP":
            program.send(b"CTRL", _decide(policy, problem.read_observation(body), episode))
        elif tag == b"RSLT":
            document: dict[str, Any] = json.loads(body)
            return document


def _decide(policy: Policy, observation: Table, episode: Episode) -> bytes:
    try:
        action = policy(observation)
    except Exception as error:
        raise PolicyError(f"The policy raised {type(error).__name__}: {error} (in {episode})") from error
    try:
        return episode.problem.write_action(action)
    except ActionError as error:
        raise ActionError(f"{error} (in {episode})") from None
