using MudBlazor;

namespace RidePricing.App.Portal.Layout;

/// <summary>The colours and type of the portal. Style sheets read them as MudBlazor's CSS variables.</summary>
internal static class PortalTheme
{
    /// <summary>The name of the cascading value that is true in the dark theme.</summary>
    public const string IsDark = nameof(IsDark);

    private static readonly string[] SystemFonts =
        ["-apple-system", "BlinkMacSystemFont", "Segoe UI", "Roboto", "Noto Sans", "Lato", "Helvetica Neue", "Arial", "sans-serif"];

    public static MudTheme Theme { get; } = new()
    {
        PaletteLight = new PaletteLight
        {
            Primary = "#0b63a5",
            Secondary = "#566273",
            Info = "#0b63a5",
            Success = "#13714b",
            Warning = "#8f5600",
            Error = "#b92d2b",
            Background = "#f6f7f9",
            BackgroundGray = "#eef0f4",
            Surface = "#ffffff",
            TextPrimary = "#1a2230",
            TextSecondary = "#566273",
            ActionDefault = "#566273",
            LinesDefault = "#dfe3ea",
            LinesInputs = "#aab3c0",
            TableLines = "#e8ebf0",
            Divider = "#dfe3ea",
        },
        PaletteDark = new PaletteDark
        {
            Primary = "#6cb6f0",
            PrimaryContrastText = "#0c1520",
            Secondary = "#a0abbb",
            SecondaryContrastText = "#0c1520",
            Info = "#6cb6f0",
            InfoContrastText = "#0c1520",
            Success = "#5ccb9a",
            SuccessContrastText = "#0c1520",
            Warning = "#e8b45a",
            WarningContrastText = "#0c1520",
            Error = "#f58b87",
            ErrorContrastText = "#0c1520",
            Background = "#10151c",
            BackgroundGray = "#222a36",
            Surface = "#181f29",
            TextPrimary = "#e5e9f0",
            TextSecondary = "#a0abbb",
            TextDisabled = "#6b7686",
            ActionDefault = "#a0abbb",
            LinesDefault = "#2c3543",
            LinesInputs = "#556072",
            TableLines = "#262f3c",
            Divider = "#2c3543",
        },
        LayoutProperties = new LayoutProperties { DefaultBorderRadius = "8px" },
        Typography = new Typography
        {
            Default = new DefaultTypography { FontFamily = SystemFonts, FontSize = ".9375rem", LineHeight = "1.5", LetterSpacing = "0" },
            Body1 = new Body1Typography { FontSize = ".9375rem", LetterSpacing = "0" },
            Button = new ButtonTypography { FontWeight = "600", TextTransform = "none", LetterSpacing = "0" },
            H4 = new H4Typography { FontSize = "1.625rem", FontWeight = "700", LetterSpacing = "-.01em" },
            H5 = new H5Typography { FontSize = "1.1875rem", FontWeight = "700" },
            H6 = new H6Typography { FontSize = "1rem", FontWeight = "700", LetterSpacing = "0" },
        },
    };
}
