using Satchel.Cli;

var profile = StartupProfile.Start(args);
var exitCode = Interruptible.Run(args);
profile?.End(isTypical: exitCode == ExitCode.Done);
return exitCode;
