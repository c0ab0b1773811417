version: 1
name: What does competition do to fares?
question: What does competition do to fares, with ample and with scarce vehicles?
answer: { metric: fareRatio, policy: Three platforms that compete }
minutes: 0.1
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: Three platforms that compete, algorithm: today, scenario: { platforms: [1, 1, 1], scheme: cps } }
  - { name: Three that each price as if alone, algorithm: today, scenario: { platforms: [1, 1, 1], scheme: ips } }
sweep: { scenario.fleet: [1, 0.7] }
seeds: 3
evaluationEpisodes: 5
