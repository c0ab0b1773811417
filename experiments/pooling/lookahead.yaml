version: 1
name: How far to look ahead
question: How many requests must the tariff plan over to come close to the exact solution?
minutes: 0.25
market: pooling
policies:
  - { name: Lookahead, algorithm: lookahead }
  - { name: Exact, algorithm: exact-dp }
sweep: { policy.steps: [0, 1, 2, 3, 4, 5, 6, 7, 8] }
seeds: 10
claims:
  - text: One step of lookahead is already close to all eight, which is exact (within 5 %)
    source: Figure 6
    metric: waitDeviation
    where: { policy.steps: 1 }
    relativeTo: { policy.steps: 8 }
    atMost: 0.05
  - text: The deviation falls as the lookahead grows
    source: Section 4
    metric: waitDeviation
    where: { policy: Lookahead }
    falls: policy.steps
