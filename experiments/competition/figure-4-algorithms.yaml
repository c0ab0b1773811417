# Figure 4 of Sun et al. (2024). A value read off the paper's charts gets a tolerance of 10 %, or of 5 vehicles.
# The paper calls requests 120 and 140 heavy load, so here that is the last third of an episode.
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
# Q-learning keeps the 700 episodes of the paper.
published: { policy.variant: published, policies.0.episodes: 100, seeds: 5, minutes: 0.5 }
claims:
  - text: MADQN earns more than 400 against random rivals
    source: Figure 4a
    metric: profit
    where: { policy: MADQN }
    atLeast: 400
  - text: Q-learning earns about 389 against random rivals
    source: Figure 4a
    metric: profit
    where: { policy: Q-learning }
    value: 389
    tolerance: 38.9
  - text: Premium earns about 320 against random rivals
    source: Figure 4a
    metric: profit
    where: { policy: Premium }
    value: 320
    tolerance: 32
  - text: Undercut earns about 150 against random rivals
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
  - text: MADQN wins more requests than Q-learning
    source: Figure 4b
    metric: marketShare
    descending: [{ policy: MADQN }, { policy: Q-learning }]
  - text: Premium wins more requests than undercut
    source: Figure 4b
    metric: marketShare
    descending: [{ policy: Premium }, { policy: Undercut }]
  - text: Under each way of pricing, its passengers' utility falls as the load rises
    source: Figure 4c
    calibration: true
    series: ownPassengerUtility
    descending: [{ at: { min: 1, max: 50 } }, { at: { min: 101, max: 150 } }]
  - text: The utility of MADQN's passengers lies below that of undercut's and above that of premium's
    source: Figure 4c
    metric: ownPassengerUtility
    descending: [{ policy: Undercut }, { policy: MADQN }, { policy: Premium }]
  - text: The utility of Q-learning's passengers lies below that of undercut's and above that of premium's
    source: Figure 4c
    metric: ownPassengerUtility
    descending: [{ policy: Undercut }, { policy: Q-learning }, { policy: Premium }]
  - text: At heavy load, premium's passengers are worse off than MADQN's
    source: Figure 4c
    series: ownPassengerUtility
    at: { min: 101, max: 150 }
    descending: [{ policy: MADQN }, { policy: Premium }]
  - text: At heavy load, social welfare per ride is highest under premium, then MADQN, then undercut
    source: Figure 4d
    series: ownSocialWelfare
    at: { min: 101, max: 150 }
    descending: [{ policy: Premium }, { policy: MADQN }, { policy: Undercut }]
  - text: At heavy load, social welfare per ride is higher under MADQN than under Q-learning
    source: Figure 4d
    series: ownSocialWelfare
    at: { min: 101, max: 150 }
    descending: [{ policy: MADQN }, { policy: Q-learning }]
  - text: At light and medium load, social welfare per ride differs little between premium and undercut, taken as at most 10 %
    source: Figure 4d
    series: ownSocialWelfare
    at: { min: 1, max: 100 }
    where: { policy: Premium }
    relativeTo: { policy: Undercut }
    value: 0
    tolerance: 0.1
