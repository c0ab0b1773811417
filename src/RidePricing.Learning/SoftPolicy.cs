using RidePricing.Core;

namespace RidePricing.Learning;

/// <summary>The arithmetic of a softmax policy and of its actor-critic gradient. A masked action has the logit −∞.</summary>
internal static class SoftPolicy
{
    public static void Softmax(ReadOnlySpan<float> logits, Span<float> chances)
    {
        float top = float.NegativeInfinity, total = 0;
        foreach (var logit in logits)
        {
            top = Math.Max(top, logit);
        }

        for (var action = 0; action < logits.Length; action++)
        {
            // Far below the top, an exact zero is quicker to work with than a subnormal number.
            total += chances[action] = logits[action] - top < -30 ? 0 : MathF.Exp(logits[action] - top);
        }

        for (var action = 0; action < logits.Length; action++)
        {
            chances[action] /= total;
        }
    }

    public static int Sample(ReadOnlySpan<float> chances, RandomSource random)
    {
        var left = (float)random.NextDouble();
        for (var action = 0; action < chances.Length; action++)
        {
            if ((left -= chances[action]) < 0)
            {
                return action;
            }
        }

        return Likeliest(chances);
    }

    public static int Likeliest(ReadOnlySpan<float> chances)
    {
        var best = 0;
        for (var action = 1; action < chances.Length; action++)
        {
            best = chances[action] > chances[best] ? action : best;
        }

        return best;
    }

    /// <summary>The gradient, at the logits, of the loss −Σ advantage · ln chance − entropyWeight · entropy.</summary>
    /// <param name="chances">The policy.</param>
    /// <param name="advantages">Per action, summed over the times that it was taken. It is overwritten with the gradient.</param>
    /// <param name="entropyWeight">The weight of the entropy bonus.</param>
    public static void ToGradient(ReadOnlySpan<float> chances, Span<float> advantages, float entropyWeight)
    {
        Span<float> logs = stackalloc float[chances.Length];
        float total = 0, entropy = 0;
        for (var action = 0; action < chances.Length; action++)
        {
            logs[action] = entropyWeight > 0 && chances[action] > 0 ? MathF.Log(chances[action]) : 0;
            total += advantages[action];
            entropy -= chances[action] * logs[action];
        }

        for (var action = 0; action < chances.Length; action++)
        {
            advantages[action] = (chances[action] * (total + (entropyWeight * (logs[action] + entropy)))) - advantages[action];
        }
    }

    /// <summary>
    /// The natural gradient of the same loss (Kakade), for when every action's value is known. It has the same optimum,
    /// but is not weighted by the chances, so an action that has become rare is still reconsidered.
    /// </summary>
    /// <param name="logits">The policy.</param>
    /// <param name="values">Per action; NaN for one that is masked. It is overwritten with the gradient.</param>
    /// <param name="entropyWeight">The weight of the entropy bonus.</param>
    public static void ToNaturalGradient(ReadOnlySpan<float> logits, Span<float> values, float entropyWeight)
    {
        var mean = default(Core.Contracts.Mean);
        for (var action = 0; action < values.Length; action++)
        {
            mean.Add(values[action] = (entropyWeight * logits[action]) - values[action]);
        }

        foreach (ref var value in values)
        {
            value = float.IsNaN(value) ? 0 : value - (float)mean.Value;
        }
    }
}
