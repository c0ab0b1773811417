"""Trains Stable-Baselines3's PPO on surge, scores it beside MRDP and the best fixed price, and uploads the results.

python surge_ppo.py --portal http://localhost:5080
"""

import argparse

import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import ridepricing as rp
from ridepricing.sb3 import UnitsAsEnvs, as_policy


def train(steps: int, seed: int) -> rp.Policy:
    # The scenario is that of the study. Every region is an environment of its own, and all share the weights.
    env = VecNormalize(UnitsAsEnvs(rp.make("surge", {"vehicles": 600})), gamma=0.5)
    try:
        # The market's reward already credits a ride with what its vehicle can earn later, so a short horizon does.
        model = PPO(
            "MlpPolicy",
            env,
            n_steps=64,
            batch_size=256,
            n_epochs=5,
            gamma=0.5,
            learning_rate=1e-3,
            seed=seed,
            device="cpu",
            policy_kwargs={"log_std_init": -1},
        )
        return as_policy(model.learn(steps))
    finally:
        env.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--portal", default="http://localhost:5080")
    parser.add_argument("--steps", type=int, default=200_000, help="the decisions of all regions to train on")
    parser.add_argument("--seeds", type=int, default=4, help="a model is trained for each")
    parser.add_argument("--episodes", type=int, default=20, help="the evaluation episodes of each seed")
    options = parser.parse_args()
    lab = rp.Portal(options.portal)
    lab.find(take=1)  # A portal that is not running should stop this before the training.
    torch.set_num_threads(1)

    # A model for each seed, as MRDP has, so that the intervals cover the luck of training too.
    models = {seed: train(options.steps, seed) for seed in range(1, options.seeds + 1)}
    episodes: list[rp.Episode] = []
    results = rp.evaluate(
        lambda observation: models[episodes[-1].seed](observation),
        "surge/quick-start",
        name="SB3 PPO",
        changes={"name": "Stable-Baselines3's PPO beside MRDP", "seeds": options.seeds, "evaluationEpisodes": options.episodes},
        on_episode=episodes.append,
    )
    print(results)
    print("\nIn the portal:", lab.compare_url(lab.upload(results)))


if __name__ == "__main__":
    main()
