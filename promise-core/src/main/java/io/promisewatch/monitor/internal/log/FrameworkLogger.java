package io.promisewatch.monitor.internal.log;

/** Marks a logger that writes to a logging framework, which prints a record's throwable below its message. */
public interface FrameworkLogger extends System.Logger {}
