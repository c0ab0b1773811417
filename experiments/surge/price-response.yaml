version: 1
name: How riders answer a price
question: What share of riders accept each price, and which price brings in the most when every order can be served?
minutes: 0.1
market: surge
# Neither acceptance nor price times acceptance depends on the fleet.
scenario: { vehicles: 1400, scaleToFares: true }
policies:
  - { name: One price, algorithm: fixed }
sweep: { policy.price: [4, 4.4, 4.8, 5.2, 5.6, 6, 6.5, 7] }
seeds: 5
evaluationEpisodes: 2
claims:
  # This follows from the riders' willingness to pay, which is an input.
  - text: Fewer riders accept a higher price
    source: figure 3
    calibration: true
    metric: acceptanceRate
    falls: policy.price
  - text: Price times acceptance rises up to a price of about 4.8
    source: figure 4
    metric: priceTimesAcceptance
    descending: [{ policy.price: 4.8 }, { policy.price: 4.4 }, { policy.price: 4 }]
  - text: Price times acceptance falls beyond a price of about 4.8
    source: figure 4
    metric: priceTimesAcceptance
    descending: [{ policy.price: 4.8 }, { policy.price: 5.2 }, { policy.price: 6 }, { policy.price: 7 }]
