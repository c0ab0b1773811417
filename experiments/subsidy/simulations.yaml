version: 1
name: One simulation an epoch, or ten
question: How much does a learner gain from ten times the experience in each epoch, with few drivers and with many?
minutes: 0.5
market: subsidy
scenario: { dynamics: agents }
policies:
  - { name: "1-RAC, 1 driver", algorithm: rac, episodes: 500, simulationsPerEpoch: 1, scenario: { drivers: 1 } }
  - { name: "10-RAC, 1 driver", algorithm: rac, episodes: 500, simulationsPerEpoch: 10, scenario: { drivers: 1 } }
  - { name: "1-MAC, 1 driver", algorithm: mac, episodes: 500, simulationsPerEpoch: 1, scenario: { drivers: 1 } }
  - { name: "10-MAC, 1 driver", algorithm: mac, episodes: 500, simulationsPerEpoch: 10, scenario: { drivers: 1 } }
  - { name: "1-RAC, 10 drivers", algorithm: rac, episodes: 500, simulationsPerEpoch: 1, scenario: { drivers: 10 } }
  - { name: "10-RAC, 10 drivers", algorithm: rac, episodes: 500, simulationsPerEpoch: 10, scenario: { drivers: 10 } }
  - { name: "1-RAC, 100 drivers", algorithm: rac, episodes: 500, simulationsPerEpoch: 1, scenario: { drivers: 100 } }
  - { name: "10-RAC, 100 drivers", algorithm: rac, episodes: 500, simulationsPerEpoch: 10, scenario: { drivers: 100 } }
  - { name: "1-MAC, 100 drivers", algorithm: mac, episodes: 500, simulationsPerEpoch: 1, scenario: { drivers: 100 } }
  - { name: "Untrained, 100 drivers", algorithm: random, scenario: { drivers: 100 } }
seeds: 3
evaluationEpisodes: 100
published: { policy.variant: published, minutes: 1.5 }
claims:
  - text: With one driver, RAC earns more from 10 simulations an epoch than from 1
    source: figure 5a
    metric: driverIncome
    descending: [{ policy: "10-RAC, 1 driver" }, { policy: "1-RAC, 1 driver" }]
  - text: With one driver, MAC earns more from 10 simulations an epoch than from 1
    source: figure 5a
    metric: driverIncome
    descending: [{ policy: "10-MAC, 1 driver" }, { policy: "1-MAC, 1 driver" }]
  - text: With 10 drivers, RAC earns nearly as much from 1 simulation an epoch as from 10 (at least 95 %)
    source: figure 5b
    metric: driverIncome
    where: { policy: "1-RAC, 10 drivers" }
    relativeTo: { policy: "10-RAC, 10 drivers" }
    atLeast: -0.05
  - text: With 100 drivers, RAC gains next to nothing from 10 simulations an epoch (within 2 %)
    source: figure 5d
    metric: driverIncome
    where: { policy: "10-RAC, 100 drivers" }
    relativeTo: { policy: "1-RAC, 100 drivers" }
    value: 0
    tolerance: 0.02
  - text: With 100 drivers and 1 simulation an epoch, MAC never improves on the random moves that it starts from (by more than 3 %)
    source: figure 5d
    metric: driverIncome
    where: { policy: "1-MAC, 100 drivers" }
    relativeTo: { policy: "Untrained, 100 drivers" }
    atMost: 0.03
