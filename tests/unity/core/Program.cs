static class Program {
    static int Main(string[] words) => Runner.Run(Runner.Classes(), words);
}
