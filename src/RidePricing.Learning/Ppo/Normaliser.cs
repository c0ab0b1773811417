using RidePricing.Core.Contracts;

namespace RidePricing.Learning.Ppo;

/// <summary>Turns signals of any scale into standard scores, by the mean and spread of those seen in training.</summary>
internal sealed class Normaliser(int width)
{
    private const double Limit = 5;
    private readonly RunningMoments[] _moments = new RunningMoments[width];

    public void Learn(ReadOnlySpan<double> rows)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            if (double.IsFinite(rows[i]))
            {
                _moments[i % width].Add(rows[i]);
            }
        }
    }

    /// <summary>A signal that is not finite counts as its mean.</summary>
    public void Apply(ReadOnlySpan<double> row, Span<float> scores)
    {
        for (var i = 0; i < width; i++)
        {
            scores[i] = double.IsFinite(row[i]) ? (float)Math.Clamp((row[i] - _moments[i].Mean) / _moments[i].Scale, -Limit, Limit) : 0;
        }
    }

    public void Persist(Checkpoint checkpoint, string name) => checkpoint.Sync(name, _moments.AsSpan());
}
