version: 1
name: Does the model serve today's trips?
question: Does the simulated city serve the trips that it has not seen, and with what fleet, waits and pay?
minutes: 0.1
market: city
policies:
  - { name: Today, algorithm: today }
seeds: 5
evaluationEpisodes: 5
