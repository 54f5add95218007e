namespace ZtpAppliance.Ztp.Profiles;

/// <summary>The fixed names of the site folder.</summary>
public static class SiteLayout
{
    public const string Profiles = "profiles";
    public const string Images = "images";
    public const string State = "state";
    public const string Default = "default";
    public const string Products = "products";
    public const string Groups = "groups";
    public const string InventoryCsv = "inventory.csv";
    public const string InventoryXlsx = "inventory.xlsx";

    internal static bool Is(this string name, string fixedName) => name.Equals(fixedName, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a folder directly under profiles/ holds layers rather than being one.</summary>
    internal static bool IsContainer(string name) => name.Is(Products) || name.Is(Groups);

    internal static bool IsInventory(string name) => name.Is(InventoryCsv) || name.Is(InventoryXlsx);

    /// <summary>The layer folder or loose file that a path from profiles/ lies in.</summary>
    internal static string PartOf(string path) => path.Split('/', 3) switch
    {
        [var container, var name, ..] when IsContainer(container) => $"{container}/{name}",
        var segments => segments[0],
    };
}
