package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.support.ClassBytes;
import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The names that compilers give to the methods behind lambdas, such as {@code lambda$pay$3}. */
public final class LambdaNames {
    private static final int MAX_RANKED = 2_000;

    private final Map<String, String> ranked = new ConcurrentHashMap<>();
    private final ClassOrigins origins;

    LambdaNames(ClassOrigins origins) {
        this.origins = origins;
    }

    /** Whether javac, ECJ, Kotlin's or Scala's compiler made the method for a lambda. */
    public static boolean isLambda(String method) {
        return method.startsWith("lambda$") || method.contains("$lambda") || method.startsWith("$anonfun$");
    }

    /** Returns the name that all lambdas of one method share, and any other method's name as it is. */
    public static String family(String method) {
        if (!isLambda(method)) {
            return method;
        }
        int end = method.length();
        while (end > 0 && "0123456789$-".indexOf(method.charAt(end - 1)) >= 0) {
            end--;
        }
        int kotlin = method.indexOf("$lambda");
        return method.substring(0, kotlin >= 0 ? kotlin + "$lambda".length() : end);
    }

    /** Numbers a lambda among those of its own method, so that one which is added to another method changes nothing. */
    String ranked(String className, String method) {
        if (!isLambda(method)) {
            return method;
        }
        if (ranked.size() >= MAX_RANKED) {
            ranked.clear();
        }
        return ranked.computeIfAbsent(className + "." + method, unused -> rank(className, method));
    }

    private String rank(String className, String method) {
        try {
            byte[] bytes = ClassBytes.of(className, origins.loader());
            Comparator<String> byNumber =
                    Comparator.comparingInt(String::length).thenComparing(name -> name);
            long earlier = MethodCode.readAll(bytes, name -> family(name).equals(family(method))).keySet().stream()
                    .filter(signature -> byNumber.compare(signature.substring(0, signature.indexOf('(')), method) < 0)
                    .count();
            return family(method) + "$" + earlier;
        } catch (IOException | RuntimeException e) {
            return method;
        }
    }
}
