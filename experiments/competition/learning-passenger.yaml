# Section IV-B of Sun et al. (2024). The paper shows no figure for it, so the bounds of 5 % are ours.
version: 1
name: A passenger who learns too
question: Do providers and a passenger who all learn still reach the equilibrium?
minutes: 0.5
market: competition
scenario: { passenger: dqn }
policies:
  - { name: MADQN, algorithm: dqn }
sweep: { scenario.scheme: [ips, cps] }
seeds: 3
evaluationEpisodes: 100
published: { policy.variant: published, policy.episodes: 100, minutes: 1 }
claims:
  - text: A learning passenger finds its optimal demand, taken as a regret of at most 5 %
    source: Section IV-B
    metric: passengerRegret
    atMost: 0.05
  - text: Providers that face a learning passenger find their equilibrium prices, taken as a regret of at most 5 %
    source: Section IV-B
    metric: regret
    atMost: 0.05
