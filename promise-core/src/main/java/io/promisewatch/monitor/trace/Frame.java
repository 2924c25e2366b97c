package io.promisewatch.monitor.trace;

import org.jspecify.annotations.Nullable;

/**
 * One line of a stack.
 *
 * @param className the binary name of the class
 * @param method the method's name
 * @param file the source file, if the class names one
 * @param line the line in that file; negative if unknown
 * @param application false for the JDK, libraries and generated classes
 */
public record Frame(
        String className, String method, @Nullable String file, int line, boolean application) {

    /** Returns the frame as a stack trace prints it, which is the form that IDEs turn into a link. */
    @Override
    public String toString() {
        String place = file == null ? "Unknown Source" : line < 0 ? file : file + ":" + line;
        return className + "." + method + "(" + place + ")";
    }
}
