package io.promisewatch.benchmarks;

/** Times the packaged demo from launch until it listens, with the agent against without. */
final class DemoStart {
    private DemoStart() {}

    public static void main(String[] args) throws Exception {
        Duel.run(
                "ms",
                9,
                () -> millis(AgentChain.AGENT, "-jar", "demo/target/demo.jar"),
                () -> millis("-jar", "demo/target/demo.jar"));
    }

    private static double millis(String... javaArguments) {
        long start = System.nanoTime();
        Server server = Server.start(javaArguments);
        long elapsed = System.nanoTime() - start;
        server.close();
        return elapsed / 1e6;
    }
}
