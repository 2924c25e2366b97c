package shop.cases;

/** What the cases share. Each case is a small program, whose comments mark the lines that its reports must and must not name. */
public final class Helpers {
    private Helpers() {}

    @SuppressWarnings("DoNotCallSuggester")
    public static String fail() {
        throw new IllegalStateException("no answer");
    }

    public static void nap(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
