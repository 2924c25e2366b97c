/** Promises, and a monitor that reports the asynchronous failures nobody handled. */
@SuppressWarnings("module") // the starter and the test kit are built later
module io.promisewatch {
    requires static java.logging;
    requires static com.google.errorprone.annotations;
    requires static org.jspecify;

    exports io.promisewatch;
    exports io.promisewatch.flow;
    exports io.promisewatch.function;
    exports io.promisewatch.interop;
    exports io.promisewatch.monitor;
    exports io.promisewatch.monitor.trace;
    exports io.promisewatch.monitor.internal.config to
            io.promisewatch.spring,
            io.promisewatch.test;
    exports io.promisewatch.monitor.internal.intake to
            io.promisewatch.spring,
            io.promisewatch.test;
    exports io.promisewatch.monitor.internal.json to
            io.promisewatch.spring;
    exports io.promisewatch.monitor.internal.log to
            io.promisewatch.spring;
    exports io.promisewatch.monitor.internal.support to
            io.promisewatch.test;
}
