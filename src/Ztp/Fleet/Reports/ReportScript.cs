using System.Text;

namespace ZtpAppliance.Ztp.Fleet;

/// <summary>The script with which a generated document ends. NVOS sends no result by itself, so this asks it and calls back.</summary>
internal static class ReportScript
{
    /// <summary>The name beside a run's files to which the script posts.</summary>
    public const string Endpoint = "ztp-report";

    public static byte[] For(string runUrl) => Encoding.UTF8.GetBytes($$"""
        #!/bin/sh
        # Tells the provisioning server how ZTP went. It changes nothing on the switch.
        url='{{runUrl.Replace("'", "%27", StringComparison.Ordinal)}}/{{Endpoint}}'

        result=unknown
        if status=$(nv show system ztp 2>&1) && [ -n "$status" ]; then
          result=success
          while IFS= read -r line; do
            case " $line " in
              *" yes "*) ;; # a stage whose result is ignored
              *[[:space:]][Ff][Aa][Ii][Ll][Ee][Dd][[:space:]]*) result=failed ;;
            esac
          done <<END
        $status
        END
        fi

        printf '%s\n' "$status" | curl --globoff --silent --show-error --fail --noproxy '*' \
          --max-time 20 --retry 5 --retry-connrefused \
          --header 'Content-Type: text/plain' --data-binary @- "$url?result=$result"

        """);
}
