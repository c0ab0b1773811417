version: 1
name: What do robotaxis do to waits and pay?
question: What do robotaxis and a dynamic commission do to riders' waits and drivers' pay?
answer: { metric: waitMinutes }
minutes: 0.7
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: A dynamic commission, algorithm: dynamic-commission }
  - { name: 30 % robotaxis, algorithm: today, scenario: { autonomousShare: 0.3 } }
  - { name: Robotaxis sent where short, algorithm: rebalance, objective: -waitMinutes, episodes: 4, scenario: { autonomousShare: 0.3 } }
  - { name: Robotaxis and a dynamic commission, algorithm: dynamic-commission, scenario: { autonomousShare: 0.3 } }
seeds: 3
evaluationEpisodes: 5
