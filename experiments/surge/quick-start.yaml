version: 1
name: Learned prices against simple rules
question: When vehicles are short, how much does pricing each region each minute earn?
answer: { metric: profit, against: FIX }
minutes: 0.25
market: surge
scenario: { vehicles: 600 }
policies:
  - { name: MRDP, algorithm: ddpg }
  - { name: Myopic, algorithm: myopic }
  - { name: FIX, algorithm: fixed }
seeds: 4
claims:
  - text: MRDP earns more than the best fixed price
    source: figure 5
    repeats: true
    metric: profit
    descending: [{ policy: MRDP }, { policy: FIX }]
