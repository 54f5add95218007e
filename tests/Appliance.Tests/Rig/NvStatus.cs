namespace ZtpAppliance.Appliance.Tests.Rig;

/// <summary>The output of <c>nv show system ztp</c> while the last section is running.</summary>
internal static class NvStatus
{
    public static string With(string startupFile, string connectivityCheck = "success") => $"""
                     operational        applied
        -----------  -----------------  --------
        runtime      44s
        service      active
        source       dhcp-opt67 (eth0)
        state        enabled
        status       in-progress
        config-save  disabled           disabled

        ZTP stages
        =============
            Stage                   Exit Status  Ignore Result  Runtime  Status
            ----------------------  -----------  -------------  -------  -----------
            02-startup-file         {startupFile,-11}  no             09s      {startupFile}
            05-connectivity-check   {connectivityCheck,-11}  yes            02s      {connectivityCheck}
            06-provisioning-script               yes                     in-progress

        """;
}
