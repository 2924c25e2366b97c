package io.promisewatch.monitor;

import static java.util.Objects.requireNonNull;

import io.promisewatch.monitor.internal.config.Durations;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.config.Settings;
import io.promisewatch.monitor.internal.push.ReportingSettings;
import io.promisewatch.monitor.internal.support.SecretMasker;
import io.promisewatch.monitor.trace.TraceMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Monitor}. A bad value throws {@link IllegalArgumentException} at the call that gives it. */
public final class MonitorBuilder {
    private static final int MAX_LOG_PER_MINUTE = 10_000;
    private static final Pattern JAVA_NAME =
            Pattern.compile("\\p{javaJavaIdentifierPart}+(\\.\\p{javaJavaIdentifierPart}+)*");

    private boolean enabled = true;
    private TraceMode traces = TraceMode.ADAPTIVE;
    private long grace = Duration.ofSeconds(1).toNanos();
    private long stuckAfter = Duration.ofSeconds(30).toNanos();
    private long blockedAfter = Duration.ofSeconds(2).toNanos();
    private int logPerMinute = 10;
    private boolean hideMessages;
    private boolean maskSecrets = true;
    private boolean attachTraces;
    private boolean shutdownHook = true;
    private MessageSanitizer sanitizer = (exception, message) -> message;
    private System.@Nullable Logger logger;
    private LongSupplier ticker = System::nanoTime;
    private final List<String> ignoredExceptions = new ArrayList<>();
    private final List<String> ignoredPackages = new ArrayList<>();
    private final List<String> includedPackages = new ArrayList<>();
    private final List<String> excludedPackages = new ArrayList<>();
    private final List<IncidentListener> listeners = new ArrayList<>();
    private final ReportingSettings reporting = new ReportingSettings();

    MonitorBuilder() {}

    /** Applies the {@code promisewatch.*} system properties and environment variables. */
    public MonitorBuilder systemSettings() {
        return settings(Settings::fromSystem);
    }

    /** Applies the settings for which the function, given a name such as {@code promisewatch.traces}, has a text. */
    public MonitorBuilder settings(Function<String, @Nullable String> source) {
        Settings settings = new Settings(requireNonNull(source, "source is null"));
        settings.choice(
                "promisewatch.traces",
                List.of("adaptive", "sites", "full", "off"),
                index -> traces(List.of(TraceMode.values()).get(index)));
        settings.flag("promisewatch.attach-traces", this::attachTraces);
        settings.flag("promisewatch.monitor.enabled", this::enabled);
        settings.duration("promisewatch.monitor.grace", "of zero or more", this::grace);
        settings.duration("promisewatch.monitor.stuck-after", "above zero", this::stuckAfter);
        settings.duration("promisewatch.monitor.blocked-after", "above zero", this::blockedAfter);
        settings.flag("promisewatch.monitor.hide-messages", this::hideMessages);
        settings.flag("promisewatch.monitor.mask-secrets", this::maskSecrets);
        settings.names("promisewatch.monitor.ignore.exceptions", "class names", this::ignoreExceptions);
        settings.names("promisewatch.monitor.ignore.packages", "package names", this::ignorePackages);
        settings.names("promisewatch.packages.include", "package names", this::includePackages);
        settings.names("promisewatch.packages.exclude", "package names", this::excludePackages);
        settings.number("promisewatch.log.per-minute", "from 0 to " + MAX_LOG_PER_MINUTE, this::logPerMinute);
        reporting.read(settings);
        return this;
    }

    /** With false, the monitor records and reports nothing. */
    public MonitorBuilder enabled(boolean enabled) {
        this.enabled = enabled;
        return this;
    }

    /** Sets how much is recorded of where steps are attached; adaptive by default. */
    public MonitorBuilder traces(TraceMode traces) {
        this.traces = requireNonNull(traces, "traces is null");
        return this;
    }

    /**
     * With true, the exception of a failed promise or future gets the steps that led to it as one suppressed exception,
     * so that any logger prints them when the application handles it. That costs microseconds for each failure.
     */
    public MonitorBuilder attachTraces(boolean attachTraces) {
        this.attachTraces = attachTraces;
        return this;
    }

    /** Sets how long a rejection may wait for a handler before it is reported; one second by default. */
    public MonitorBuilder grace(Duration grace) {
        this.grace = Durations.nanos(grace, "grace");
        return this;
    }

    /** Sets how long something may wait for a pending promise before that is stuck; 30 seconds by default. */
    public MonitorBuilder stuckAfter(Duration stuckAfter) {
        this.stuckAfter = positive(stuckAfter, "stuckAfter");
        return this;
    }

    /** Sets how long a handler may hold a scheduler's thread before it is blocked; two seconds by default. */
    public MonitorBuilder blockedAfter(Duration blockedAfter) {
        this.blockedAfter = positive(blockedAfter, "blockedAfter");
        return this;
    }

    /** Sets how many reports of one problem are logged a minute, from 0 to 10,000; ten by default. */
    public MonitorBuilder logPerMinute(int reports) {
        if (reports < 0 || reports > MAX_LOG_PER_MINUTE) {
            throw new IllegalArgumentException("reports is not from 0 to " + MAX_LOG_PER_MINUTE + ": " + reports);
        }
        this.logPerMinute = reports;
        return this;
    }

    /**
     * Sets where the log lines go; by default to the system logger {@code io.promisewatch}. A logger that you implement
     * yourself gets a report's whole text as the message, and the same trace again as a stand-in {@code Throwable}.
     */
    public MonitorBuilder logger(System.Logger logger) {
        this.logger = requireNonNull(logger, "logger is null");
        return this;
    }

    /** Sets what every exception message passes through before it is stored or logged. */
    public MonitorBuilder sanitizer(MessageSanitizer sanitizer) {
        this.sanitizer = requireNonNull(sanitizer, "sanitizer is null");
        return this;
    }

    /** With false, passwords and tokens in exception messages are kept. By default they are masked after the sanitizer. */
    public MonitorBuilder maskSecrets(boolean maskSecrets) {
        this.maskSecrets = maskSecrets;
        return this;
    }

    /** With true, no exception message is read, stored or logged. */
    public MonitorBuilder hideMessages(boolean hideMessages) {
        this.hideMessages = hideMessages;
        return this;
    }

    /** Makes no incident of a failure whose exception is of one of these classes, by full or simple name, or of a subclass. */
    public MonitorBuilder ignoreExceptions(Collection<String> classNames) {
        return add(ignoredExceptions, classNames, "classNames");
    }

    /** Makes no incident whose site or dropped line lies in one of these packages or classes, or below one. */
    public MonitorBuilder ignorePackages(Collection<String> packages) {
        return add(ignoredPackages, packages, "packages");
    }

    /** Counts these packages as application code, even if they lie within a well-known library's. */
    public MonitorBuilder includePackages(Collection<String> packages) {
        return add(includedPackages, packages, "packages");
    }

    /** Counts these packages as libraries, whose frames a trace folds away. */
    public MonitorBuilder excludePackages(Collection<String> packages) {
        return add(excludedPackages, packages, "packages");
    }

    /** Sets the name under which the monitoring service groups this process; by default its main class or jar. */
    public MonitorBuilder application(String name) {
        reporting.application(requireNonNull(name, "name is null"));
        return this;
    }

    /** Sets the application's version and, if it is known, the commit that it was built from. */
    public MonitorBuilder release(String version, @Nullable String commit) {
        reporting.release(requireNonNull(version, "version is null"), commit);
        return this;
    }

    /** Sets the URL by which the page links to a line, with {@code {path}}, {@code {line}} and {@code {commit}} in it. */
    public MonitorBuilder sourceUrl(String template) {
        reporting.sourceUrl(requireNonNull(template, "template is null"));
        return this;
    }

    /** Sends the problems to the monitoring service at this base URL, with its ingest token. */
    public MonitorBuilder push(String url, String token) {
        reporting.url(requireNonNull(url, "url is null"));
        reporting.token(requireNonNull(token, "token is null"));
        return this;
    }

    /** Sets the time between two pushes, from 100 ms to a minute; ten seconds by default. */
    public MonitorBuilder pushInterval(Duration interval) {
        reporting.interval(requireNonNull(interval, "interval is null"));
        return this;
    }

    /** Adds a listener. */
    public MonitorBuilder listener(IncidentListener listener) {
        listeners.add(requireNonNull(listener, "listener is null"));
        return this;
    }

    /** Sets the nanosecond clock that measures the grace period and the thresholds, for tests in virtual time. */
    public MonitorBuilder ticker(LongSupplier ticker) {
        this.ticker = requireNonNull(ticker, "ticker is null");
        return this;
    }

    /** With false, nothing is reported when the JVM ends: the owner will close the monitor in time. */
    public MonitorBuilder shutdownHook(boolean shutdownHook) {
        this.shutdownHook = shutdownHook;
        return this;
    }

    /** Returns a new monitor. Unless it pushes, it has a thread only while it has something to watch. */
    public Monitor build() {
        return build(false);
    }

    RecordingMonitor build(boolean isDefault) {
        RecordingMonitor monitor = new RecordingMonitor(config(), reporting.newRun());
        ReportingSettings.Destination destination = reporting.destination();
        if (destination != null) {
            monitor.startPushing(destination, isDefault);
        }
        return monitor;
    }

    MonitorConfig config() {
        return new MonitorConfig(
                enabled,
                enabled ? traces : TraceMode.OFF,
                attachTraces,
                grace,
                stuckAfter,
                blockedAfter,
                logPerMinute,
                logger,
                hideMessages ? null : maskSecrets ? thenMasking(sanitizer) : sanitizer,
                List.copyOf(ignoredExceptions),
                List.copyOf(ignoredPackages),
                List.copyOf(includedPackages),
                List.copyOf(excludedPackages),
                List.copyOf(listeners),
                ticker,
                shutdownHook);
    }

    private static MessageSanitizer thenMasking(MessageSanitizer sanitizer) {
        return (exception, message) -> {
            String clean = sanitizer.sanitize(exception, message);
            return clean == null ? null : SecretMasker.mask(clean);
        };
    }

    private static long positive(Duration duration, String parameter) {
        long nanos = Durations.nanos(duration, parameter);
        if (nanos == 0) {
            throw new IllegalArgumentException(parameter + " is zero");
        }
        return nanos;
    }

    private MonitorBuilder add(List<String> target, Collection<String> names, String parameter) {
        for (String given : requireNonNull(names, parameter + " is null")) {
            String name = Settings.withoutWildcard(given);
            if (!JAVA_NAME.matcher(name).matches()) {
                throw new IllegalArgumentException(parameter + " holds '" + given + "', which is no Java name");
            }
            target.add(name);
        }
        return this;
    }
}
