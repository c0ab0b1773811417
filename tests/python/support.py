"""Small cases, and what the tests do with processes."""

import os
import pathlib
import random
import subprocess
import sys
import time

import pytest

ROOT = pathlib.Path(__file__).parents[2]

# Generous, since it guards against hangs and measures nothing.
PATIENCE_SECONDS = 240

SCENARIOS = {
    "competition": {"fleets": [20, 20], "requests": 40},
    "subsidy": {"dynamics": "agents", "drivers": 20, "periods": 12, "subsidyRate": 4, "serviceWeight": 40000},
    "surge": {"vehicles": 60, "requests": 1500, "window": {"to": "13:40"}},
    "mixed-fleet": {"cells": 30, "drivers": 60, "autonomous": 60, "requests": 900, "window": {"to": "17:00"}},
    "pooling": {"requests": 5},
    "city": {"window": {"from": "17:00", "to": "17:30"}, "demandScale": 0.5, "budget": 0.03, "autonomousShare": 0.2, "warmUpMinutes": 0},
}

SURGE = {"market": "surge", "scenario": SCENARIOS["surge"], "policies": [{"name": "Five", "algorithm": "fixed", "price": 5}], "seeds": 2}

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="It needs signals and shell scripts.")


def flat_price(observation):
    return {"price": 5}


def play(env, policy, **reset):
    """One episode's observations, rewards and infos."""
    observation, _ = env.reset(**reset)
    observations, rewards, infos = [observation], [], []
    is_over = False
    while not is_over:
        observation, reward, is_over, _, info = env.step(policy(observation))
        observations.append(observation)
        rewards.append(reward)
        infos.append(info)
    return observations, rewards, infos


def write_trips(path, count=1500):
    """Synthetic trips of two afternoons."""
    draw = random.Random(1)
    rows = ["pickup_datetime,pickup_latitude,pickup_longitude,dropoff_latitude,dropoff_longitude"]
    for _ in range(count):
        ends = [f"{40.7 + draw.random() * 0.06:.5f},{-74 + draw.random() * 0.06:.5f}" for _ in range(2)]
        rows.append(f"2024-03-0{draw.choice([4, 5])} 13:{draw.randrange(60):02}:{draw.randrange(60):02},{ends[0]},{ends[1]}")
    path.write_text("\n".join(rows))
    return path


def start_python(*arguments, **options):
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "src" / "python")}
    return subprocess.Popen([sys.executable, *arguments], env=environment, stdout=subprocess.PIPE, text=True, **options)


def is_running(pid):
    """An orphan that nobody has reaped has ended too."""
    try:
        os.kill(pid, 0)
        stat = pathlib.Path(f"/proc/{pid}/stat")
        return not stat.exists() or stat.read_text().rpartition(") ")[2][0] != "Z"
    except (ProcessLookupError, FileNotFoundError):
        return False


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "Gave up waiting."
        time.sleep(0.05)
    return value
