package shop.retention;

/** Prints a line for each check, which the test tells from the agent's log by its first word. */
public final class Results {
    public static final String PREFIX = "checked ";
    public static final String PASSED = ": ok";

    private Results() {}

    static void print(String check, boolean passed, String otherwise) {
        System.out.println(PREFIX + check + (passed ? PASSED : ": " + otherwise));
    }
}
