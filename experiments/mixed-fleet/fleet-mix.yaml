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
published: { policy.variant: published, policy.episodes: 12, policy.published.updatesPerEpisode: 20 }
claims:
  - text: MACF-1 has a higher GMV than MACF-2 at every mix
    source: Table 2
    metric: gmv
    descending: [{ policy: MACF-1 }, { policy: MACF-2 }]
  - text: MACF-2 has a higher GMV than MA
    source: Table 2
    metric: gmv
    descending: [{ policy: MACF-2 }, { policy: MA }]
  - text: MA has a higher GMV than the simulation policy
    source: Table 2
    metric: gmv
    descending: [{ policy: MA }, { policy: Logit }]
  - text: MACF-1 fulfils more than MA
    source: Table 2
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: MACF-1 fulfils more than the simulation policy
    source: Table 2
    metric: fulfilmentRate
    descending: [{ policy: MACF-1 }, { policy: Logit }]
  - text: With equal fleets, MACF-1's GMV is 32 % above the simulation policy's
    source: Section 5.2
    metric: gmv
    where: { policy: MACF-1, scenario.drivers: 3000 }
    relativeTo: { policy: Logit }
    value: 0.32
    tolerance: 0.08
  - text: With equal fleets, MACF-1's GMV is 6.8 % above MA's
    source: Section 5.2
    metric: gmv
    where: { policy: MACF-1, scenario.drivers: 3000 }
    relativeTo: { policy: MA }
    value: 0.068
    tolerance: 0.017
  - text: The GMV of MACF-1 rises with the share of AVs
    source: Figure 9a
    metric: gmv
    where: { policy: MACF-1 }
    rises: scenario.drivers, scenario.autonomous
  - text: The fulfilment of MACF-1 rises with the share of AVs
    source: Figure 9b
    metric: fulfilmentRate
    where: { policy: MACF-1 }
    rises: scenario.drivers, scenario.autonomous
  - text: The dynamic commission leaves the operator better off
    source: Table 2
    metric: operatorProfit
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: The dynamic commission leaves the drivers better off
    source: Table 2
    metric: driverEarnings
    descending: [{ policy: MACF-1 }, { policy: MA }]
  - text: Under MACF-1 a rider waits 6.6 to 8.1 minutes for a match
    source: Table 2
    metric: matchWaitMinutes
    where: { policy: MACF-1 }
    atLeast: 6.6
    atMost: 8.1
  - text: The wait for a match is longest under the simulation policy, then MA, then MACF-1
    source: Table 2
    metric: matchWaitMinutes
    descending: [{ policy: Logit }, { policy: MA }, { policy: MACF-1 }]
  - text: Utilisation is highest under MACF-1, then MA, then the simulation policy
    source: Table 2
    metric: utilisation
    descending: [{ policy: MACF-1 }, { policy: MA }, { policy: Logit }]
  - text: Under MACF-1 drivers are busier than AVs
    source: Table 2
    where: { policy: MACF-1 }
    descending: [{ metric: driverUtilisation }, { metric: autonomousUtilisation }]
  - text: With equal fleets, drivers serve more orders than AVs
    source: Table 2
    where: { policy: MACF-1, scenario.drivers: 3000 }
    descending: [{ metric: driverOrders }, { metric: autonomousOrders }]
  - text: Drivers are busier the fewer they are
    source: Section 5.3
    metric: driverUtilisation
    where: { policy: MACF-1 }
    rises: scenario.drivers, scenario.autonomous
  # Only the three learners have a discount.
  - text: Five episodes of training raise each learner's GMV
    source: Figure 7
    curve: gmv
    where: { policy.discount: 0.95, scenario.drivers: 3000 }
    descending: [{ at: 6 }, { at: 1 }]
  - text: After seven episodes each learner's GMV is within 2 % of its later level
    source: Figure 7
    curve: gmv
    where: { policy.discount: 0.95, scenario.drivers: 3000 }
    at: 8
    relativeTo: { at: { min: 11, max: 30 } }
    value: 0
    tolerance: 0.02
  - text: Five episodes of training raise the drivers' earnings
    source: Figure 8a
    curve: driverEarnings
    where: { policy: MACF-1, scenario.drivers: 3000 }
    descending: [{ at: 6 }, { at: 1 }]
  - text: Five episodes of training raise the operator's profit
    source: Figure 8b
    curve: operatorProfit
    where: { policy: MACF-1, scenario.drivers: 3000 }
    descending: [{ at: 6 }, { at: 1 }]
  - text: Highly rational drivers earn more
    source: Figure 8c
    where: { policy: MACF-1, scenario.drivers: 3000 }
    descending: [{ metric: earningsType0 }, { metric: earningsType1 }]
  - text: The dynamic commission narrows the gap between demand and supply
    source: Figure 11
    metric: imbalance
    descending: [{ policy: MA }, { policy: MACF-1 }]
  - text: Without it, the gap is wider with few AVs than with many
    source: Figure 11
    metric: imbalance
    where: { policy: MA }
    descending: [{ scenario.drivers: 5000 }, { scenario.drivers: 1000 }]
  - text: MACF-1 has a higher GMV than the flow baseline
    source: ours
    metric: gmv
    where: { policy: MACF-1 }
    relativeTo: { policy: Flow }
    atLeast: 0
