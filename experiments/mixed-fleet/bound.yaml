version: 1
name: How far from the best relocation
question: How much of the GMV that perfect foresight allows do the policies reach?
answer: { metric: gmv, policy: MACF-1, against: Flow }
minutes: 1
market: mixed-fleet
policies:
  - { name: MACF-1, algorithm: macf-1 }
  - { name: Flow, algorithm: flow }
  - { name: Logit, algorithm: logit }
  - { name: Stay, algorithm: stay }
  - { name: Upper bound, algorithm: bound }
seeds: 3
evaluationEpisodes: 3
