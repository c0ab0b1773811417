version: 1
name: The general learner
question: Does the general learner price as well as a rule that was made for this market?
answer: { policy: PPO, against: Myopic }
minutes: 0.4
market: surge
policies:
  - { name: PPO, algorithm: ppo }
  - { name: Untrained, algorithm: ppo, episodes: 0 }
  - { name: Myopic, algorithm: myopic }
  - { name: FIX, algorithm: fixed }
seeds: [41, 42, 43]
evaluationEpisodes: 5
claims:
  - text: PPO earns more than the best fixed price
    source: ours
    metric: profit
    where: { policy: PPO }
    relativeTo: { policy: FIX }
    atLeast: 0
  - text: PPO earns at least 97 % of what Myopic does
    source: ours
    metric: profit
    where: { policy: PPO }
    relativeTo: { policy: Myopic }
    atLeast: -0.03
