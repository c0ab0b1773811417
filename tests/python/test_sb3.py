import runpy
import sys

import numpy as np
import pytest
from stable_baselines3 import PPO
from stable_baselines3.common.env_checker import check_env
from stable_baselines3.common.vec_env import VecNormalize

import ridepricing as rp
from ridepricing.sb3 import UnitsAsEnvs, as_policy
from support import ROOT, flat_price, play


def test_scaled_actions_run_from_limit_through_neutral_to_limit(markets):
    problem = markets("city").problem
    scaling = rp.Scaling(problem, controls=["poolDiscount", "price"])
    action = scaling.action([[-1, -1], [0, 0], [0.5, 0.5], [9, 1]], units=4)
    assert action[:, [4, 0]].tolist() == [[0, 0.5], [0.25, 1], [0.5, 2], [0.75, 3]]
    assert (action[:, 1:4] == problem.neutral()[0, 1:4]).all()
    with pytest.raises(rp.InputError, match=r"prize.*price, subsidy"):
        rp.Scaling(problem, controls=["prize"])


@pytest.mark.filterwarnings("error")
def test_the_flat_market_passes_stable_baselines_check(markets):
    env = rp.Flat(markets("mixed-fleet"), observe=["drivers", "requests"], controls=["attraction"])
    check_env(env)
    assert (env.observation_space.shape, env.action_space.shape) == ((60,), (30,))


def test_each_unit_gets_its_own_row_and_reward_and_all_start_over_together(surge):
    observations, _, infos = play(surge, lambda _: surge.action_space.high, seed=4)
    following = surge.reset()[0]
    envs = UnitsAsEnvs(surge, observe=["requests", "idle"])
    envs.seed(4)
    seen = envs.reset()
    for observation, info in zip(observations, infos, strict=False):
        assert (seen == observation[:, [1, 0]]).all()
        seen, rewards, dones, unit_infos = envs.step(np.ones((16, 1)))
        assert rewards == pytest.approx(info["rewards"], rel=1e-6)
        assert dones.tolist() == [info is infos[-1]] * 16
    assert (seen == following[:, [1, 0]]).all()
    assert (unit_infos[5]["terminal_observation"] == observations[-1][5, [1, 0]]).all()


@pytest.mark.parametrize("wrap", [lambda env: VecNormalize(UnitsAsEnvs(env)), rp.Flat], ids=["units", "flat"])
def test_a_model_acts_as_a_policy_as_it_does_in_its_environment(surge, wrap, tmp_path):
    model = PPO("MlpPolicy", wrap(surge), n_steps=16, batch_size=16, n_epochs=1, seed=1, device="cpu").learn(16)
    envs = model.get_env()
    envs.training = False
    envs.seed(2)
    seen, dones = envs.reset(), [False]
    while not dones[0]:
        seen, _, dones, infos = envs.step(model.predict(seen, deterministic=True)[0])
    assert play(surge, as_policy(model), seed=2)[2][-1]["metrics"] == infos[0]["metrics"]
    assert play(surge, flat_price, seed=2)[2][-1]["metrics"] != infos[0]["metrics"]

    model.save(tmp_path / "model")
    loaded = PPO.load(tmp_path / "model", device="cpu")
    assert play(surge, as_policy(loaded, envs), seed=2)[2][-1]["metrics"] == infos[0]["metrics"]
    with pytest.raises(rp.InputError, match="no environment"):
        as_policy(loaded)


def test_the_example_beats_the_best_fixed_price_and_stands_beside_mrdp_in_the_portal(lab, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["surge_ppo.py", "--portal", lab.url, "--steps", "40000", "--seeds", "1", "--episodes", "3"])
    runpy.run_path(str(ROOT / "src/python/examples/surge_ppo.py"), run_name="__main__")
    [uploaded] = lab.find("beside MRDP")
    assert lab.compare_url(uploaded) in capsys.readouterr().out
    profits = {cell["policy"]: cell["score"]["mean"] for cell in lab.compare(uploaded, metric="profit")["cells"]}
    assert list(profits) == ["MRDP", "Myopic", "FIX", "SB3 PPO"]
    assert profits["SB3 PPO"] > 1.03 * profits["FIX"]
