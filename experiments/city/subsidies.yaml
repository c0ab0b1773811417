version: 1
name: Which subsidy buys the most rides?
question: Which subsidy scheme buys the most rides for 3 % of today's fares, when vehicles are scarce?
answer: { metric: served }
minutes: 0.3
market: city
scenario: { fleet: 0.7, budget: 0.03 }
policies:
  - { name: Today, algorithm: today }
  - { name: A subsidy by each zone's shortage, algorithm: subsidy, scenario: { subsidyScheme: surge } }
  - { name: A flat subsidy where short, algorithm: subsidy, scenario: { subsidyScheme: uniform } }
  - { name: A subsidy by distance, algorithm: subsidy, scenario: { subsidyScheme: distance } }
  - { name: A subsidy by destination, algorithm: subsidy, scenario: { subsidyScheme: origin-destination } }
  - { name: A subsidy only for drivers who moved there, algorithm: subsidy, scenario: { subsidyScheme: performance } }
seeds: 5
evaluationEpisodes: 5
