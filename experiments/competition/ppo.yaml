version: 1
name: The general learner
question: Does the general learner find the best price?
answer: { policy: PPO, against: Equilibrium }
minutes: 0.2
market: competition
scenario: { scheme: ips }
policies:
  - { name: PPO, algorithm: ppo }
  - { name: Untrained, algorithm: ppo, episodes: 0 }
  - { name: Equilibrium, algorithm: nash }
seeds: 3
evaluationEpisodes: 20
claims:
  - text: PPO gives up at most 1 % against its best response under IPS
    source: ours
    metric: regret
    where: { policy: PPO }
    atMost: 0.01
