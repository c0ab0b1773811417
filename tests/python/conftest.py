import os
import re
import subprocess

import pytest
import torch

import ridepricing as rp
from ridepricing._program import find_program
from support import ROOT, SCENARIOS, SURGE, flat_price, wait_until

os.environ.setdefault("RIDEPRICING", str(ROOT / "src/RidePricing.App/bin/Debug/net10.0/ridepricing.dll"))
torch.set_num_threads(1)


@pytest.fixture(scope="session")
def markets():
    """Gives a market's small environment, which the tests share, since each takes a moment to start."""
    opened = {}

    def market(name):
        if name not in opened:
            opened[name] = rp.make(name, SCENARIOS[name])
        return opened[name]

    yield market
    for env in opened.values():
        env.close()


@pytest.fixture
def surge(markets):
    return markets("surge")


@pytest.fixture(scope="session")
def results():
    """A Python policy that ties with the study's own, in a sweep."""
    study = {**SURGE, "name": "A <tie> at $5 \N{TAXI}", "sweep": {"scenario.vehicles": [40, 60]}, "evaluationEpisodes": 2}
    return rp.evaluate(flat_price, study, name="<b>Mine</b> \N{TAXI}")


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portal")
    log = folder / "log"
    with log.open("w") as errors:
        command = [*find_program(), "serve", "--urls", "http://127.0.0.1:0", "--data", str(folder / "data")]
        portal = subprocess.Popen(command, stderr=errors)

    def address():
        assert portal.poll() is None, log.read_text()
        return re.search(r"RidePricing is at (\S+)\s", log.read_text())

    try:
        yield rp.Portal(wait_until(address)[1])
    finally:
        portal.kill()
        portal.wait()
