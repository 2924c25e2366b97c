package io.promisewatch.support;

import java.util.List;
import java.util.Queue;
import java.util.ResourceBundle;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Keeps each record as its level, a space and its text. */
public final class RecordedLog implements System.Logger {
    private final Queue<String> records = new ConcurrentLinkedQueue<>();

    public List<String> records() {
        return List.copyOf(records);
    }

    public List<String> headlines() {
        return records.stream()
                .map(text -> text.lines().findFirst().orElseThrow())
                .toList();
    }

    @Override
    public String getName() {
        return "recorded";
    }

    @Override
    public boolean isLoggable(Level level) {
        return true;
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
        records.add(level + " " + message.replace(System.lineSeparator(), "\n"));
    }

    @Override
    public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
        log(level, bundle, format, (Throwable) null);
    }
}
