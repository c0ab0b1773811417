version: 1
name: The general learner
question: Does the general learner find prices that earn the platform more than today's?
answer: { policy: PPO, against: Today }
minutes: 0.2
market: city
policies:
  - { name: PPO, algorithm: ppo }
  - { name: Untrained, algorithm: ppo, episodes: 0 }
  - { name: Today, algorithm: today }
seeds: 3
evaluationEpisodes: 2
claims:
  - text: Training raises PPO's profit
    source: ours
    metric: ownProfit
    where: { policy: PPO }
    relativeTo: { policy: Untrained }
    atLeast: 0
