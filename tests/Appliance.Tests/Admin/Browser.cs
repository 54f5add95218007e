using System.Collections.Concurrent;
using Microsoft.Playwright;
using ZtpAppliance.Appliance.Tests.Rig;
using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Admin;

/// <summary>
/// Debian's Chromium inside the appliance's namespace, where there is no internet. A script error or a policy violation fails
/// the test.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _errors = new();

    public IPage Page => page;

    public static async Task<Browser> Open(TestAppliance appliance, string url = AdminRig.Url)
    {
        var launcher = appliance.Site[".chromium"];
        var script = appliance.Site.Write(
            ".chromium.txt", $"#!/bin/sh\nexec {string.Join(' ', appliance.Host.Command("chromium"))} \"$@\"\n");

        // Copied by another process, since a file that this one has had open for writing may be too busy to run.
        (await Child.Run("install", script, launcher)).Checked();
        var patience = (float)Eventually.Limit.TotalMilliseconds;
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = launcher, Timeout = patience });
        var browser = new Browser(playwright, chromium, await chromium.NewPageAsync());
        Assertions.SetDefaultExpectTimeout(patience);
        browser.Page.SetDefaultTimeout(patience);
        browser.Page.PageError += (_, error) => browser._errors.Enqueue(error);
        browser.Page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                browser._errors.Enqueue(message.Text);
            }
        };
        await browser.Page.GotoAsync(url);
        return browser;
    }

    public async Task SignIn(string token)
    {
        await page.GetByLabel("Token").FillAsync(token);
        await page.Keyboard.PressAsync("Enter");
    }

    public Task Shows(string selector, string text) => Assertions.Expect(page.Locator(selector).First).ToContainTextAsync(text);

    public Task Has(string selector, int count) => Assertions.Expect(page.Locator(selector)).ToHaveCountAsync(count);

    /// <summary>Clicks the first link or button with this name inside an element.</summary>
    public Task Click(string within, string name) =>
        page.Locator(within).Locator("a, button").Filter(new() { HasTextString = name }).First.ClickAsync();

    /// <summary>Loads the dashboard anew at a route, so that nothing of the page before can be mistaken for it.</summary>
    public async Task Go(string route)
    {
        await page.GotoAsync($"{AdminRig.Url}/#/{route}");
        await page.ReloadAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
        Assert.Empty(_errors);
    }
}
