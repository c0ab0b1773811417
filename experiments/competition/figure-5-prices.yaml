# Figure 5 of Sun et al. (2024). A value read off the paper's charts gets a tolerance of 10 %.
version: 1
name: Prices with two or four providers
question: Do more rivals mean lower prices and more demand?
minutes: 1
market: competition
policies:
  - { name: MADQN, algorithm: dqn }
  - { name: Equilibrium, algorithm: nash }
sweep:
  scenario.scheme: [ips, cps]
  scenario.fleets: [[80, 80], [40, 40, 40, 40]]
seeds: 10
evaluationEpisodes: 100
published: { policy.variant: published, policy.episodes: 100, seeds: 4, minutes: 1 }
claims:
  - text: The price at request 40 is 1.6 under IPS with four providers
    source: Figure 5a
    calibration: true
    series: price
    at: { min: 35, max: 45 }
    where: { policy: MADQN, scenario.scheme: ips, scenario.fleets: [40, 40, 40, 40] }
    value: 1.6
    tolerance: 0.16
  - text: The price at request 40 is 1.5 under IPS with two providers
    source: Figure 5a
    calibration: true
    series: price
    at: { min: 35, max: 45 }
    where: { policy: MADQN, scenario.scheme: ips, scenario.fleets: [80, 80] }
    value: 1.5
    tolerance: 0.15
  - text: The price at request 40 is 0.7 under CPS with two providers
    source: Figure 5a
    calibration: true
    series: price
    at: { min: 35, max: 45 }
    where: { policy: MADQN, scenario.scheme: cps, scenario.fleets: [80, 80] }
    value: 0.7
    tolerance: 0.07
  - text: The price at request 40 is 0.6 under CPS with four providers
    source: Figure 5a
    calibration: true
    series: price
    at: { min: 35, max: 45 }
    where: { policy: MADQN, scenario.scheme: cps, scenario.fleets: [40, 40, 40, 40] }
    value: 0.6
    tolerance: 0.06
  - text: Under CPS, four providers ask less than two
    source: Figure 5a
    metric: price
    where: { policy: MADQN, scenario.scheme: cps }
    descending: [{ scenario.fleets: [80, 80] }, { scenario.fleets: [40, 40, 40, 40] }]
  - text: Demand is higher under CPS than under IPS
    source: Figure 5b
    metric: serviceDemand
    where: { policy: MADQN }
    descending: [{ scenario.scheme: cps }, { scenario.scheme: ips }]
  - text: Demand falls as the load rises
    source: Figure 5b
    calibration: true
    series: serviceDemand
    where: { policy: MADQN }
    descending: [{ at: { min: 1, max: 53 } }, { at: { min: 54, max: 106 } }, { at: { min: 107, max: 150 } }]
  - text: Under CPS, demand is higher with four providers than with two
    source: Figure 5b
    metric: serviceDemand
    where: { policy: MADQN, scenario.scheme: cps }
    descending: [{ scenario.fleets: [40, 40, 40, 40] }, { scenario.fleets: [80, 80] }]
  - text: Under IPS, demand is lower with four providers than with two
    source: Figure 5b
    metric: serviceDemand
    where: { policy: MADQN, scenario.scheme: ips }
    descending: [{ scenario.fleets: [80, 80] }, { scenario.fleets: [40, 40, 40, 40] }]
