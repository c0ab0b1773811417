# Figure 7 of Sun et al. (2024), which does not name its scheme. CPS comes nearer to its profits.
version: 1
name: Profit and fleet size
question: What does a provider gain by taking a larger share of the vehicles?
minutes: 2
market: competition
scenario: { scheme: cps }
policies:
  - { name: Balanced, algorithm: dqn }
  - { name: One in many, algorithm: dqn, rivals: random }
  - { name: Equilibrium, algorithm: nash }
sweep:
  # 160 vehicles, split β : 1.2 : 1.4 : 1.6 for β = 1.0, 1.2, … 1.8.
  scenario.fleets:
    - [31, 37, 43, 49]
    - [36, 36, 41, 47]
    - [40, 34, 40, 46]
    - [44, 33, 39, 44]
    - [48, 32, 37, 43]
seeds: 10
evaluationEpisodes: 100
published:
  policy.variant: published
  policy.episodes: 100
  sweep.scenario.fleets: [[31, 37, 43, 49], [48, 32, 37, 43]]
  seeds: 3
  minutes: 1
claims:
  - text: Among learners, provider 0's profit rises with its fleet
    source: Figure 7a
    metric: profit0
    where: { policy: Balanced }
    rises: scenario.fleets
  - text: Among learners, provider 1's profit falls as provider 0 grows
    source: Figure 7a
    metric: profit1
    where: { policy: Balanced }
    falls: scenario.fleets
  - text: Among learners, provider 2's profit falls as provider 0 grows
    source: Figure 7a
    metric: profit2
    where: { policy: Balanced }
    falls: scenario.fleets
  - text: Among learners, provider 3's profit falls as provider 0 grows
    source: Figure 7a
    metric: profit3
    where: { policy: Balanced }
    falls: scenario.fleets
  - text: Against random rivals, provider 0's profit rises with its fleet
    source: Figure 7b
    metric: profit0
    where: { policy: One in many }
    rises: scenario.fleets
  - text: Against random rivals, provider 1's profit falls as provider 0 grows
    source: Figure 7b
    metric: profit1
    where: { policy: One in many }
    falls: scenario.fleets
  - text: Against random rivals, provider 2's profit falls as provider 0 grows
    source: Figure 7b
    metric: profit2
    where: { policy: One in many }
    falls: scenario.fleets
  - text: Against random rivals, provider 3's profit falls as provider 0 grows
    source: Figure 7b
    metric: profit3
    where: { policy: One in many }
    falls: scenario.fleets
  - text: Provider 0 earns more against random rivals than among learners
    source: Figure 7
    metric: profit0
    descending: [{ policy: One in many }, { policy: Balanced }]
  - text: Among learners, provider 0 earns about 40 with 31 of the 160 vehicles
    source: Figure 7a
    metric: profit0
    where: { policy: Balanced, scenario.fleets: [31, 37, 43, 49] }
    value: 40
    tolerance: 4
  - text: Among learners, provider 0 earns about 65 with 48 of the 160 vehicles
    source: Figure 7a
    metric: profit0
    where: { policy: Balanced, scenario.fleets: [48, 32, 37, 43] }
    value: 65
    tolerance: 6.5
