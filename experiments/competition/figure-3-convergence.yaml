# Figure 3 of Sun et al. (2024). A value read off the paper's charts gets a tolerance of 10 %.
version: 1
name: Convergence to the equilibrium
question: Do learning providers find the equilibrium prices, and how soon?
minutes: 0.5
market: competition
scenario: { fleets: [80, 80, 80] }
policies:
  - { name: MADQN, algorithm: dqn }
  - { name: Equilibrium, algorithm: nash }
sweep: { scenario.scheme: [ips, cps] }
seeds: 10
evaluationEpisodes: 100
published: { policy.variant: published, policy.episodes: 200, seeds: 3, minutes: 1.5 }
claims:
  - text: Provider utility settles at 6.8 under IPS
    source: Figure 3a
    calibration: true
    metric: providerUtility
    where: { policy: MADQN, scenario.scheme: ips }
    value: 6.8
    tolerance: 0.68
  - text: Provider utility settles at 2.0 under CPS
    source: Figure 3b
    calibration: true
    metric: providerUtility
    where: { policy: MADQN, scenario.scheme: cps }
    value: 2.0
    tolerance: 0.2
  - text: By episode 100, provider utility is within 10 % of its level after episode 150
    source: Figure 3a and 3b
    curve: providerUtility
    at: { min: 91, max: 110 }
    where: { policy: MADQN }
    relativeTo: { at: { min: 151, max: 700 } }
    value: 0
    tolerance: 0.1
  - text: The price at request 120 is 2.3 to 2.4 under IPS
    source: Figure 3c
    calibration: true
    series: price
    at: { min: 115, max: 125 }
    where: { policy: MADQN, scenario.scheme: ips }
    value: 2.35
    tolerance: 0.235
  - text: The price at request 120 is 1.3 to 1.4 under CPS
    source: Figure 3d
    calibration: true
    series: price
    at: { min: 115, max: 125 }
    where: { policy: MADQN, scenario.scheme: cps }
    value: 1.35
    tolerance: 0.135
  - text: Prices rise with the load under both schemes
    source: Figure 3c and 3d
    calibration: true
    series: price
    where: { policy: MADQN }
    descending: [{ at: { min: 81, max: 150 } }, { at: { min: 1, max: 80 } }]
  - text: Provider utility is higher under IPS than under CPS
    source: Figure 3a and 3b
    metric: providerUtility
    where: { policy: MADQN }
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
  - text: Prices are lower under CPS than under IPS
    source: Figure 3c and 3d
    metric: price
    where: { policy: MADQN }
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
  - text: MADQN converges to the optimal pricing strategy, taken as a regret of at most 5 %
    source: Section V-B
    metric: regret
    where: { policy: MADQN }
    atMost: 0.05
  - text: MADQN gives up at most 0.5 % against its best response under IPS
    source: ours
    metric: regret
    where: { policy: MADQN, scenario.scheme: ips }
    atMost: 0.005
  - text: MADQN gives up at most 2 % against its best response under CPS
    source: ours
    metric: regret
    where: { policy: MADQN, scenario.scheme: cps }
    atMost: 0.02
  - text: MADQN's mean price is within 5 % of the equilibrium's
    source: ours
    metric: price
    where: { policy: MADQN }
    relativeTo: { policy: Equilibrium }
    value: 0
    tolerance: 0.05
