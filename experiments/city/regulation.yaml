version: 1
name: What do a fee, a cap and a minimum pay do?
question: What do a fee, a fleet cap and a minimum pay each do?
answer: { metric: welfare }
minutes: 0.2
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: A fee of 15 % of the mean fare, algorithm: today, scenario: { regulation: { fee: 0.15 } } }
  - { name: A cap at 85 % of the fleet, algorithm: today, scenario: { regulation: { fleetCap: 0.85 } } }
  - { name: A minimum pay 15 % above today's, algorithm: today, scenario: { regulation: { minimumPay: 1.15 } } }
seeds: 5
evaluationEpisodes: 5
