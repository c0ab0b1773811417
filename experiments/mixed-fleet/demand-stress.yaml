version: 1
name: Other demand, no retraining
question: Does a policy trained at normal demand keep its lead on a quiet or a busy day?
minutes: 1
market: mixed-fleet
policies:
  - { name: MACF-1, algorithm: macf-1 }
  - { name: Flow, algorithm: flow }
  - { name: Logit, algorithm: logit }
  - { name: Stay, algorithm: stay }
stress: { scenario.requests: [60000, 90000, 120000, 150000] }
seeds: 3
evaluationEpisodes: 10
claims:
  - text: MACF-1 keeps a higher GMV than the simulation policy at every level of demand
    metric: gmv
    descending: [{ policy: MACF-1 }, { policy: Logit }]
  - text: It keeps a higher fulfilment too
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: Logit }]
  - text: It keeps a higher GMV than the flow baseline
    source: ours
    metric: gmv
    where: { policy: MACF-1 }
    relativeTo: { policy: Flow }
    atLeast: 0
