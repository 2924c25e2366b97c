/** Promises, and a monitor that reports the asynchronous failures nobody handled. */
module io.promisewatch {
    requires static com.google.errorprone.annotations;
    requires static org.jspecify;

    exports io.promisewatch;
    exports io.promisewatch.flow;
    exports io.promisewatch.function;
    exports io.promisewatch.interop;
    exports io.promisewatch.monitor;
    exports io.promisewatch.monitor.trace;
}
