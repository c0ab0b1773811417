version: 1
name: RAC against MAC
question: Does one representative learner serve drivers as well as a learner for each?
minutes: 1
market: subsidy
scenario: { dynamics: agents }
policies:
  - { name: RAC, algorithm: rac }
  - { name: MAC, algorithm: mac }
  - { name: Equilibrium, algorithm: equilibrium }
sweep: { scenario.drivers: [1, 10, 50, 100] }
seeds: 5
evaluationEpisodes: 100
published: { policy.variant: published, policy.episodes: 500, seeds: 8, minutes: 4 }
claims:
  - text: With one driver, MAC earns more than RAC
    source: figure 5a
    metric: driverIncome
    where: { scenario.drivers: 1 }
    descending: [{ policy: MAC }, { policy: RAC }]
  - text: With 10 drivers, RAC earns more than MAC
    source: figure 5b
    metric: driverIncome
    where: { scenario.drivers: 10 }
    descending: [{ policy: RAC }, { policy: MAC }]
  - text: With 50 drivers, RAC earns more than MAC
    source: figure 5c
    metric: driverIncome
    where: { scenario.drivers: 50 }
    descending: [{ policy: RAC }, { policy: MAC }]
  - text: With 100 drivers, RAC earns more than MAC
    source: figure 5d
    metric: driverIncome
    where: { scenario.drivers: 100 }
    descending: [{ policy: RAC }, { policy: MAC }]
