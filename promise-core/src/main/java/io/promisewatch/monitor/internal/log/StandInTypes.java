package io.promisewatch.monitor.internal.log;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a throwable whose class has a given name, since {@code getClass().getName()} is what logging tools take for an
 * error's type. The user's class is never used: its constructor is the user's code, and may rewrite the message. An
 * empty class of the same name is defined in a loader of its own.
 *
 * <p>The JVM reserves names that begin with {@code java.}, so for those the JDK's real class is used. The few that
 * cannot carry a plain message and cause get the prefix {@code promisewatch.}.
 */
final class StandInTypes extends ClassLoader {
    /** Beyond this many names a new loader takes over, and the old one can be collected. */
    private static final int MAX_TYPES = 1_000;

    private static @Nullable StandInTypes current;

    private final Map<String, Class<?>> types = new HashMap<>();

    private StandInTypes() {
        super("promisewatch-stand-ins", null);
    }

    static Throwable create(String type, @Nullable String message, @Nullable Throwable cause) {
        boolean reserved = type.startsWith("java.");
        Throwable real = reserved ? ofJdk(type, message, cause) : null;
        if (real != null) {
            return real;
        }
        try {
            return (Throwable) named(reserved ? "promisewatch." + type : type)
                    .getConstructor(String.class, Throwable.class)
                    .newInstance(message, cause);
        } catch (IOException | ReflectiveOperationException | RuntimeException | Error e) {
            // The name is not a legal one, or this is a native image, which cannot define classes.
            return new RuntimeException(message == null ? type : type + ": " + message, cause);
        }
    }

    private static @Nullable Throwable ofJdk(String type, @Nullable String message, @Nullable Throwable cause) {
        Constructor<?>[] constructors;
        try {
            constructors = Class.forName(type, false, getPlatformClassLoader())
                    .asSubclass(Throwable.class)
                    .getConstructors();
        } catch (ClassNotFoundException | ClassCastException | LinkageError e) {
            return null;
        }
        Arrays.sort(constructors, Comparator.comparingInt(Constructor::getParameterCount));
        for (Constructor<?> constructor : constructors) {
            try {
                Throwable made = (Throwable) constructor.newInstance(arguments(constructor, message, cause));
                if (cause != null && made.getCause() == null) {
                    made.initCause(cause);
                }
                if (Objects.equals(made.getMessage(), message) && Objects.equals(made.getCause(), cause)) {
                    return made;
                }
            } catch (ReflectiveOperationException | RuntimeException e) {
                // Another constructor may do.
            }
        }
        return null;
    }

    private static @Nullable Object[] arguments(
            Constructor<?> constructor, @Nullable String message, @Nullable Throwable cause) {
        Class<?>[] parameters = constructor.getParameterTypes();
        @Nullable Object[] arguments = new Object[parameters.length];
        for (int i = 0; i < parameters.length; i++) {
            if (parameters[i] == String.class || parameters[i] == CharSequence.class) {
                arguments[i] = message;
            } else if (parameters[i].isPrimitive()) {
                arguments[i] = Array.get(Array.newInstance(parameters[i], 1), 0);
            } else if (parameters[i].isInstance(cause)) {
                arguments[i] = cause;
            }
        }
        return arguments;
    }

    private static synchronized Class<?> named(String name) throws IOException {
        if (current == null || current.types.size() >= MAX_TYPES) {
            current = new StandInTypes();
        }
        Class<?> type = current.types.get(name);
        if (type == null) {
            byte[] file = classFile(name);
            type = current.defineClass(name, file, 0, file.length);
            current.types.put(name, type);
        }
        return type;
    }

    /** Returns a subclass of RuntimeException with nothing but the constructor (String, Throwable): JVMS chapter 4. */
    private static byte[] classFile(String name) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        u2(out, 0xCAFE, 0xBABE, 0, 61, 10); // Java 17, and nine constants
        String[] texts = {
            name.replace('.', '/'),
            "java/lang/RuntimeException",
            "<init>",
            "(Ljava/lang/String;Ljava/lang/Throwable;)V",
            "Code"
        };
        for (String text : texts) { // #1 to #5
            out.write(1);
            out.writeUTF(text);
        }
        out.write(new byte[] {7, 0, 1, 7, 0, 2}); // #6 this class, #7 its superclass
        out.write(new byte[] {12, 0, 3, 0, 4, 10, 0, 7, 0, 8}); // #8 a name and type, #9 the super constructor
        u2(out, 0x31, 6, 7, 0, 0); // public final, with no interfaces or fields
        u2(out, 1, 0x01, 3, 4); // one public method
        u2(out, 1, 5, 0, 19, 3, 3, 0, 7); // its Code of 19 bytes: three stack slots, three locals, and seven bytes of
        out.write(new byte[] {42, 43, 44, (byte) 183, 0, 9, (byte) 177}); // aload 0, 1, 2; invokespecial #9; return
        u2(out, 0, 0, 0); // no handlers, and no more attributes of the code or the class
        return bytes.toByteArray();
    }

    private static void u2(DataOutputStream out, int... values) throws IOException {
        for (int value : values) {
            out.writeShort(value);
        }
    }
}
