import io
import json
import zipfile

import numpy as np
import pytest

import ridepricing as rp
from support import SCENARIOS, SURGE, flat_price, write_trips

# Each is the same arithmetic twice. Both round exactly alike, which exp and log need not.
RULES = {
    "competition": (
        {"price": "sqrt(3 * cost * quality) + idleShare / 10"},
        lambda cost, quality, idleShare, **_: {"price": np.sqrt(3 * cost * quality) + idleShare / 10},
    ),
    "subsidy": (
        {"subsidy": "if(passengers > idle, 1 + period / 4, 0)"},
        lambda passengers, idle, period, **_: {"subsidy": np.where(passengers > idle, 1 + period / 4, 0)},
    ),
    "surge": (
        {"price": "lastPrice + 2 * (nearRequests - idle) / (nearRequests + idle + 1)"},
        lambda lastPrice, nearRequests, idle, **_: {"price": lastPrice + 2 * (nearRequests - idle) / (nearRequests + idle + 1)},
    ),
    "mixed-fleet": (
        {"attraction": "sqrt(usualRequests) - hops", "commission": "drivers / 20"},
        lambda usualRequests, hops, drivers, **_: {"attraction": np.sqrt(usualRequests) - hops, "commission": drivers / 20},
    ),
    "pooling": (
        {"acceptance": "0.55 + (target - waitIfAccepted) / 20"},
        lambda target, waitIfAccepted, **_: {"acceptance": 0.55 + (target - waitIfAccepted) / 20},
    ),
    "city": (
        {"price": "1 + nearRequests / (nearIdle + 10)", "commission": "usualCommission - outskirts / 10"},
        lambda nearRequests, nearIdle, usualCommission, outskirts, **_: {
            "price": 1 + nearRequests / (nearIdle + 10),
            "commission": usualCommission - outskirts / 10,
        },
    ),
}


def beside_its_formula(market, rivals=None, remembers=False, **keys):
    rules, rule = RULES[market]
    episodes = []
    formula = {"algorithm": "formula", "rules": rules, "rivals": rivals}
    study = {"market": market, "scenario": SCENARIOS[market], "policies": [formula], "seeds": [3, 5], "evaluationEpisodes": 2, **keys}

    def policy(observation):
        return rule(**episodes[-1].problem.named(observation))

    results = rp.evaluate(policy, study, "Python", rivals=rivals, remembers=remembers, on_episode=episodes.append)
    cells = results.document["cells"]
    assert not results.document["failures"]
    assert [cell["algorithm"] for cell in (cells[0], cells[-1])] == ["formula", "external"]
    metrics = [cell["metrics"] for cell in cells]
    assert any(len(set(metric["values"])) == 2 for metric in metrics[0].values())
    return metrics[: len(cells) // 2], metrics[len(cells) // 2 :], episodes


@pytest.mark.parametrize("market", SCENARIOS)
def test_a_python_policy_gives_exactly_the_numbers_of_the_same_formula(market):
    formula, python, episodes = beside_its_formula(market)
    assert python == formula
    # The town has five held-out days, and a run plays each.
    expected = [(seed, index) for seed in (3, 5) for index in range(5 if market == "city" else 2)]
    assert [(episode.seed, episode.index) for episode in episodes if episode.evaluation] == expected
    # Drivers settle first.
    assert episodes[0].evaluation == (market != "city")


def test_so_it_does_against_rivals_who_learn_in_a_sweep_and_under_stress():
    rivals = {"algorithm": "q-learning", "episodes": 3}
    keys = {"sweep": {"scenario.scheme": ["ips", "cps"]}, "stress": {"scenario.requests": [20, 40]}}
    formula, python, episodes = beside_its_formula("competition", rivals, **keys)
    assert len(python) == 4
    assert python == formula
    assert [episode.index for episode in episodes[:4]] == [0, 1, 2, 0]
    assert episodes[-1].cell == "Python, scheme cps"


def test_a_policy_with_a_memory_meets_each_pooling_request_once():
    minutes = []

    def policy(observation):
        minutes.append(observation[0, 4])
        return 0.5

    study = {"market": "pooling", "scenario": SCENARIOS["pooling"], "seeds": 1, "evaluationEpisodes": 1}
    rp.evaluate(policy, study, remembers=True)
    assert len(minutes) == 5
    assert minutes == sorted(set(minutes))


def test_policies_take_the_places_that_a_file_keeps_for_them(tmp_path):
    write_trips(tmp_path / "trips.csv")
    file = tmp_path / "study.yaml"
    policies = [{"name": "Cheap", "algorithm": "external"}, {"name": "Six", "algorithm": "fixed", "price": 6}]
    file.write_text(json.dumps({**SURGE, "policies": policies, "trips": "trips.csv"}))
    results = rp.evaluate({"Dear": lambda _: {"price": 6}, "Cheap": flat_price}, file, changes={"seeds": [9], "evaluationEpisodes": 1})
    profits = {cell["policy"]: cell["metrics"]["profit"]["mean"] for cell in results.document["cells"]}
    assert list(profits) == ["Cheap", "Six", "Dear"]
    assert profits["Dear"] == profits["Six"] != profits["Cheap"]
    assert results.document["seeds"] == [9]
    assert f"One seed, so no intervals; trips {results.document['dataHash'][:12]}" in repr(results)
    with pytest.raises(rp.InputError, match='"Cheap" is external, but no policy of that name'):
        rp.evaluate(flat_price, file, "Other")


def test_the_answer_is_about_the_newcomer_and_the_claims_are_not():
    claim = {"text": "All serve some", "metric": "serviceRate", "atLeast": 0}
    policies = [*SURGE["policies"], "myopic"]
    study = {**SURGE, "policies": policies, "answer": {"policy": "myopic"}, "claims": [claim], "evaluationEpisodes": 1}
    document = rp.evaluate(lambda _: {"price": 7}, study, "Seven").document
    assert document["claims"] == []
    assert document["answer"]["metric"] == "serviceRate"
    assert [(statement["cell"], statement["baseline"]) for statement in document["answer"]["statements"]] == [(2, 0)]


def test_an_exception_in_the_policy_is_the_cause_and_says_where():
    with pytest.raises(rp.PolicyError, match=r"ZeroDivisionError.*'Mine', seed 1, evaluation episode 0") as raised:
        rp.evaluate(lambda _: 1 / 0, SURGE, "Mine")
    assert isinstance(raised.value.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(("action", "message"), [({"price": np.nan}, "NaN.*seed 1"), ([1, 2], r"shape \(2,\).*seed 1")])
def test_a_bad_action_ends_the_evaluation(action, message):
    with pytest.raises(rp.ActionError, match=message):
        rp.evaluate(lambda _: action, SURGE)


@pytest.mark.parametrize(
    ("policy", "study", "arguments", "message"),
    [
        (5, SURGE, {}, "A policy is a function"),
        (flat_price, "absent.yaml", {}, "absent.yaml: There is no such file"),
        (flat_price, "market: surge\npolicies: [fixd]\n", {}, "line 2"),
        (flat_price, SURGE, {"name": "Five"}, "a name of its own"),
        (flat_price, {"market": "competition"}, {"rivals": "external"}, "cannot play the rivals"),
    ],
)
def test_bad_input_is_refused(policy, study, arguments, message):
    with pytest.raises(rp.InputError, match=message):
        rp.evaluate(policy, study, **arguments)


def test_the_frames_are_tidy_and_hold_the_documents_numbers(results):
    frame, summary = results.frame(), results.summary()
    assert list(frame) == ["policy", "algorithm", "scenario.vehicles", "seed", "metric", "value"]
    assert not frame.duplicated(["policy", "scenario.vehicles", "seed", "metric"]).any()
    profit = results.document["cells"][3]["metrics"]["profit"]
    chosen = "algorithm == 'external' and `scenario.vehicles` == 60 and metric == 'profit'"
    assert frame.query(chosen)[["seed", "value"]].to_numpy().tolist() == [[1, profit["values"][0]], [2, profit["values"][1]]]
    assert summary.query(chosen)[["mean", "low", "high"]].to_numpy().tolist() == [[profit["mean"], profit["low"], profit["high"]]]


def test_the_table_is_readable_and_keeps_names_as_text(results):
    profit = results.document["cells"][0]["metrics"]["profit"]
    mean, spread = (float(part.replace(",", "")) for part in results.table().loc["profit", "Five, vehicles 40"].split(" ± "))
    assert (mean, spread) == pytest.approx((profit["mean"], profit["high"] - profit["mean"]), abs=0.5)
    page = results._repr_html_()
    assert "A &lt;tie&gt; at $5 \N{TAXI}" in page
    assert "&lt;b&gt;Mine&lt;/b&gt; \N{TAXI}, vehicles 60" in page
    assert "<b>" not in page
    assert "over 2 seeds; synthetic demand" in page


def test_the_bundle_holds_every_run(results):
    with zipfile.ZipFile(io.BytesIO(results.bundle())) as bundle:
        assert sum(name.endswith(".result") for name in bundle.namelist()) == 8
