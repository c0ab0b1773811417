version: 1
name: Which pooled discount holds the wait?
question: Which pooled discount holds the wait at today's, and what does it save in kilometres?
answer: { metric: vehicleKm, policy: The discount that holds the wait }
minutes: 1
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: Pooling with no discount, algorithm: hold-wait, parameters: { base: 0, slope: 0 }, scenario: { seats: 3 } }
  - { name: The discount that holds the wait, algorithm: hold-wait, episodes: 3, scenario: { seats: 3 } }
seeds: 3
evaluationEpisodes: 5
