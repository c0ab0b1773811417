version: 1
name: The general learner
question: Does the general learner find subsidies that pay?
answer: { policy: PPO, against: Planner }
minutes: 0.2
market: subsidy
scenario: { town: airport, settleAtEnd: true, subsidyRate: 8, serviceWeight: 200000, scheme: surge }
policies:
  - { name: PPO, algorithm: ppo }
  - { name: Untrained, algorithm: ppo, episodes: 0 }
  - { name: Planner, algorithm: planner }
seeds: [11, 12, 13]
evaluationEpisodes: 1
claims:
  - text: Training raises PPO's objective by at least 1 %
    source: ours
    metric: objective
    where: { policy: PPO }
    relativeTo: { policy: Untrained }
    atLeast: 0.01
