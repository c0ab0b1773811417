using RidePricing.Markets.City.Dispatch;

namespace RidePricing.Markets.City.Books;

/// <summary>One platform's money and hours in the window.</summary>
internal sealed class Account
{
    public int Rides { get; private set; }

    /// <summary>What riders paid, without fees.</summary>
    public double Fares { get; private set; }

    public double Fees { get; private set; }

    /// <summary>The drivers' part of the fares.</summary>
    public double DriverFares { get; private set; }

    public double Subsidies { get; private set; }

    /// <summary>What it took to reach the minimum pay.</summary>
    public double TopUps { get; set; }

    public double DriverCosts { get; set; }

    public double RobotaxiCosts { get; set; }

    public double DriverHours { get; set; }

    public double RobotaxiHours { get; set; }

    /// <summary>What the drivers' hours are worth to them.</summary>
    public double TimeWorth { get; set; }

    public double GrossPay => DriverFares + Subsidies + TopUps;

    public double NetPay => GrossPay - DriverCosts;

    public double Profit => Fares - GrossPay - RobotaxiCosts;

    public void Enter(in Order order, double driverFare, double subsidy)
    {
        Rides++;
        Fares += order.Price;
        Fees += order.Fee;
        DriverFares += driverFare;
        Subsidies += subsidy;
    }

    /// <summary>After running costs; NaN with no drivers.</summary>
    public static double HourlyPay(IEnumerable<Account> accounts)
    {
        var (pay, hours) = accounts.Aggregate((Pay: 0.0, Hours: 0.0), (sum, account) => (sum.Pay + account.NetPay, sum.Hours + account.DriverHours));
        return hours > 0 ? pay / hours : double.NaN;
    }
}
