namespace RidePricing.App.Api;

internal static class ComparisonRoutes
{
    public static void MapComparisons(this RouteGroupBuilder api) => api.MapGroup("/comparison").WithTags("Comparisons");
}
