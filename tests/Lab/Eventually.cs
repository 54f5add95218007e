namespace ZtpAppliance.Lab;

/// <summary>Waits for a condition. The limit only ends a test that has failed; it asserts nothing about speed.</summary>
public static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static Task True(Func<bool> condition, Func<string> describe) => True(() => Task.FromResult(condition()), describe);

    public static async Task True(Func<Task<bool>> condition, Func<string> describe)
    {
        var start = TimeProvider.System.GetTimestamp();
        for (var pause = 10; !await condition(); pause = Math.Min(2 * pause, 250))
        {
            if (TimeProvider.System.GetElapsedTime(start) > Limit)
            {
                throw new TimeoutException($"Still waiting for {describe()}");
            }

            await Task.Delay(pause);
        }
    }
}
