version: 1
name: Other demand, no retraining
question: Does a policy trained at normal demand keep its lead on a quiet or a busy day?
minutes: 2
market: mixed-fleet
policies:
  - { name: MACF-1, algorithm: macf-1 }
  - { name: MACF-2, algorithm: macf-2 }
  - { name: MA, algorithm: ma }
  - { name: Flow, algorithm: flow }
  - { name: Logit, algorithm: logit }
  - { name: Stay, algorithm: stay }
stress: { scenario.requests: [60000, 90000, 120000, 150000] }
seeds: 3
evaluationEpisodes: 10
published: { policy.variant: published, policy.episodes: 12, policy.published.updatesPerEpisode: 20 }
claims:
  - text: MACF-1 fulfils more than MACF-2 at every level of demand
    source: Figure 12
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: MACF-2 }]
  - text: MACF-1 fulfils more than MA at every level of demand
    source: Figure 12
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: MACF-1 has a higher GMV than MACF-2 at every level of demand
    source: Figure 13
    metric: gmv
    descending: [{ policy: MACF-1 }, { policy: MACF-2 }]
  - text: MACF-1 has a higher GMV than MA at every level of demand
    source: Figure 13
    metric: gmv
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: The dynamic commission leaves the operator better off at every level of demand
    source: Figure 13
    metric: operatorProfit
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: The dynamic commission leaves the drivers better off at every level of demand
    source: Figure 13
    metric: driverEarnings
    descending: [{ policy: MACF-1 }, { policy: MA }]
  # Only the three learners have a discount.
  - text: Under each learner the AVs' profit rises with demand
    source: Figure 13
    metric: autonomousProfit
    where: { policy.discount: 0.95 }
    rises: scenario.requests
  - text: At low demand the drivers earn more than the AVs
    source: Figure 13
    where: { policy.discount: 0.95, scenario.requests: 60000 }
    descending: [{ metric: driverEarnings }, { metric: autonomousProfit }]
  - text: Relocation costs little, which we read as under 5 % of GMV
    source: Figure 13
    metric: relocationCost
    where: { policy: MACF-1 }
    relativeTo: { metric: gmv }
    atMost: -0.95
  - text: MACF-1 keeps a higher GMV than the simulation policy at every level of demand
    source: ours
    metric: gmv
    descending: [{ policy: MACF-1 }, { policy: Logit }]
  - text: It keeps a higher fulfilment too
    source: ours
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: Logit }]
  - text: It keeps a higher GMV than the flow baseline
    source: ours
    metric: gmv
    where: { policy: MACF-1 }
    relativeTo: { policy: Flow }
    atLeast: 0
