package shop.twin;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The class and method of each frame, down to the probe that is running. */
final class Frames {
    private Frames() {}

    static String here() {
        return "trace " + of(new Throwable()) + ", walk "
                + StackWalker.getInstance()
                        .walk(frames -> names(frames.map(StackWalker.StackFrame::toStackTraceElement)));
    }

    static List<String> of(Throwable thrown) {
        return names(Arrays.stream(thrown.getStackTrace()));
    }

    private static List<String> names(Stream<StackTraceElement> frames) {
        return frames.takeWhile(frame -> !frame.getClassName().equals(Observations.class.getName()))
                .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                .toList();
    }
}
