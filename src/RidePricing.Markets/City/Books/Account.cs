namespace RidePricing.Markets.City.Books;

/// <summary>One platform's money and hours in the window.</summary>
internal sealed class Account
{
    public int Rides { get; set; }

    /// <summary>What riders paid, without fees.</summary>
    public double Fares { get; set; }

    /// <summary>The drivers' part of the fares.</summary>
    public double DriverFares { get; set; }

    public double Subsidies { get; set; }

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

    /// <summary>After running costs; NaN with no drivers.</summary>
    public static double HourlyPay(IEnumerable<Account> accounts)
    {
        var (pay, hours) = accounts.Aggregate((Pay: 0.0, Hours: 0.0), (sum, account) => (sum.Pay + account.NetPay, sum.Hours + account.DriverHours));
        return hours > 0 ? pay / hours : double.NaN;
    }
}
