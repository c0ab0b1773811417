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
claims:
  - text: MRDP earns more than GREEDY at every fleet size
    metric: profit
    descending: [{ policy: MRDP }, { policy: GREEDY }]
  - text: GREEDY earns more than SDE
    metric: profit
    descending: [{ policy: GREEDY }, { policy: SDE }]
  - text: GREEDY earns more than FIX
    metric: profit
    descending: [{ policy: GREEDY }, { policy: FIX }]
  - text: SDE earns less than FIX when supply is short
    metric: profit
    where: { scenario.vehicles: 600 }
    descending: [{ policy: FIX }, { policy: SDE }]
  - text: SDE earns more than FIX when supply is ample
    metric: profit
    where: { scenario.vehicles: 1400 }
    descending: [{ policy: SDE }, { policy: FIX }]
  - text: Profit rises with the fleet
    metric: profit
    rises: scenario.vehicles
  - text: Profit per order falls with the fleet
    metric: profitPerOrder
    falls: scenario.vehicles
  - text: MRDP and GREEDY serve about as many orders (within 5 %)
    metric: servedOrders
    where: { policy: MRDP }
    relativeTo: { policy: GREEDY }
    value: 0
    tolerance: 0.05
  - text: GREEDY serves more orders than SDE
    metric: servedOrders
    descending: [{ policy: GREEDY }, { policy: SDE }]
  - text: GREEDY serves more orders than FIX
    metric: servedOrders
    descending: [{ policy: GREEDY }, { policy: FIX }]
  - text: FIX earns more per order than MRDP
    metric: profitPerOrder
    descending: [{ policy: FIX }, { policy: MRDP }]
  - text: FIX earns more per order than GREEDY
    metric: profitPerOrder
    descending: [{ policy: FIX }, { policy: GREEDY }]
  - text: FIX earns more per order than SDE
    metric: profitPerOrder
    descending: [{ policy: FIX }, { policy: SDE }]
  - text: MRDP prices higher where demand exceeds supply
    where: { policy: MRDP }
    descending: [{ metric: priceWhenShort }, { metric: priceWhenAmple }]
  - text: MRDP keeps supply and demand closer than GREEDY
    metric: imbalance
    descending: [{ policy: GREEDY }, { policy: MRDP }]
  - text: MRDP keeps supply and demand closer than SDE
    metric: imbalance
    descending: [{ policy: SDE }, { policy: MRDP }]
  - text: MRDP keeps supply and demand closer than FIX
    metric: imbalance
    descending: [{ policy: FIX }, { policy: MRDP }]
  - text: MRDP earns more than the best fixed price
    source: ours
    metric: profit
    where: { policy: MRDP }
    relativeTo: { policy: FIX }
    atLeast: 0
  - text: MRDP earns at least 99 % of what Myopic does
    source: ours
    metric: profit
    where: { policy: MRDP }
    relativeTo: { policy: Myopic }
    atLeast: -0.01
