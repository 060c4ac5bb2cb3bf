using System.Runtime.InteropServices;
using Satchel.Cli;

using var interrupted = new CancellationTokenSource();
var terminal = new SystemTerminal();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return await CommandLine.RunAsync(args, terminal, interrupted.Token);

// The first signal lets the command say where it stands. A second, or one at a prompt, ends the process, which is safe at any moment.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupted.IsCancellationRequested && !terminal.IsReading;
    _ = interrupted.CancelAsync();
    _ = Task.Delay(TimeSpan.FromSeconds(5)).ContinueWith(_ => Environment.Exit(130), TaskScheduler.Default);
}
