version: 1
name: Six policies by fleet mix
question: Which way of managing the fleet serves the most, as robotaxis replace drivers?
minutes: 6
market: mixed-fleet
policies:
  - { name: MACF-1, algorithm: macf-1 }
  - { name: MACF-2, algorithm: macf-2 }
  - { name: MA, algorithm: ma }
  - { name: Flow, algorithm: flow }
  - { name: Logit, algorithm: logit }
  - { name: Stay, algorithm: stay }
sweep: { "scenario.drivers, scenario.autonomous": [[5000, 1000], [3000, 3000], [1000, 5000]] }
seeds: 3
evaluationEpisodes: 10
claims:
  - text: MACF-1 has a higher GMV than MACF-2 at every mix
    metric: gmv
    descending: [{ policy: MACF-1 }, { policy: MACF-2 }]
  - text: MACF-2 has a higher GMV than MA
    metric: gmv
    descending: [{ policy: MACF-2 }, { policy: MA }]
  - text: MA has a higher GMV than the simulation policy
    metric: gmv
    descending: [{ policy: MA }, { policy: Logit }]
  - text: MACF-1 fulfils more than MA
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: MACF-1 fulfils more than the simulation policy
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: Logit }]
  - text: With equal fleets, its GMV is 32 % above the simulation policy's
    metric: gmv
    where: { policy: MACF-1, scenario.drivers: 3000 }
    relativeTo: { policy: Logit }
    value: 0.32
    tolerance: 0.08
  - text: The GMV of MACF-1 rises with the share of AVs
    metric: gmv
    where: { policy: MACF-1 }
    rises: scenario.drivers, scenario.autonomous
  - text: The dynamic commission leaves the operator better off
    metric: operatorProfit
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: The dynamic commission leaves the drivers better off
    metric: driverEarnings
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: Highly rational drivers earn more
    where: { policy: MACF-1 }
    descending: [{ metric: earningsType0 }, { metric: earningsType1 }]
  - text: MACF-1 has a higher GMV than the flow baseline
    source: ours
    metric: gmv
    where: { policy: MACF-1 }
    relativeTo: { policy: Flow }
    atLeast: 0
