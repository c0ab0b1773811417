"""Prints the seconds by the clock of a market's training episode from Python: python_episode.py MARKET SCENARIO EPISODES"""

import json
import statistics
import sys
import time

import numpy as np

import ridepricing as rp

ROUNDS = 7


def city_rule(env: rp.MarketEnv) -> rp.Policy:
    idle, requests, action = env.signals.index("nearIdle"), env.signals.index("nearRequests"), env.problem.neutral()

    def policy(seen: rp.Table) -> rp.Table:
        action[:, 0] = 1 + 0.5 * np.maximum(0, seen[:, requests] - seen[:, idle]) / (seen[:, requests] + seen[:, idle] + 1)
        return action

    return policy


def episode_seconds(env: rp.MarketEnv, policy: rp.Policy, episodes: int) -> float:
    started = time.perf_counter()
    for episode in range(episodes):
        observation, _ = env.reset(options={"episode": episode})
        is_over = False
        while not is_over:
            observation, _, is_over, _, _ = env.step(policy(observation))
    return (time.perf_counter() - started) / episodes


with rp.make(sys.argv[1], json.loads(sys.argv[2])) as env:
    env.reset(seed=1)
    neutral = env.problem.neutral()
    policy = city_rule(env) if sys.argv[1] == "city" else lambda _: neutral
    print(statistics.median(episode_seconds(env, policy, int(sys.argv[3])) for _ in range(ROUNDS)))
