import copy
import logging

import gymnasium as gym
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import ridepricing as rp
from support import SCENARIOS, flat_price, play, write_trips


# Its advice to bound the signals and scale the controls is what the wrappers are for.
@pytest.mark.filterwarnings("ignore:.*(probably too (low|high)|symmetric and normalized)")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("market", SCENARIOS)
def test_gymnasiums_check_passes(markets, market):
    check_env(markets(market), skip_render_check=True, skip_close_check=market != "pooling")


@pytest.mark.parametrize("market", SCENARIOS)
def test_a_seed_repeats_its_episodes_whatever_came_before(markets, market):
    env = markets(market)

    def two_episodes(**reset):
        episodes = [play(env, lambda _: env.problem.neutral(), **options) for options in (reset, {})]
        assert all(observation in env.observation_space for observations, _, _ in episodes for observation in observations)
        return [(np.array(observations).tolist(), rewards, infos[-1]["metrics"]) for observations, rewards, infos in episodes]

    first = two_episodes(seed=7)
    env.reset()
    env.step(env.action_space.high)
    assert two_episodes(seed=7) == first
    assert first[0] != first[1]
    assert two_episodes(seed=8)[0] != first[0]
    assert two_episodes(seed=7, options={"evaluation": True})[0] != first[0]


def test_an_episode_that_is_left_leads_to_the_next(markets):
    env = markets("competition")
    play(env, flat_price, seed=3)
    expected = play(env, flat_price)[2][-1]["metrics"]
    env.reset(seed=3)
    env.step({"price": 2})
    assert play(env, flat_price)[2][-1]["metrics"] == expected
    assert play(env, flat_price, seed=3, options={"episode": 1})[2][-1]["metrics"] == expected


def test_evaluation_episodes_are_those_that_a_study_scores(surge, results):
    profits = [
        play(surge, flat_price, seed=2, options={"evaluation": True, "episode": index})[2][-1]["metrics"]["profit"] for index in (0, 1)
    ]
    assert np.mean(profits) == results.document["cells"][1]["metrics"]["profit"]["values"][1]


def test_drivers_settle_as_they_do_in_a_study_until_a_seed_starts_over(markets):
    def stingy(_):
        return {"commission": 0.45}

    def metrics(episode=0, **reset):
        return play(city, stingy, options={"evaluation": True, "episode": episode}, **reset)[2][-1]["metrics"]

    city = markets("city")
    today = metrics(seed=1)
    with pytest.raises(ZeroDivisionError):
        city.settle(lambda _: 1 / 0)
    city.reset()
    city.settle(stingy)
    settled = [metrics(episode)["ownProfit"] for episode in range(5)]
    study = {"market": "city", "scenario": SCENARIOS["city"], "seeds": 1, "evaluationEpisodes": 5}
    scored = rp.evaluate(stingy, study).document["cells"][0]["metrics"]
    assert scored["ownProfit"]["mean"] == pytest.approx(sum(settled) / 5, rel=1e-12)
    assert settled[0] != today["ownProfit"]
    assert metrics(seed=1) == today


def test_names_and_spaces_are_the_markets_declarations(markets):
    city = markets("city")
    assert city.controls == ("price", "subsidy", "commission", "attraction", "poolDiscount")
    assert city.action_space.low[-1].tolist() == [0.5, 0, 0, -20, 0]
    assert city.action_space.high[0].tolist() == [3, 2, 0.5, 20, 0.75]
    assert city.observation_space.shape == (city.problem.units, len(city.signals))
    assert set(city.problem.named(city.reset(seed=1)[0])["hour"]) == {17}


def test_the_rewards_of_a_formula_add_up_to_the_episodes_books():
    with rp.make("surge", SCENARIOS["surge"], reward="2 * profit") as env:
        _, rewards, infos = play(env, flat_price, seed=1)
        profit = infos[-1]["metrics"]["profit"]
        assert sum(rewards) == pytest.approx(2 * profit)
        assert sum(info["reward_parts"][:, env.reward_parts.index("profit")].sum() for info in infos) == pytest.approx(profit)
        assert [info["rewards"].sum() for info in infos] == pytest.approx(rewards)


def test_subsidy_pays_every_decision_at_the_end(markets):
    env = markets("subsidy")
    _, rewards, infos = play(env, lambda _: {"subsidy": 3}, seed=1)
    assert rewards[:-1] == [0] * 11
    assert infos[-1]["late_rewards"].shape == (12, env.problem.units)
    assert infos[-1]["late_rewards"].sum() == pytest.approx(rewards[-1])
    assert rewards[-1] != 0


def test_pooling_plays_one_path_with_a_reward_for_each_request(markets):
    _, rewards, _ = play(markets("pooling"), lambda _: 0.5, seed=1)
    assert len(rewards) == 5
    assert all(reward < 0 for reward in rewards)


def test_with_rivals_the_actions_set_the_first_provider(markets):
    with rp.make("competition", SCENARIOS["competition"], rivals="nash") as env:
        assert (env.problem.units, markets("competition").problem.units) == (1, 2)
        assert len(play(env, flat_price, seed=1)[1]) > 1


def test_trips_take_the_place_of_synthetic_demand(surge, tmp_path, caplog):
    trips = write_trips(tmp_path / "my trips.csv")
    with (
        caplog.at_level(logging.INFO, "ridepricing"),
        rp.make("surge", SCENARIOS["surge"], trips=trips, flags=["--window", "13:00-14:00"]) as env,
    ):
        assert play(env, flat_price, seed=1)[1] != play(surge, flat_price, seed=1)[1]
    assert "of 1,500 rows" in caplog.text


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (np.zeros((3, 2)), r"shape \(3, 2\), but surge needs \(16, 1\)"),
        (np.zeros((1, 16)), r"shape \(1, 16\)"),
        (5.0, r"shape \(\)"),
        ([5.0] * 15 + [np.nan], "price is NaN for unit 15"),
        ({"price": np.inf}, "price is inf for unit 0"),
        ({"prize": 5}, "sets 'prize', but the controls of surge are price"),
        ({"price": [1, 2]}, "must be one number, or 16"),
        (None, "is None"),
        ("dear", "no array of numbers"),
    ],
)
def test_a_bad_action_is_refused_and_changes_nothing(surge, action, message):
    expected = play(surge, flat_price, seed=1)[1][0]
    surge.reset(seed=1)
    with pytest.raises(rp.ActionError, match=message):
        surge.step(action)
    assert surge.step(np.full(16, 5, np.float32))[1] == expected


def test_values_out_of_range_are_clipped_and_counted(surge):
    _, rewards, infos = play(surge, lambda _: {"price": 1000}, seed=1)
    assert rewards == play(surge, lambda _: surge.action_space.high, seed=1)[1]
    assert infos[-1]["metrics"]["clippedControls"] == 16 * len(rewards)


def test_misuse_is_named(surge):
    play(surge, flat_price, seed=2**40)
    with pytest.raises(gym.error.ResetNeeded):
        surge.step({"price": 5})
    with pytest.raises(rp.InputError, match="may hold only"):
        surge.reset(options={"episodes": 3})
    with pytest.raises(TypeError, match="Call make for another"):
        copy.deepcopy(surge)


@pytest.mark.parametrize(
    ("market", "arguments", "message"),
    [
        ("surg", {}, 'Did you mean "surge"'),
        ("surge", {"scenario": {"vehicle": 5}}, '^scenario.vehicle is not a setting.*"vehicles"'),
        ("surge", {"scenario": {"vehicles": np.nan}}, "cannot be written"),
        ("surge", {"reward": "proffit"}, "^reward.*profit"),
        ("surge", {"rivals": "fixed"}, "no rivals"),
        ("surge", {"trips": "absent.csv"}, "absent.csv"),
        ("surge", {"roads": "roads.pbf"}, "does not drive on roads"),
        ("surge", {"flags": ["--colour"]}, "--colour"),
    ],
)
def test_bad_input_is_refused_with_its_place(market, arguments, message):
    with pytest.raises(rp.InputError, match=message):
        rp.make(market, **arguments)
