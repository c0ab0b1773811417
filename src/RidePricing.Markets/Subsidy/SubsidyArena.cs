using RidePricing.Core.Contracts;
using RidePricing.Core.Control;

namespace RidePricing.Markets.Subsidy;

/// <summary>Asks a controller for the whole day's plan, and plays it against the drivers' equilibrium.</summary>
internal sealed class SubsidyArena(SubsidyScenario scenario, RunContext run) : Arena
{
    private readonly ControlledPlan _plan = new(scenario, run);

    public override int Units => _plan.Zones;

    public override IReadOnlyList<ControlRange> Ranges { get; } =
        [scenario.SubsidyRate switch { 0 => new(0, 2 * scenario.FarePerPeriod, 0), < 0 and var charge => new(charge, 0, 0), var rate => new(0, rate, 0) }];

    public override bool IsDeterministic => _plan.IsDeterministic;

    public override void Play(Episode episode, Controller controller, Recorder recorder)
    {
        _plan.Controller = controller;
        _plan.Evaluate(episode, recorder);
    }

    protected override void Release() => _plan.Dispose();

    private sealed class ControlledPlan : SubsidyAgent
    {
        private const int FirstUsualSignal = 2, Gain = 4, MeanGain = 5;
        private static readonly int Signals = SubsidyControl.Problem.Signals.Count, Parts = SubsidyControl.Problem.RewardParts.Count;

        private readonly FictitiousPlay _play;
        private readonly double[] _signals, _subsidies, _parts, _rates;
        private Day? _usual, _day;

        public ControlledPlan(SubsidyScenario scenario, RunContext run)
            : base(scenario, run)
        {
            (_play, _rates) = (new(Town, run.Cancellation), new double[Town.Periods * Town.Targets]);
            (_signals, _subsidies, _parts) = (new double[Zones * Signals], new double[Zones], new double[Zones * Parts]);
        }

        public int Zones => Town.Zones;

        public Controller Controller { get; set; } = null!;

        /// <summary>The equilibrium with no subsidy. It has the training demand, so that no signal tells of the day that is played.</summary>
        private Day Usual
        {
            get
            {
                if (_usual is null)
                {
                    _play.Solve(_usual = NewDay(Episode.Training(0)));
                }

                return _usual;
            }
        }

        public override void Evaluate(Episode episode, Recorder recorder)
        {
            Controller.Begin(episode);
            AskForPlan();
            var day = Settle(episode);
            Play(day, episode);
            if (episode.IsTraining)
            {
                SubsidyReport.RecordTotals(day, recorder);
            }
            else
            {
                Report(day, recorder);
            }

            if (Controller.WantsRewards)
            {
                PayRewards(day);
            }

            Controller.End();
        }

        private void AskForPlan()
        {
            var usual = Enumerable.Range(FirstUsualSignal, Signals - FirstUsualSignal).Any(Controller.Reads) ? Usual : null;
            for (var period = 0; period < Town.Periods; period++)
            {
                for (int zone = 0, slot = period * Zones; zone < Zones; zone++, slot++)
                {
                    var row = _signals.AsSpan(zone * Signals, Signals);
                    (row[0], row[1]) = (zone + 1, period + 1);
                    if (usual is not null)
                    {
                        (row[2], row[3], row[4]) = (usual.Idle(slot), usual.Waiting[slot], Math.Max(0, usual.Waiting[slot] - usual.Served[slot]));
                    }
                }

                Controller.Act(_signals, _subsidies);
                for (var target = 0; target < Town.Targets; target++)
                {
                    _rates[(period * Town.Targets) + target] = _subsidies[Town.ZoneOfTarget[target]];
                }
            }
        }

        /// <summary>The equilibrium depends on the plan and the expected demand alone, so it is kept while they are the same.</summary>
        private Day Settle(Episode episode)
        {
            var isSameDemand = ReferenceEquals(_day?.Demand, Town.Demand(episode));
            if (isSameDemand && _rates.AsSpan().SequenceEqual(_day!.Rates))
            {
                return _day;
            }

            _day = isSameDemand ? _day! : NewDay(episode);
            _day.SetPassengers(expected => expected);
            _rates.CopyTo(_day.Rates, 0);
            _play.Solve(_day);
            return _day;
        }

        private void PayRewards(Day day)
        {
            var meanGain = (day.Objective - Usual.Objective) / day.Served.Length;
            for (var period = 0; period < Town.Periods; period++)
            {
                for (int zone = 0, slot = period * Zones; zone < Zones; zone++, slot++)
                {
                    var row = _parts.AsSpan(zone * Parts, Parts);
                    (row[0], row[1], row[2], row[3]) = (day.Served[slot], Commission(day, slot), ServiceValue(day, slot), day.Paid[slot]);
                    (row[Gain], row[MeanGain]) = (row[1] + row[2] - row[3] - Commission(Usual, slot) - ServiceValue(Usual, slot), meanGain);
                }

                Controller.Reward(period, _parts);
            }
        }

        private double Commission(Day day, int slot) => Town.Scenario.Commission * day.FaresFrom[slot];

        private double ServiceValue(Day day, int slot) => day.Served[slot] > 0 ? Town.Scenario.ServiceWeight * day.Served[slot] / day.TotalPassengers : 0;
    }
}
