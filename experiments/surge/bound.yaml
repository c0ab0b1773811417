version: 1
name: How far from the best prices
question: How much of the profit that perfect foresight allows do the policies earn?
answer: { metric: profit, policy: MRDP, against: FIX }
minutes: 1
market: surge
scenario: { vehicles: 600 }
policies:
  - { name: MRDP, algorithm: ddpg }
  - { name: Myopic, algorithm: myopic }
  - { name: FIX, algorithm: fixed }
  - { name: Upper bound, algorithm: bound }
seeds: 3
evaluationEpisodes: 3
