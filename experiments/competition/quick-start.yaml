version: 1
name: IPS against CPS
question: What does competition do to fares?
answer: { metric: price, along: scenario.scheme }
minutes: 0.25
market: competition
scenario: { fleets: [80, 80, 80] }
policies:
  - { name: MADQN, algorithm: dqn }
  - { name: Equilibrium, algorithm: nash }
sweep: { scenario.scheme: [ips, cps] }
seeds: 5
published: { policy.variant: published, policy.episodes: 200, seeds: 3, evaluationEpisodes: 100, minutes: 1.5 }
claims:
  - text: Competition lowers the price
    source: Figure 3c and 3d
    repeats: true
    metric: price
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
  - text: Passengers gain from competition
    source: Figure 6b
    repeats: true
    metric: passengerUtility
    descending: [{ scenario.scheme: cps }, { scenario.scheme: ips }]
  - text: Providers lose by competition
    source: Figure 3a and 3b
    repeats: true
    metric: providerUtility
    descending: [{ scenario.scheme: ips }, { scenario.scheme: cps }]
