using EpaSharp.Cli.Commands;
using EpaSharp.Cli.Terminal;

return Application.Run(args, Screen.OfConsole());
