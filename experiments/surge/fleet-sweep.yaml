version: 1
name: Five pricing rules by fleet size
question: Which pricing earns the most as the fleet goes from short to ample?
minutes: 3
market: surge
# This takes effect only with a trip data set, whose own fares then set the scale of money.
scenario: { scaleToFares: true }
policies:
  - { name: MRDP, algorithm: ddpg }
  - { name: Myopic, algorithm: myopic }
  - { name: GREEDY, algorithm: greedy }
  - { name: SDE, algorithm: sde }
  - { name: FIX, algorithm: fixed }
sweep: { scenario.vehicles: [600, 800, 1000, 1200, 1400] }
seeds: 10
evaluationEpisodes: 10
# The paper gives no length of training. These three fleets are those of its figure 9.
published: { policy.variant: published, sweep.scenario.vehicles: [600, 1000, 1400], seeds: 3, minutes: 3 }
claims:
  - text: MRDP earns more than GREEDY at every fleet size
    source: figure 5
    metric: profit
    descending: [{ policy: MRDP }, { policy: GREEDY }]
  - text: MRDP earns more than SDE
    source: figure 5
    metric: profit
    descending: [{ policy: MRDP }, { policy: SDE }]
  - text: MRDP earns more than FIX, the best fixed price
    source: figure 5
    metric: profit
    where: { policy: MRDP }
    relativeTo: { policy: FIX }
    atLeast: 0
  - text: GREEDY earns more than SDE
    source: figure 5
    metric: profit
    descending: [{ policy: GREEDY }, { policy: SDE }]
  - text: GREEDY earns more than FIX
    source: figure 5
    metric: profit
    descending: [{ policy: GREEDY }, { policy: FIX }]
  - text: SDE earns less than FIX when supply is short
    source: figure 5
    metric: profit
    where: { scenario.vehicles: 600 }
    descending: [{ policy: FIX }, { policy: SDE }]
  - text: SDE earns more than FIX when supply is ample
    source: figure 5
    metric: profit
    where: { scenario.vehicles: 1400 }
    descending: [{ policy: SDE }, { policy: FIX }]
  - text: Profit rises with the fleet
    source: figure 5
    metric: profit
    rises: scenario.vehicles
  - text: MRDP and GREEDY serve about as many orders (within 5 %)
    source: figure 6
    metric: servedOrders
    where: { policy: MRDP }
    relativeTo: { policy: GREEDY }
    value: 0
    tolerance: 0.05
  - text: MRDP serves more orders than SDE
    source: figure 6
    metric: servedOrders
    descending: [{ policy: MRDP }, { policy: SDE }]
  - text: MRDP serves more orders than FIX
    source: figure 6
    metric: servedOrders
    descending: [{ policy: MRDP }, { policy: FIX }]
  - text: GREEDY serves more orders than SDE
    source: figure 6
    metric: servedOrders
    descending: [{ policy: GREEDY }, { policy: SDE }]
  - text: GREEDY serves more orders than FIX
    source: figure 6
    metric: servedOrders
    descending: [{ policy: GREEDY }, { policy: FIX }]
  - text: SDE serves more orders than FIX
    source: figure 6
    metric: servedOrders
    descending: [{ policy: SDE }, { policy: FIX }]
  - text: Profit per order falls with the fleet
    source: figure 7
    metric: profitPerOrder
    falls: scenario.vehicles
  - text: FIX earns more per order than MRDP
    source: figure 7
    metric: profitPerOrder
    descending: [{ policy: FIX }, { policy: MRDP }]
  - text: FIX earns more per order than GREEDY
    source: figure 7
    metric: profitPerOrder
    descending: [{ policy: FIX }, { policy: GREEDY }]
  - text: FIX earns more per order than SDE
    source: figure 7
    metric: profitPerOrder
    descending: [{ policy: FIX }, { policy: SDE }]
  - text: MRDP earns more per order than GREEDY
    source: figure 7
    metric: profitPerOrder
    descending: [{ policy: MRDP }, { policy: GREEDY }]
  - text: MRDP prices higher where demand exceeds supply
    source: figure 8
    where: { policy: MRDP }
    descending: [{ metric: priceWhenShort }, { metric: priceWhenAmple }]
  # Figure 9 begins at 13:40. Its curves are the whole city's idle vehicles less its requests.
  - text: With 600 vehicles, the city has fewer idle vehicles than requests
    source: figure 9a
    calibration: true
    series: supplyMinusDemand
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 600 }
    atMost: 0
  - text: With 1,400 vehicles, the city has more idle vehicles than requests
    source: figure 9c
    calibration: true
    series: supplyMinusDemand
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 1400 }
    atLeast: 0
  - text: With 600 vehicles, the city's supply minus demand is closer to zero under MRDP than under GREEDY
    source: figure 9a
    series: cityGap
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 600 }
    descending: [{ policy: GREEDY }, { policy: MRDP }]
  - text: With 600 vehicles, the city's supply minus demand is closer to zero under MRDP than under SDE
    source: figure 9a
    series: cityGap
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 600 }
    descending: [{ policy: SDE }, { policy: MRDP }]
  - text: With 600 vehicles, the city's supply minus demand is closer to zero under MRDP than under FIX
    source: figure 9a
    series: cityGap
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 600 }
    descending: [{ policy: FIX }, { policy: MRDP }]
  - text: With 1,400 vehicles, the city's supply minus demand is closer to zero under MRDP than under GREEDY
    source: figure 9c
    series: cityGap
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 1400 }
    descending: [{ policy: GREEDY }, { policy: MRDP }]
  - text: With 1,400 vehicles, the city's supply minus demand is closer to zero under MRDP than under SDE
    source: figure 9c
    series: cityGap
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 1400 }
    descending: [{ policy: SDE }, { policy: MRDP }]
  - text: With 1,400 vehicles, the city's supply minus demand is closer to zero under MRDP than under FIX
    source: figure 9c
    series: cityGap
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 1400 }
    descending: [{ policy: FIX }, { policy: MRDP }]
  - text: With 1,000 vehicles, the city's supply minus demand is higher under MRDP than under GREEDY
    source: figure 9b
    series: supplyMinusDemand
    at: { min: 40, max: 240 }
    where: { scenario.vehicles: 1000 }
    descending: [{ policy: MRDP }, { policy: GREEDY }]
  - text: With 1,000 vehicles, from 15:00 to 16:30 the city's supply minus demand is closer to zero under GREEDY than under MRDP
    source: figure 9b
    series: cityGap
    at: { min: 120, max: 210 }
    where: { scenario.vehicles: 1000 }
    descending: [{ policy: MRDP }, { policy: GREEDY }]
  - text: Region by region, MRDP keeps supply and demand closer than GREEDY
    source: ours
    metric: imbalance
    descending: [{ policy: GREEDY }, { policy: MRDP }]
  - text: Region by region, MRDP keeps supply and demand closer than SDE
    source: ours
    metric: imbalance
    descending: [{ policy: SDE }, { policy: MRDP }]
  - text: Region by region, MRDP keeps supply and demand closer than FIX
    source: ours
    metric: imbalance
    descending: [{ policy: FIX }, { policy: MRDP }]
  - text: MRDP earns at least 99 % of what Myopic does
    source: ours
    metric: profit
    where: { policy: MRDP }
    relativeTo: { policy: Myopic }
    atLeast: -0.01
