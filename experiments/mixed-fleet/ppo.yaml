version: 1
name: The general learner
question: Does the general learner send AVs where they are needed?
answer: { policy: PPO, against: Flow }
minutes: 0.2
market: mixed-fleet
policies:
  - { name: PPO, algorithm: ppo }
  - { name: Untrained, algorithm: ppo, episodes: 0 }
  - { name: Flow, algorithm: flow }
  - { name: Logit, algorithm: logit }
seeds: 3
evaluationEpisodes: 3
claims:
  - text: Training raises PPO's GMV
    source: ours
    metric: gmv
    where: { policy: PPO }
    relativeTo: { policy: Untrained }
    atLeast: 0
