version: 1
name: Drivers who wait for a subsidy
question: Do drivers put off their rides when they know that a subsidy is coming, and does the rest of the day gain?
minutes: 0.1
market: subsidy
scenario: { subsidyRate: 8, serviceWeight: 40000 }
# A learner's plan differs from seed to seed, so this takes the plan of the paper's figure 6, and drivers who answer it exactly.
policies:
  - { name: No subsidy, algorithm: equilibrium }
  - name: Subsidy
    algorithm: equilibrium
    plan: [{ zones: [4], first: 9, last: 12 }, { zones: [4], first: 16, last: 19 }]
seeds: 2
claims:
  - text: Before zone 4 is subsidised, fewer passengers are served in periods 7 and 8
    source: figure 6
    series: servedRides
    at: { min: 7, max: 8 }
    descending: [{ policy: No subsidy }, { policy: Subsidy }]
  - text: While zone 4 is subsidised in periods 9 to 12, more passengers are served
    source: figure 6
    series: servedRides
    at: { min: 9, max: 12 }
    descending: [{ policy: Subsidy }, { policy: No subsidy }]
  - text: Between the two subsidies of zone 4, fewer passengers are served in period 13
    source: figure 6
    series: servedRides
    at: 13
    descending: [{ policy: No subsidy }, { policy: Subsidy }]
  - text: While zone 4 is subsidised in periods 16 to 19, more passengers are served
    source: figure 6
    series: servedRides
    at: { min: 16, max: 19 }
    descending: [{ policy: Subsidy }, { policy: No subsidy }]
  - text: When the subsidy begins in period 9, more drivers are idle in the zones next to zone 4
    source: figure 7
    map: idleDrivers
    places: [1, 5]
    at: 9
    descending: [{ policy: Subsidy }, { policy: No subsidy }]
  - text: With the subsidies of zone 4, fewer drivers are idle in zone 7 in period 23
    source: figure 7
    map: idleDrivers
    places: [7]
    at: 23
    descending: [{ policy: No subsidy }, { policy: Subsidy }]
