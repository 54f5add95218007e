using ZtpAppliance.Lab;

namespace ZtpAppliance.Appliance.Tests.Install;

/// <summary>A clone of these sources, what install.sh makes of it, and its packages, for the price of one real publish.</summary>
public sealed class Release : IAsyncLifetime, IDisposable
{
    private static readonly TimeSpan BuildLimit = TimeSpan.FromMinutes(20);

    private readonly TempFolder _folder = new();

    public string Clone => _folder["clone"];

    public string Prefix => _folder["my prefix"];

    public string Site => _folder["my site"];

    public string Packages => _folder["packages"];

    public string Tarball => Assert.Single(Directory.GetFiles(Packages, "*.tar.gz"));

    public string Deb => Assert.Single(Directory.GetFiles(Packages, "*.deb"));

    public async Task InitializeAsync()
    {
        var dotnet = _folder.Write("once/dotnet", """
            #!/bin/bash
            set -e
            published=$(dirname "$0")/published
            export DOTNET_ROOT=$REAL_DOTNET
            [[ $1 == publish ]] || exec "$DOTNET_ROOT/dotnet" "$@"
            [[ ! -e $published ]] || exec cp -r "$published" out
            "$DOTNET_ROOT/dotnet" "$@"
            cp -r out "$published"
            """);
        using var build = new Child(["bash", "-euc", $"""
            . "$0/scripts/dotnet.sh"
            need_dotnet
            chmod +x '{dotnet}'
            export REAL_DOTNET=$DOTNET_ROOT PATH='{_folder["once"]}':$PATH
            cd '{_folder.Path}'
            git init -q --bare origin.git
            git -C "$0" --git-dir="$PWD/origin.git" --work-tree=. add -A
            git -C "$0" --git-dir="$PWD/origin.git" --work-tree=. \
              -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm test
            git clone -q "file://$PWD/origin.git" clone
            clone/install.sh --no-service --prefix '{Prefix}' --site '{Site}'
            clone/scripts/package --output packages "$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')"
            """, Checkout.Root]);
        (await build.Finish(BuildLimit)).Checked();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _folder.Dispose();
}
