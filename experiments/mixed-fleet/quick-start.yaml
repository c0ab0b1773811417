version: 1
name: Learned relocation against simple rules
question: How many more riders does a city serve when robotaxis and drivers learn where to wait?
answer: { metric: fulfilmentRate, policy: MACF-1, against: Logit }
minutes: 0.5
market: mixed-fleet
policies:
  - { name: MACF-1, algorithm: macf-1, episodes: 20 }
  - { name: Flow, algorithm: flow }
  - { name: Logit, algorithm: logit }
  - { name: Stay, algorithm: stay }
seeds: 4
evaluationEpisodes: 5
claims:
  - text: MACF-1 serves more requests than the simulation policy
    source: Table 2
    repeats: true
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: Logit }]
