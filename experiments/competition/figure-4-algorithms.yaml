# Figure 4 of Sun et al. (2024). A value read off the paper's charts gets a tolerance of 10 %, or of 5 vehicles.
version: 1
name: Four algorithms against random rivals
question: Which way of pricing earns the most against rivals that price at random?
minutes: 0.25
market: competition
scenario: { scheme: ips, fleets: [75, 75, 75] }
policies:
  - { name: MADQN, algorithm: dqn, rivals: random }
  - { name: Q-learning, algorithm: q-learning, rivals: random }
  - { name: Premium, algorithm: premium, rivals: random }
  - { name: Undercut, algorithm: undercut, rivals: random }
  - { name: Equilibrium, algorithm: nash, rivals: random }
seeds: 10
evaluationEpisodes: 100
claims:
  - text: MADQN earns more than 400
    source: Figure 4a
    metric: profit
    where: { policy: MADQN }
    atLeast: 400
  - text: Q-learning earns about 389
    source: Figure 4a
    metric: profit
    where: { policy: Q-learning }
    value: 389
    tolerance: 38.9
  - text: Premium earns about 320
    source: Figure 4a
    metric: profit
    where: { policy: Premium }
    value: 320
    tolerance: 32
  - text: Undercut earns about 150
    source: Figure 4a
    metric: profit
    where: { policy: Undercut }
    value: 150
    tolerance: 15
  - text: MADQN earns more than Q-learning
    source: Figure 4a
    metric: profit
    descending: [{ policy: MADQN }, { policy: Q-learning }]
  - text: Q-learning earns more than premium
    source: Figure 4a
    metric: profit
    descending: [{ policy: Q-learning }, { policy: Premium }]
  - text: Premium earns more than undercut
    source: Figure 4a
    metric: profit
    descending: [{ policy: Premium }, { policy: Undercut }]
  - text: MADQN has about 4 idle vehicles at request 140
    source: Figure 4b
    series: idle0
    at: 140
    where: { policy: MADQN }
    value: 4
    tolerance: 5
  - text: Q-learning has about 18 idle vehicles at request 140
    source: Figure 4b
    series: idle0
    at: 140
    where: { policy: Q-learning }
    value: 18
    tolerance: 5
  - text: Premium has about 25 idle vehicles at request 140
    source: Figure 4b
    series: idle0
    at: 140
    where: { policy: Premium }
    value: 25
    tolerance: 5
  - text: Undercut has about 50 idle vehicles at request 140
    source: Figure 4b
    series: idle0
    at: 140
    where: { policy: Undercut }
    value: 50
    tolerance: 5
