version: 1
name: Five subsidy schemes, planned
question: Which scheme buys the most service for the money, and who gains?
answer: { metric: serviceRate, along: scenario.budget }
minutes: 0.25
market: subsidy
# The service weight is so high that the budget, not the platform's appetite, limits the spending.
scenario: { town: airport, settleAtEnd: true, subsidyRate: 8, serviceWeight: 200000 }
policies:
  - { name: Planner, algorithm: planner, episodes: 25 }
sweep:
  scenario.scheme: [uniform, surge, distance, origin-destination, performance]
  scenario.budget: [0, 500, 1500, 3000]
seeds: 3
