package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.trace.Frame;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tells application code from the JDK and libraries. Of the listed packages that match a class, the longest decides, and
 * where none does, the place that the class {@link ClassOrigins comes from}. */
public final class FrameFilter {
    private static final int MAX_APPLICATION_FRAMES = 32;
    private static final int MAX_LIBRARY_FRAMES = 16;

    /** Projects rather than whole vendors, whose own staff write applications too. */
    private static final String LIBRARIES = """
            java javax jdk sun com.sun jakarta kotlin kotlinx scala groovy org.codehaus.groovy clojure
            org.springframework reactor org.reactivestreams io.reactivex rx io.micrometer io.opentelemetry brave zipkin2
            org.apache org.eclipse.jetty io.undertow org.xnio org.jboss org.glassfish io.netty io.vertx io.smallrye
            io.quarkus io.micronaut io.grpc akka okhttp3 okio retrofit2 feign org.asynchttpclient com.linecorp.armeria
            com.google.common com.google.inject com.google.gson com.google.protobuf com.google.api com.google.cloud
            com.github.benmanes.caffeine com.fasterxml tools.jackson org.yaml.snakeyaml com.jayway.jsonpath
            io.github.resilience4j dev.failsafe com.netflix.hystrix software.amazon.awssdk com.amazonaws com.azure
            org.hibernate org.jooq org.mybatis com.zaxxer.hikari org.flywaydb liquibase org.h2 org.postgresql com.mysql
            org.mariadb oracle.jdbc io.r2dbc com.mongodb org.bson io.lettuce redis.clients org.redisson com.hazelcast
            org.ehcache org.infinispan com.datastax org.neo4j co.elastic org.elasticsearch org.opensearch com.rabbitmq
            io.nats io.prometheus org.HdrHistogram org.quartz org.thymeleaf freemarker graphql io.swagger org.springdoc
            org.slf4j ch.qos.logback org.aspectj net.bytebuddy org.objenesis org.objectweb.asm javassist org.graalvm
            com.oracle.truffle org.junit junit org.testng org.assertj org.awaitility org.mockito org.jacoco net.jqwik
            org.opentest4j org.pitest org.testcontainers org.openjdk org.gradle worker.org.gradle com.intellij org.eclipse.jdt
            datadog com.newrelic com.microsoft.applicationinsights com.dynatrace com.appdynamics
            io.promisewatch.spring io.promisewatch.agent io.promisewatch.test
            """;

    private static final int MAX_CACHED = 10_000;

    /** What generators append to a class's name. */
    private static final List<String> GENERATED =
            List.of("$$Spring", "$$Enhancer", "$$FastClass", "$$Lambda", "$HibernateAccessOptimizer", "/");

    /** The same, where a user's own nested class may begin with the same letters. */
    private static final List<String> GENERATED_NESTED =
            List.of("$HibernateProxy", "$HibernateBasicProxy", "$HibernateInstantiator", "$ByteBuddy", "$MockitoMock");

    private final Map<String, Boolean> packages = new HashMap<>();
    private final Set<String> configured = new HashSet<>();
    private final Map<String, Boolean> byName = new ConcurrentHashMap<>();

    /** Null for the filter of former ids. */
    private final @Nullable ClassOrigins origins;

    private final @Nullable LambdaNames lambdas;

    /** A bounded stack, and how many frames it lost. */
    public record Stack(List<Frame> frames, int omitted) {

        /** Returns the innermost application frame. */
        public @Nullable Frame top() {
            return frames.stream().filter(Frame::application).findFirst().orElse(null);
        }
    }

    /** Takes the packages that count as application code, and as libraries, besides the built-in list. */
    public FrameFilter(List<String> include, List<String> exclude) {
        LIBRARIES.lines().flatMap(line -> List.of(line.split(" ")).stream()).forEach(name -> packages.put(name, false));
        packages.put("org.springframework.samples", true);
        exclude.forEach(name -> packages.put(name, false));
        include.forEach(name -> packages.put(name, true));
        configured.addAll(include);
        configured.addAll(exclude);
        origins = new ClassOrigins(name -> Boolean.FALSE.equals(packages.get(listedPackage(name))));
        lambdas = new LambdaNames(origins);
    }

    private FrameFilter(FrameFilter current) {
        packages.putAll(current.packages);
        origins = null;
        lambdas = null;
    }

    /** Returns the filter that former ids were made with, which goes by the list alone. */
    public FrameFilter former() {
        return new FrameFilter(this);
    }

    /** Takes a binary class name. */
    public boolean isApplication(String className) {
        Boolean application = byName.get(className);
        if (application == null) {
            application = byList(className);
            application = application != null ? application : origins == null || origins.isOwn(className);
            if (byName.size() >= MAX_CACHED) {
                byName.clear();
            }
            byName.put(className, application);
        }
        return application;
    }

    /** For a class that is being defined, from this code source. */
    public boolean isApplication(String className, @Nullable URL location, ClassLoader loader) {
        Boolean listed = byList(className);
        return listed != null ? listed : origins == null || origins.isOwn(className, location, loader);
    }

    /** Returns null where the name alone does not tell. */
    private @Nullable Boolean byList(String className) {
        if (OwnCode.contains(className)
                || !stableName(className).equals(className)
                || (origins == null && className.contains("$Hibernate"))) {
            return false;
        }
        String listed = listedPackage(className);
        if (listed == null) {
            return null;
        }
        return Objects.requireNonNull(packages.get(listed))
                || (origins != null && !configured.contains(listed) && origins.isUnderOwnMainClass(className));
    }

    private @Nullable String listedPackage(String className) {
        for (int end = className.length(); end > 0; end = className.lastIndexOf('.', end - 1)) {
            if (packages.containsKey(className.substring(0, end))) {
                return className.substring(0, end);
            }
        }
        return null;
    }

    /** Names a frame's method for an id. The lambdas of one method have one name, unless they are {@code toldApart}. */
    public String methodOf(Frame frame, boolean toldApart) {
        String method = frame.method();
        return frame.className() + "."
                + (lambdas == null
                        ? method
                        : toldApart ? lambdas.ranked(frame.className(), method) : LambdaNames.family(method));
    }

    /** Returns a class's name less what a proxy or mock generator appended at run time. */
    public static String stableName(String className) {
        int end = className.length();
        for (String mark : GENERATED) {
            int at = className.indexOf(mark);
            end = at < 0 ? end : Math.min(end, at);
        }
        for (String mark : GENERATED_NESTED) {
            int at = className.indexOf(mark);
            boolean whole = className.endsWith(mark) || className.startsWith("$", at + mark.length());
            end = at < 0 || !whole ? end : Math.min(end, at);
        }
        int proxy = className.indexOf("$Proxy");
        if (proxy >= 0 && Character.isDigit(className.charAt(className.length() - 1))) {
            end = Math.min(end, proxy);
        }
        return className.substring(0, end);
    }

    Frame frame(StackTraceElement element) {
        return new Frame(
                element.getClassName(),
                element.getMethodName(),
                element.getFileName(),
                element.getLineNumber(),
                isApplication(element.getClassName()));
    }

    /** Returns the frames above the run loop, less the library's own. */
    public Stack stack(StackTraceElement[] elements) {
        List<Frame> frames = new ArrayList<>();
        int application = 0;
        int library = 0;
        for (StackTraceElement element : elements) {
            if (OwnCode.isRunLoop(element.getClassName())) {
                break;
            }
            if (!OwnCode.contains(element.getClassName())) {
                Frame frame = frame(element);
                if (frame.application() ? ++application <= MAX_APPLICATION_FRAMES : ++library <= MAX_LIBRARY_FRAMES) {
                    frames.add(frame);
                }
            }
        }
        return new Stack(List.copyOf(frames), application + library - frames.size());
    }

    /** Returns the innermost application frame above the run loop. */
    public @Nullable Frame innermost(StackTraceElement[] elements) {
        for (StackTraceElement element : elements) {
            if (OwnCode.isRunLoop(element.getClassName())) {
                break;
            }
            if (isApplication(element.getClassName())) {
                return frame(element);
            }
        }
        return null;
    }

    /** Returns the application frame through which the library entered a handler, if the stack shows one. */
    public @Nullable Frame handlerEntry(StackTraceElement[] elements) {
        StackTraceElement entry = null;
        for (StackTraceElement element : elements) {
            if (isApplication(element.getClassName())) {
                entry = element;
            } else if (entry != null && OwnCode.contains(element.getClassName())) {
                return frame(entry);
            } else if (OwnCode.isRunLoop(element.getClassName())) {
                break;
            }
        }
        return null;
    }
}
