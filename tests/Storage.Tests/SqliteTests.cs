using ZtpAppliance.Lab;
using ZtpAppliance.Storage.Sqlite;
using static ZtpAppliance.Storage.Tests.Samples;

namespace ZtpAppliance.Storage.Tests;

public sealed class SqliteTests : StoreContract, IDisposable
{
    private readonly TempFolder _folder = new();

    protected override DatabaseLocation Location => new DatabaseLocation.File(Path);

    private string Path => _folder["state/ztp.db"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("emptied")]
    [InlineData("cut short")]
    [InlineData("overwritten")]
    [InlineData("holed")]
    public void A_damaged_file_is_refused_with_the_way_to_restore_and_is_left_as_it_is(string damage)
    {
        using (var database = Open())
        {
            database.Leases.Commit([.. Enumerable.Range(1, 5_000).Select(host => Added(LeaseOf(host)))]);
        }

        var bytes = File.ReadAllBytes(Path);
        var half = bytes.Length / 8192 * 4096;
        bytes = damage switch
        {
            "emptied" => [],
            "cut short" => bytes[..half],
            "overwritten" => [.. Enumerable.Repeat((byte)'x', 8192)],
            _ => [.. bytes[..half], .. new byte[4096], .. bytes[(half + 4096)..]],
        };
        File.WriteAllBytes(Path, bytes);

        Assert.Contains("ztp db backup", Assert.Throws<StorageException>(() => Open()).Message, StringComparison.Ordinal);
        Assert.Equal(bytes, File.ReadAllBytes(Path));
    }

    protected override Task SetSchemaVersion(int version)
    {
        using var connection = new Connection(Path, error => error);
        connection.Use(db => db.Script($"PRAGMA user_version = {version}"));
        return Task.CompletedTask;
    }
}
