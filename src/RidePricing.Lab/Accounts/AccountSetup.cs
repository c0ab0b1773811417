using Microsoft.Extensions.DependencyInjection;

namespace RidePricing.Lab.Accounts;

internal static class AccountSetup
{
    public static IServiceCollection AddAccounts(this IServiceCollection services)
    {
        services.AddIdentityCore<UserRecord>(identity =>
        {
            // Length makes a password strong; rules about its characters mostly make it hard to remember.
            identity.Password = new() { RequiredLength = Doorway.ShortestPassword, RequireDigit = false, RequireLowercase = false, RequireUppercase = false, RequireNonAlphanumeric = false };
            identity.Lockout = new() { MaxFailedAccessAttempts = 5, DefaultLockoutTimeSpan = TimeSpan.FromMinutes(15) };
        }).AddUserStore<UserStore>();
        return services.AddSingleton<Caller>().AddScoped<Doorway>().AddScoped<TeamService>().AddScoped<ShareService>();
    }
}
