version: 1
name: What does pooling save?
question: With a fifth fewer vehicles, which pooled discount holds the wait at today's, and what does it save in kilometres?
answer: { metric: vehicleKm, policy: The discount that holds the wait }
minutes: 1
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: Fewer vehicles with no pooling, algorithm: today, scenario: { fleet: 0.8 } }
  - { name: Pooling with no discount, algorithm: hold-wait, parameters: { base: 0, slope: 0 }, scenario: { fleet: 0.8, seats: 3 } }
  - { name: The discount that holds the wait, algorithm: hold-wait, episodes: 2, scenario: { fleet: 0.8, seats: 3 } }
seeds: 3
evaluationEpisodes: 2
