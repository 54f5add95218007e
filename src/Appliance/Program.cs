using ZtpAppliance.Appliance.Commands;

return await Cli.Run(args);
