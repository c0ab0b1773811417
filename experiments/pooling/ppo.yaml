version: 1
name: The general learner
question: How close to its target does the general learner hold the wait?
answer: { policy: PPO, against: Exact }
minutes: 0.2
market: pooling
policies:
  - { name: PPO, algorithm: ppo }
  - { name: Untrained, algorithm: ppo, episodes: 0 }
  - { name: Exact, algorithm: exact-dp }
seeds: 3
evaluationEpisodes: 100
claims:
  - text: Training brings PPO's wait closer to the target
    source: ours
    metric: waitDeviation
    where: { policy: PPO }
    relativeTo: { policy: Untrained }
    atMost: 0
