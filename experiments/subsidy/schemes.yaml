version: 1
name: Five schemes at equal budgets
question: At the same budget, which scheme serves the most passengers, when planned and when learned?
minutes: 2
market: subsidy
# The service weight is so high that the budget, not the platform's appetite, limits the spending.
scenario: { town: airport, settleAtEnd: true, subsidyRate: 8, serviceWeight: 200000 }
policies:
  - { name: Planner, algorithm: planner }
  - { name: RAC, algorithm: rac }
sweep:
  scenario.scheme: [uniform, surge, distance, origin-destination, performance]
  scenario.budget: [0, 500, 1500, 3000]
seeds: 5
# The paper studies the uniform scheme alone.
published: { policy.variant: published, sweep.scenario.scheme: [uniform], sweep.scenario.budget: [0, 3000], seeds: 3, minutes: 0.5 }
# The town, the budget and the planner are ours, so none of these is the paper's.
claims:
  - text: A planned uniform subsidy serves more passengers the larger its budget
    source: ours
    metric: serviceRate
    where: { policy: Planner, scenario.scheme: uniform }
    rises: scenario.budget
  - text: A learned uniform subsidy serves more passengers than none
    source: ours
    metric: serviceRate
    where: { policy: RAC, scenario.scheme: uniform }
    descending: [{ scenario.budget: 3000 }, { scenario.budget: 0 }]
  - text: Drivers gain from a planned uniform subsidy
    source: ours
    metric: driverIncome
    where: { policy: Planner, scenario.scheme: uniform }
    descending: [{ scenario.budget: 3000 }, { scenario.budget: 0 }]
  - text: The platform pays for it out of its revenue
    source: ours
    metric: netRevenue
    where: { policy: Planner, scenario.scheme: uniform }
    descending: [{ scenario.budget: 0 }, { scenario.budget: 3000 }]
