version: 1
name: Twenty shuttles, unknown future
question: Can tariffs hold the wait of an overloaded fleet when nobody knows the next request?
minutes: 1
market: pooling
# Sized for Manhattan's trips, on which accepting everyone overloads the fleet. Synthetic trips are longer, and overload it more.
scenario: { information: online, vehicles: 20, requests: 500, initialRequests: 20, intervalMinutes: 0.12, areaMiles: 2.5, targetWait: 8 }
policies:
  - { name: Lookahead, algorithm: lookahead }
  - { name: Value network, algorithm: value-network }
  - { name: Fixed tariff, algorithm: fixed, episodes: 5 }
  - { name: Accept all, algorithm: accept-all }
seeds: 10
evaluationEpisodes: 10
claims:
  - text: Lookahead holds the wait closer than the best fixed tariff, and that closer than accepting everyone
    source: ours
    metric: waitDeviation
    descending: [{ policy: Accept all }, { policy: Fixed tariff }, { policy: Lookahead }]
  - text: The value network holds the wait closer than the best fixed tariff, and that closer than accepting everyone
    source: ours
    metric: waitDeviation
    descending: [{ policy: Accept all }, { policy: Fixed tariff }, { policy: Value network }]
