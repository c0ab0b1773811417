version: 1
name: The time of an epoch
question: How does the time that RAC and MAC take to train grow with the number of drivers?
minutes: 0.3
market: subsidy
scenario: { dynamics: agents }
policies:
  - { name: RAC, algorithm: rac, episodes: 50 }
  - { name: MAC, algorithm: mac, episodes: 50 }
sweep: { scenario.drivers: [1, 10, 50, 100] }
seeds: 5
evaluationEpisodes: 1
published: { policy.variant: published }
# These are times by the clock, so run the study on an idle machine.
claims:
  - text: With one driver, an epoch of RAC takes longer than one of MAC
    source: table 1
    time: training
    where: { scenario.drivers: 1 }
    descending: [{ policy: RAC }, { policy: MAC }]
  - text: With 50 drivers, an epoch of MAC takes longer than one of RAC
    source: table 1
    time: training
    where: { scenario.drivers: 50 }
    descending: [{ policy: MAC }, { policy: RAC }]
  - text: With 100 drivers, an epoch of MAC takes longer than one of RAC
    source: table 1
    time: training
    where: { scenario.drivers: 100 }
    descending: [{ policy: MAC }, { policy: RAC }]
  - text: An epoch of MAC takes longer the more drivers there are
    source: table 1
    time: training
    where: { policy: MAC }
    rises: scenario.drivers
