version: 1
name: Targets of 4, 5 and 6 minutes, and a switch
question: Can tariffs hold a shuttle's waiting time on a target, even one that changes?
minutes: 0.25
market: pooling
policies:
  - { name: Exact, algorithm: exact-dp }
  - { name: Fixed tariff, algorithm: fixed }
  - { name: Accept all, algorithm: accept-all }
sweep: { scenario.targetWait: [4, 5, 6, [{ minute: 0, value: 4 }, { minute: 20, value: 6 }]] }
seeds: 10
claims:
  - text: For each target and for the switch, exact DP holds the wait closer than accepting everyone
    metric: waitDeviation
    descending: [{ policy: Accept all }, { policy: Exact }]
  - text: Mean acceptance rises with the target
    metric: acceptanceRate
    where: { policy: Exact }
    descending: [{ scenario.targetWait: 6 }, { scenario.targetWait: 5 }, { scenario.targetWait: 4 }]
  - text: Exact DP holds the wait closer than the best fixed tariff
    source: ours
    metric: waitDeviation
    descending: [{ policy: Fixed tariff }, { policy: Exact }]
