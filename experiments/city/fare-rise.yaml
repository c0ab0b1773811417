version: 1
name: Does a fare rise reach the drivers?
question: What does a fare rise of 10 % do to drivers' hourly pay, once more of them have come?
answer: { metric: driverPayPerHour }
minutes: 0.1
market: city
policies:
  - { name: Today, algorithm: today }
  - { name: Fares 10 % higher, algorithm: flat, parameters: { multiple: 1.1 } }
seeds: 5
evaluationEpisodes: 5
claims:
  - text: After a fare rise, utilisation falls
    source: 'Hall, Horton and Knoepfle (2019), "Pricing Efficiently in Designed Markets: The Case of Ride-Sharing"'
    metric: utilisation
    descending: [{ policy: Today }, { policy: Fares 10 % higher }]
  - text: In the long run hourly pay hardly changes, which we take as by under a fifth of the fare rise
    source: Hall, Horton and Knoepfle (2019)
    metric: driverPayPerHour
    where: { policy: Fares 10 % higher }
    relativeTo: { policy: Today }
    value: 0
    tolerance: 0.02
