# Figures 4 and 5 of Guan et al. (2020). The shuttle's speed is set so that accepting everyone overshoots, which makes beating it calibration.
# The paper names no bound for the gap between the expected wait and its target; 1 minute is ours.
version: 1
name: Targets of 4, 5 and 6 minutes, and a switch
question: Can tariffs hold a shuttle's waiting time on a target, even one that changes?
minutes: 0.25
market: pooling
policies:
  - { name: Exact, algorithm: exact-dp }
  - { name: Fixed tariff, algorithm: fixed }
  - { name: Accept all, algorithm: accept-all }
sweep: { scenario.targetWait: [4, 5, 6, [{ minute: 0, value: 4 }, { minute: 20, value: 6 }]] }
seeds: 10
claims:
  - text: For each target and for the switch, exact DP holds the wait closer than accepting everyone
    source: Figures 4 and 5
    calibration: true
    metric: waitDeviation
    descending: [{ policy: Accept all }, { policy: Exact }]
  - text: Mean acceptance rises with the target wait
    source: Figure 4
    metric: acceptanceRate
    where: { policy: Exact }
    descending: [{ scenario.targetWait: 6 }, { scenario.targetWait: 5 }, { scenario.targetWait: 4 }]
  - text: Under exact DP, the expected wait stays around a target of 4 minutes, taken as a mean gap of at most 1 minute
    source: Figure 4
    metric: expectedWaitGap
    where: { policy: Exact, scenario.targetWait: 4 }
    atMost: 1
  - text: Under exact DP, the expected wait stays around a target of 5 minutes, taken as a mean gap of at most 1 minute
    source: Figure 4
    metric: expectedWaitGap
    where: { policy: Exact, scenario.targetWait: 5 }
    atMost: 1
  - text: Under exact DP, the expected wait stays around a target of 6 minutes, taken as a mean gap of at most 1 minute
    source: Figure 4
    metric: expectedWaitGap
    where: { policy: Exact, scenario.targetWait: 6 }
    atMost: 1
  - text: Under exact DP, the expected wait follows a target that goes from 4 to 6 minutes, taken as a mean gap of at most 1 minute
    source: Figure 5
    metric: expectedWaitGap
    where: { policy: Exact, scenario.targetWait: [{ minute: 0, value: 4 }, { minute: 20, value: 6 }] }
    atMost: 1
  - text: Under exact DP, the expected wait is longer the higher its target
    source: Figure 4
    metric: estimatedWait
    where: { policy: Exact }
    descending: [{ scenario.targetWait: 6 }, { scenario.targetWait: 5 }, { scenario.targetWait: 4 }]
  - text: Under exact DP, once the target has gone from 4 to 6 minutes, the expected wait is longer than if it had stayed
    source: Figure 5
    series: estimatedWait
    at: { min: 20, max: 36 }
    where: { policy: Exact }
    descending: [{ scenario.targetWait: [{ minute: 0, value: 4 }, { minute: 20, value: 6 }] }, { scenario.targetWait: 4 }]
  - text: Exact DP holds the wait closer than the best fixed tariff
    source: ours
    metric: waitDeviation
    descending: [{ policy: Fixed tariff }, { policy: Exact }]
