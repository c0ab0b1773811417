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
published: { policy.variant: published, sweep.scenario.subsidyRate: [0, 6, 8], seeds: 10, minutes: 6 }
claims:
  - text: A platform that values only revenue pays almost no subsidy (under 1 % of the published revenue)
    source: table 2e
    metric: subsidies
    where: { scenario.serviceWeight: 0 }
    atMost: 32
  - text: The revenue of a platform that values only revenue does not depend on the rate (within 2 %)
    source: table 2c
    metric: netRevenue
    where: { scenario.serviceWeight: 0, scenario.subsidyRate: 8 }
    relativeTo: { scenario.subsidyRate: 0 }
    value: 0
    tolerance: 0.02
  - text: At a weight of 20,000, a rate of 6 beats no subsidy
    source: table 2a
    metric: objective
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 0 }]
  - text: At a weight of 20,000, a rate of 6 beats a rate of 8
    source: table 2a
    metric: objective
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 8 }]
  - text: At a weight of 40,000, the objective rises with the rate
    source: table 2a
    metric: objective
    where: { scenario.serviceWeight: 40000 }
    rises: scenario.subsidyRate
  - text: At a weight of 40,000 and a rate of 8, drivers earn 6.7 % more than with neither
    source: table 2b
    metric: driverIncome
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    relativeTo: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0.067
    tolerance: 0.03
  - text: At a weight of 40,000 and a rate of 8, the service rate is 7.6 % higher than with neither
    source: table 2d
    metric: serviceRate
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    relativeTo: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0.076
    tolerance: 0.03
  - text: At a weight of 20,000, a rate of 6 serves more passengers than no subsidy
    source: table 2d
    metric: serviceRate
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 0 }]
  - text: At a weight of 20,000, drivers earn more at a rate of 6 than with no subsidy
    source: table 2b
    metric: driverIncome
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 0 }]
  - text: At a weight of 20,000, the platform pays less in all at a rate of 8 than at 6
    source: table 2e
    metric: subsidies
    where: { scenario.serviceWeight: 20000 }
    descending: [{ scenario.subsidyRate: 6 }, { scenario.subsidyRate: 8 }]
  - text: At a weight of 40,000, the service rate rises with the rate
    source: table 2d
    metric: serviceRate
    where: { scenario.serviceWeight: 40000 }
    rises: scenario.subsidyRate
  - text: At a weight of 40,000, net revenue falls with the rate
    source: table 2c
    metric: netRevenue
    where: { scenario.serviceWeight: 40000 }
    falls: scenario.subsidyRate
  - text: At a weight of 40,000, the subsidies paid rise with the rate
    source: table 2e
    metric: subsidies
    where: { scenario.serviceWeight: 40000 }
    rises: scenario.subsidyRate
  - text: At a weight of 40,000 and a rate of 8, a ride gets about 1.29 in subsidies
    source: table 2f
    metric: subsidyPerOrder
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    value: 1.29
    tolerance: 0.4
  - text: At a weight of 40,000, drivers spend longer delivering at a rate of 8 than with no subsidy
    source: table 2g
    metric: deliveryPerDriver
    where: { scenario.serviceWeight: 40000 }
    descending: [{ scenario.subsidyRate: 8 }, { scenario.subsidyRate: 0 }]
  - text: At a weight of 40,000, drivers spend longer on pickups at a rate of 8 than with no subsidy
    source: table 2g
    metric: pickupPerDriver
    where: { scenario.serviceWeight: 40000 }
    descending: [{ scenario.subsidyRate: 8 }, { scenario.subsidyRate: 0 }]
  - text: At a weight of 40,000 and a rate of 8, periods 1 to 15 serve as many passengers as with neither (within 3 %)
    source: figure 6
    series: servedRides
    at: { min: 1, max: 15 }
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    relativeTo: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0
    tolerance: 0.03
  - text: At a weight of 40,000 and a rate of 8, the periods after 15 serve 14 % more passengers than with neither
    source: figure 6
    series: servedRides
    at: { min: 16, max: 40 }
    where: { scenario.serviceWeight: 40000, scenario.subsidyRate: 8 }
    relativeTo: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0.144
    tolerance: 0.05
  # The town is rebuilt from the paper's text and from these totals.
  - text: With no subsidy, about 51.5 % of passengers are served
    source: table 2d
    calibration: true
    metric: serviceRate
    where: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 0.515
    tolerance: 0.05
  - text: With no subsidy, a driver delivers for about 15.9 periods, which makes the income of 127.6 and the revenue of 3,189
    source: tables 2b, 2c and 2g
    calibration: true
    metric: deliveryPerDriver
    where: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 15.9
    tolerance: 1.6
  - text: With no subsidy, a driver spends about 3 periods on pickups
    source: table 2g
    calibration: true
    metric: pickupPerDriver
    where: { scenario.serviceWeight: 0, scenario.subsidyRate: 0 }
    value: 3
    tolerance: 0.3
