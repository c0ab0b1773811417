version: 1
name: Who gains from surge pricing?
question: Who gains from surge pricing, against the best flat price?
answer: { metric: welfare, policy: Surge, against: The best flat price }
minutes: 1
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: The best flat price, algorithm: flat, parameters: { multiple: { min: 0.5, max: 1.5 } }, objective: welfare, episodes: 6 }
  - { name: Surge, algorithm: surge, parameters: { base: { min: 0.5, max: 1.5 } }, objective: welfare, episodes: 12 }
seeds: 3
evaluationEpisodes: 5
claims:
  - text: Against a uniform price, surge raises welfare
    source: Castillo (2019), "Who Benefits from Surge Pricing?", by 3.5 % of gross revenue
    metric: welfare
    descending: [{ policy: Surge }, { policy: The best flat price }]
  - text: Riders gain from surge
    source: Castillo (2019), by 7.0 % of gross revenue
    metric: riderSurplus
    descending: [{ policy: Surge }, { policy: The best flat price }]
  - text: Drivers lose from surge
    source: Castillo (2019), by 2.0 % of gross revenue
    metric: driverSurplus
    descending: [{ policy: The best flat price }, { policy: Surge }]
  - text: The platform loses from surge
    source: Castillo (2019), by 1.4 % of gross revenue
    metric: platformProfit
    descending: [{ policy: The best flat price }, { policy: Surge }]
