version: 1
name: Choosing a target wait
question: What do riders and revenue come to at each waiting time that a shuttle might promise?
answer: { metric: revenue, policy: Exact, along: scenario.targetWait }
minutes: 0.1
market: pooling
policies:
  - { name: Exact, algorithm: exact-dp }
  - { name: Accept all, algorithm: accept-all }
sweep: { scenario.targetWait: [4, 5, 6, 7, 8] }
seeds: 5
claims:
  - text: Tariffs hold the wait closer to a target of 5 minutes than accepting everyone does
    source: Figure 4
    calibration: true
    repeats: true
    metric: waitDeviation
    where: { scenario.targetWait: 5 }
    descending: [{ policy: Accept all }, { policy: Exact }]
