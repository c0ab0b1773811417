namespace RidePricing.Markets.MixedFleet;

/// <summary>
/// Rewards each cell's c with what a little more of it would have done for the operator: the commission that it collects,
/// less the worth of the drivers whom it sends elsewhere. Money is in mean fares.
/// </summary>
internal sealed class CommissionCredit
{
    /// <summary>How far c is sent by a gain as large as all that it collects. The response is known only near the c in force.</summary>
    private const double Stride = 0.2;

    /// <summary>A cell that collects less than this has little at stake, and its gain is not scaled up.</summary>
    private const double SmallCommission = 0.1;
    private const double MostStrides = 10, LeastEntropy = 0.01;

    private readonly MixedFleetScenario _scenario;
    private readonly TwoSidedSettings _settings;
    private readonly HexCity _city;
    private readonly Returns _returns;
    private readonly DriverWorth _worth;

    /// <summary>By cell, the means of its training trips.</summary>
    private readonly (double Fare, double Cost)[] _usualTrip;

    /// <summary>By slot: the c in force, the drivers as the matching began, and those whose trips bring them back for the next.</summary>
    private readonly (float Coefficient, int Drivers, int BackAtOnce)[] _matchings;

    public CommissionCredit(MixedFleetScenario scenario, TwoSidedSettings settings, HexCity city, Returns returns)
    {
        (_scenario, _settings, _city, _returns) = (scenario, settings, city, returns);
        (_worth, _matchings) = (new(scenario, settings.Discount, city, returns), new (float, int, int)[scenario.Steps * city.Cells]);
        _usualTrip = new (double, double)[city.Cells];
        foreach (var trips in city.Trips.Training.GroupBy(trip => trip.From))
        {
            _usualTrip[trips.Key] = (trips.Average(trip => trip.Fare) / returns.Money, scenario.CostPerKm * trips.Average(trip => trip.Km) / returns.Money);
        }
    }

    public void Note(FleetState state)
    {
        var matchings = _matchings.AsSpan(state.Step * _city.Cells, _city.Cells);
        for (var cell = 0; cell < _city.Cells; cell++)
        {
            matchings[cell] = (state.Coefficient[cell], state.IdleDrivers(cell), 0);
        }

        foreach (var order in state.Orders.Where(order => order.IsByDriver))
        {
            matchings[order.ServedFrom].Drivers++;
            matchings[order.ServedFrom].BackAtOnce += order.Request.To == order.ServedFrom && order.PickupSteps + order.Request.Steps == 1 ? 1 : 0;
        }

        _worth.Note(state);
    }

    /// <summary>Fills in the log's better coefficients. Its values must be worked out by then.</summary>
    public void Compute(EpisodeLog log)
    {
        _worth.Compute(log);
        var responses = new Response[_scenario.Steps + 1];
        for (var cell = 0; cell < _city.Cells; cell++)
        {
            for (var step = _scenario.Steps - 1; step > 0; step--)
            {
                responses[step] = Respond(log, step, cell, later: responses[step + 1]);
            }

            // Drivers also weigh this matching when they choose to be in the cell for an earlier one.
            var worth = 0.0;
            for (int step = 1, slot = _city.Cells + cell; step < _scenario.Steps; step++, slot += _city.Cells)
            {
                var response = responses[step];
                worth = response.Worth + (responses[step - 1].Staying * worth / response.Damping);
                var gain = response.Collected * (1 - (worth / Math.Max(1, _matchings[slot].Drivers)));
                var strides = Math.Clamp(gain / (Math.Abs(response.Collected) + SmallCommission), -MostStrides, MostStrides);
                log.BetterCoefficient[slot] = (float)(_matchings[slot].Coefficient + (Stride * strides));
            }
        }
    }

    /// <summary>Each driver who comes makes the cell worse for the rest, now and for as long as the driver stays, which sends some of them away.</summary>
    private Response Respond(EpisodeLog log, int step, int cell, Response later)
    {
        var slot = (step * _city.Cells) + cell;
        var (coefficient, drivers, backAtOnce) = _matchings[slot];
        var requests = (_scenario.Requests * _city.DemandShare.Flat[slot]) + (_scenario.PatientShare * log.Unserved[slot - _city.Cells]);
        var (counted, vehicles) = drivers == 0 ? (1, log.Vehicles[slot] + 1) : (drivers, log.Vehicles[slot]);
        var now = Expect(cell, requests, counted, vehicles, coefficient);
        var withOneMore = Expect(cell, requests, counted + 1, vehicles + 1, coefficient);
        var staying = (backAtOnce + IdleWhoStay(log, step, cell)) / counted;

        var crowding = _settings.Discount * (Math.Max(0, now.Income - withOneMore.Income) + (staying * staying * later.Crowding / later.Damping));
        var displaced = _settings.Discount * staying * (later.Displaced + (later.Crowding * later.Worth));
        var (driversDrawn, worthDrawn) = DrawnByValue(log, step - 1, cell);
        var response = new Response(drivers == 0 ? 0 : now.Collected, staying, driversDrawn, crowding, displaced, Worth: 0);
        return response with { Worth = (worthDrawn - (driversDrawn * displaced)) / response.Damping };
    }

    private double IdleWhoStay(EpisodeLog log, int step, int cell)
    {
        var drivers = 0.0;
        for (var type = 0; type < _scenario.DriverTypes; type++)
        {
            drivers += log.Idle[log.At(step, cell, type)] * _returns.ChancesOf(step, cell, type)[0];
        }

        return drivers;
    }

    /// <summary>What a unit of c collects in a cell, and what a driver earns there, over Poisson requests: drivers move before they know them.</summary>
    private (double Collected, double Income) Expect(int cell, double meanRequests, int drivers, int vehicles, double coefficient)
    {
        var reach = 3 + (4 * Math.Sqrt(meanRequests));
        double weight = 1, weights = 0, orders = 0, surcharges = 0;
        for (var requests = (int)Math.Max(0, meanRequests - reach); requests <= meanRequests + reach; weight *= meanRequests / ++requests)
        {
            weights += weight;
            orders += weight * Math.Min(requests, drivers);
            surcharges += weight * Math.Min(requests, drivers) * (_scenario.CommissionRate(1, (double)requests / vehicles) - _scenario.BaseCommission);
        }

        var (fare, cost) = _usualTrip[cell];
        var collected = fare * surcharges / weights;
        return (collected, ((orders / weights * ((fare * (1 - _scenario.BaseCommission)) - cost)) - (coefficient * collected)) / drivers);
    }

    /// <summary>
    /// How many drivers a cell draws with each unit of value that it gains for them, and what the operator gains by their coming.
    /// Their policy settles on a logit in the values, whose steepness <see cref="Side.RelocationGradient"/> sets.
    /// </summary>
    private (double Drivers, double Worth) DrawnByValue(EpisodeLog log, int step, int cell)
    {
        double drivers = 0, worth = 0;
        foreach (var source in _city.Destinations(cell))
        {
            for (var type = 0; source != HexCity.NoCell && type < _scenario.DriverTypes; type++)
            {
                if (log.Idle[log.At(step, source, type)] is > 0 and var idle)
                {
                    var chance = _returns.ChancesOf(step, source, type)[_city.Destinations(source).IndexOf(cell)];
                    var steepness = 1 / (Math.Max(LeastEntropy, _settings.Entropy) * (ValueSpread(log, step, source, type) + Side.SmallAdvantage));
                    drivers += idle * steepness * chance * (1 - chance);
                    worth += idle * steepness * chance * (_worth.AfterMove(step, cell) - _worth.BeforeMove(step, source, type));
                }
            }
        }

        return (drivers, worth);
    }

    /// <summary>How much more a driver's best move is worth than the worst.</summary>
    private double ValueSpread(EpisodeLog log, int step, int cell, int type)
    {
        double lowest = double.MaxValue, highest = double.MinValue;
        foreach (var to in _city.Destinations(cell))
        {
            if (to != HexCity.NoCell)
            {
                var value = log.Value(step, to, type) - (to == cell ? 0 : _returns.MoveCost);
                (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }
        }

        return highest - lowest;
    }

    /// <summary>How drivers answer a small change in the value of one matching in one cell.</summary>
    /// <param name="Collected">What a unit of c collects there, if nobody moves.</param>
    /// <param name="Staying">The share of its drivers who are there for the next matching too.</param>
    /// <param name="Drawn">The drivers whom a unit of value draws, before any crowding.</param>
    /// <param name="Crowding">The value that one more driver takes from each of the others.</param>
    /// <param name="Displaced">What the operator loses through the drivers whom one more sends away later.</param>
    /// <param name="Worth">What the operator gains by a unit of value, through the moves just before the matching.</param>
    private readonly record struct Response(double Collected, double Staying, double Drawn, double Crowding, double Displaced, double Worth)
    {
        /// <summary>A change in value is divided by this once the drivers whom it draws have come.</summary>
        public double Damping => 1 + (Drawn * Crowding);
    }
}
