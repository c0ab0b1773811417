# Figure 6 of Sun et al. (2024). A value read off the paper's charts gets a tolerance of 10 %.
version: 1
name: Who gains from competition
question: How does competition divide the gains between providers and passengers?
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
  - text: With two providers under IPS, the winner earns about 4 at light load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 1, max: 53 }
    where: { policy: MADQN, scenario.scheme: ips, scenario.fleets: [80, 80] }
    value: 4
    tolerance: 0.4
  - text: With two providers under IPS, the winner earns about 8 at heavy load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 107, max: 150 }
    where: { policy: MADQN, scenario.scheme: ips, scenario.fleets: [80, 80] }
    value: 8
    tolerance: 0.8
  - text: With two providers under CPS, the winner earns about 0.8 at light load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 1, max: 53 }
    where: { policy: MADQN, scenario.scheme: cps, scenario.fleets: [80, 80] }
    value: 0.8
    tolerance: 0.08
  - text: With two providers under CPS, the winner earns about 4 at heavy load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 107, max: 150 }
    where: { policy: MADQN, scenario.scheme: cps, scenario.fleets: [80, 80] }
    value: 4
    tolerance: 0.4
  - text: With four providers under IPS, the winner earns about 4.2 at light load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 1, max: 53 }
    where: { policy: MADQN, scenario.scheme: ips, scenario.fleets: [40, 40, 40, 40] }
    value: 4.2
    tolerance: 0.42
  - text: With four providers under IPS, the winner earns about 8.5 at heavy load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 107, max: 150 }
    where: { policy: MADQN, scenario.scheme: ips, scenario.fleets: [40, 40, 40, 40] }
    value: 8.5
    tolerance: 0.85
  - text: With four providers under CPS, the winner earns about 0.5 at light load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 1, max: 53 }
    where: { policy: MADQN, scenario.scheme: cps, scenario.fleets: [40, 40, 40, 40] }
    value: 0.5
    tolerance: 0.05
  - text: With four providers under CPS, the winner earns about 2.8 at heavy load
    source: Figure 6a
    calibration: true
    series: transactionProfit
    at: { min: 107, max: 150 }
    where: { policy: MADQN, scenario.scheme: cps, scenario.fleets: [40, 40, 40, 40] }
    value: 2.8
    tolerance: 0.28
  - text: The winner earns more under IPS than under CPS
    source: Figure 6a
    metric: transactionProfit
    where: { policy: MADQN }
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
  - text: Under CPS, the winner earns more with two providers than with four
    source: Figure 6a
    metric: transactionProfit
    where: { policy: MADQN, scenario.scheme: cps }
    descending: [{ scenario.fleets: [80, 80] }, { scenario.fleets: [40, 40, 40, 40] }]
  - text: Passenger utility is higher under CPS than under IPS
    source: Figure 6b
    metric: passengerUtility
    where: { policy: MADQN }
    descending: [{ scenario.scheme: cps }, { scenario.scheme: ips }]
  - text: Under CPS, passenger utility is higher with four providers than with two
    source: Figure 6b
    metric: passengerUtility
    where: { policy: MADQN, scenario.scheme: cps }
    descending: [{ scenario.fleets: [40, 40, 40, 40] }, { scenario.fleets: [80, 80] }]
  - text: Under IPS, passenger utility is higher with two providers than with four
    source: Figure 6b
    metric: passengerUtility
    where: { policy: MADQN, scenario.scheme: ips }
    descending: [{ scenario.fleets: [80, 80] }, { scenario.fleets: [40, 40, 40, 40] }]
  - text: Cost efficiency is higher under CPS than under IPS
    source: Figure 6c
    metric: costEfficiency
    where: { policy: MADQN }
    descending: [{ scenario.scheme: cps }, { scenario.scheme: ips }]
  - text: Under CPS, cost efficiency is higher with four providers than with two
    source: Figure 6c
    metric: costEfficiency
    where: { policy: MADQN, scenario.scheme: cps }
    descending: [{ scenario.fleets: [40, 40, 40, 40] }, { scenario.fleets: [80, 80] }]
  - text: Cost efficiency falls as the load rises
    source: Figure 6c
    series: costEfficiency
    where: { policy: MADQN }
    descending: [{ at: { min: 1, max: 53 } }, { at: { min: 54, max: 106 } }, { at: { min: 107, max: 150 } }]
  - text: Social welfare is higher under CPS at light load
    source: Figure 6d
    series: socialWelfare
    at: { min: 1, max: 53 }
    where: { policy: MADQN }
    descending: [{ scenario.scheme: cps }, { scenario.scheme: ips }]
  - text: Social welfare is higher under IPS at medium load
    source: Figure 6d
    series: socialWelfare
    at: { min: 54, max: 106 }
    where: { policy: MADQN }
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
  - text: Social welfare is higher under IPS at heavy load
    source: Figure 6d
    series: socialWelfare
    at: { min: 107, max: 150 }
    where: { policy: MADQN }
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
