"""Prints the processor seconds of one MADQN update, written the usual way: a module and an optimiser per provider."""

import copy
import itertools
import sys
import time

try:
    import torch
except ImportError:
    sys.exit("This Python has no torch.")

providers, prices, batch, replay, *sizes = map(int, sys.argv[1:])
torch.set_num_threads(1)
basis = torch.linalg.qr(torch.vander(torch.linspace(-1, 1, prices), sizes[-1], increasing=True)).Q.T * prices**0.5


class Provider:
    def __init__(self) -> None:
        layers = [part for shape in itertools.pairwise(sizes) for part in (torch.nn.Linear(*shape), torch.nn.ReLU())]
        self.online = torch.nn.Sequential(*layers[:-1])
        self.target = copy.deepcopy(self.online)
        self.optimiser = torch.optim.Adam(self.online.parameters(), lr=0.005)
        self.states, self.next_states = torch.randn(2, replay, sizes[0])
        self.actions, self.rewards = torch.randint(prices, (replay, 1)), torch.randn(replay)

    def update(self) -> None:
        rows = torch.randint(replay, (batch,))
        with torch.no_grad():
            wanted = self.rewards[rows] + 0.9 * (self.target(self.next_states[rows]) @ basis).amax(1)
        values = (self.online(self.states[rows]) @ basis).gather(1, self.actions[rows]).squeeze(1)
        self.optimiser.zero_grad()
        torch.nn.functional.mse_loss(values, wanted).backward()
        self.optimiser.step()
        with torch.no_grad():
            for follower, leader in zip(self.target.parameters(), self.online.parameters(), strict=True):
                follower.lerp_(leader, 0.01)


def seconds_each(team: list[Provider], updates: int) -> float:
    start = time.process_time()
    for _ in range(updates):
        for provider in team:
            provider.update()
    return (time.process_time() - start) / updates


everyone = [Provider() for _ in range(providers)]
seconds_each(everyone, 100)
print(seconds_each(everyone, 1000))
