version: 1
name: Service weight by subsidy rate
question: How much must a platform value service before subsidies pay, and at what rate?
minutes: 2
market: subsidy
policies:
  - { name: RAC, algorithm: rac }
sweep:
  scenario.serviceWeight: [0, 20000, 40000]
  scenario.subsidyRate: [0, 2, 4, 6, 8]
seeds: 5
claims:
  - text: A platform that values only revenue pays almost no subsidy (under 1 % of the published revenue)
    source: section 5.3
    metric: subsidies
    where: { scenario.serviceWeight: 0 }
    atMost: 32
  - text: Its revenue does not depend on the rate (within 2 %)
    source: section 5.3
    metric: netRevenue
    where: { scenario.serviceWeight: 0, scenario.subsidyRate: 8 }
    relativeTo: { scenario.subsidyRate: 0 }
    value: 0
    tolerance: 0.02
  - text: At a weight of 20,000, a rate of 6 beats no subsidy
    source: section 5.3
    metric: objective
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 0 }]
  - text: At a weight of 20,000, a rate of 6 beats a rate of 8
    source: section 5.3
    metric: objective
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 8 }]
  - text: At a weight of 40,000, the objective rises with the rate
    source: section 5.3
    metric: objective
    where: { scenario.serviceWeight: 40000 }
    rises: scenario.subsidyRate
  - text: At a weight of 40,000 and a rate of 8, drivers earn 6.7 % more than with neither
    source: section 5.3
    metric: driverIncome
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    relativeTo: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0.067
    tolerance: 0.03
  - text: At a weight of 40,000 and a rate of 8, the service rate is 7.6 % higher than with neither
    source: section 5.3
    metric: serviceRate
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    relativeTo: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0.076
    tolerance: 0.03
