version: 1
name: What does competition do to fares?
question: If three platforms share the fleet, how much does competing hold down their fares?
# Against today, the change would mix competition with the splitting of the fleet.
answer: { metric: fareRatio, policy: Three platforms that compete, against: Three that each price as if alone }
minutes: 0.1
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: Three platforms that compete, algorithm: today, scenario: { platforms: [1, 1, 1], scheme: cps } }
  - { name: Three that each price as if alone, algorithm: today, scenario: { platforms: [1, 1, 1], scheme: ips } }
sweep: { scenario.fleet: [1, 0.7] }
seeds: 3
evaluationEpisodes: 5
