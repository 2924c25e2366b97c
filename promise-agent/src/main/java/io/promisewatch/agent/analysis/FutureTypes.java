package io.promisewatch.agent.analysis;

import io.promisewatch.monitor.internal.capture.OwnNames;
import io.promisewatch.monitor.internal.support.ClassBytes;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Knows which types are futures and what their methods do, for one class loader. A type that no kind knows by name is looked up in its class file,
 * which loads no class, so that a subclass counts whatever it is called.
 */
public final class FutureTypes {
    static final String FUTURE = "java/util/concurrent/Future";
    public static final String PROMISE = OwnNames.CORE.replace('.', '/') + "/Promise";

    private static final String NONE = "";
    private static final int MAX_CACHED = 50_000;
    private static final int MAX_DEPTH = 16;
    private static final List<String> WITHOUT_FUTURES =
            List.of("java/", "javax/", "jdk/", "jakarta/", "kotlin/", "org/slf4j/", "[");
    private static final List<byte[]> MENTIONS =
            List.of("Future".getBytes(StandardCharsets.UTF_8), "CompletionStage".getBytes(StandardCharsets.UTF_8));

    private static final int UTF8 = 1;
    private static final int METHOD = 10;
    private static final int INTERFACE_METHOD = 11;

    final List<? extends KindFacts> kinds;
    private final List<? extends KindFacts> allKinds;
    private final WeakReference<ClassLoader> loader;
    private final Map<String, String> known = new ConcurrentHashMap<>();

    /** {@code allKinds} includes those that are off, whose methods a watched future may have too. */
    public FutureTypes(List<? extends KindFacts> kinds, List<? extends KindFacts> allKinds, ClassLoader loader) {
        this.kinds = kinds;
        this.allKinds = allKinds;
        this.loader = new WeakReference<>(loader);
    }

    /** Tells from a class's constant pool alone whether it has anything to rewrite, which most have not. */
    public boolean areUsedBy(byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        for (int i = 1; i < reader.getItemCount(); i++) {
            int start = reader.getItem(i);
            if (start > 0
                    && bytes[start - 1] == UTF8
                    && mentionsFuture(bytes, start + 2, start + 2 + reader.readUnsignedShort(start))) {
                return true;
            }
        }
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int i = 1; i < reader.getItemCount(); i++) {
            int start = reader.getItem(i);
            if (start > 0 && (bytes[start - 1] == METHOD || bytes[start - 1] == INTERFACE_METHOD)) {
                int nameAndType = reader.getItem(reader.readUnsignedShort(start + 2));
                MethodInsnNode call = new MethodInsnNode(
                        Opcodes.INVOKEVIRTUAL,
                        reader.readClass(start, buffer),
                        reader.readUTF8(nameAndType, buffer),
                        reader.readUTF8(nameAndType + 2, buffer));
                if (resultOf(call) != null || isWanted(call)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean mentionsFuture(byte[] text, int start, int end) {
        for (byte[] word : MENTIONS) {
            for (int at = start; at + word.length <= end; at++) {
                if (text[at] == word[0] && Arrays.equals(text, at, at + word.length, word, 0, word.length)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns null for a method that neither a kind nor the JDK's or our own types give a role. */
    @Nullable
    MethodRole roleOf(MethodInsnNode call) {
        for (KindFacts kind : allKinds) {
            MethodRole role = kind.roleOf(call);
            if (role != null) {
                return role;
            }
        }
        return switch (call.name) {
            case "get", "resultNow", "exceptionNow", "await" -> MethodRole.READS;
            case "cancel" -> MethodRole.COMPLETES;
            case "isDone", "isCancelled", "state", "getClass", "equals", "hashCode", "toString" -> MethodRole.INSPECTS;
            case "longLived" -> MethodRole.RETURNS_RECEIVER;
            default -> null;
        };
    }

    /** Whether the call returns the future that it is made on. A promise's namesakes of such methods make new ones. */
    boolean returnsReceiver(MethodInsnNode call) {
        return roleOf(call) == MethodRole.RETURNS_RECEIVER
                && call.getOpcode() != Opcodes.INVOKESTATIC
                && of(call.owner) != null
                && (call.name.equals("longLived") || !call.owner.equals(PROMISE));
    }

    /** Whether a kind wants the call although it returns no future. */
    boolean isWanted(MethodInsnNode call) {
        for (KindFacts kind : kinds) {
            if (kind.wants(call)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the known type that the call's result, or the object that a constructor makes, is or extends. */
    @Nullable
    String resultOf(MethodInsnNode call) {
        return call.name.equals("<init>") ? of(call.owner) : returnedBy(call.desc);
    }

    @Nullable
    String returnedBy(String methodDescriptor) {
        int result = methodDescriptor.lastIndexOf(')') + 1;
        return methodDescriptor.charAt(result) == 'L'
                ? of(methodDescriptor.substring(result + 1, methodDescriptor.length() - 1))
                : null;
    }

    /** Returns the known type that this one is or extends, or null if it is no future. Both are internal names. */
    @Nullable
    String of(String type) {
        String found = of(type, MAX_DEPTH);
        return found.isEmpty() ? null : found;
    }

    private String of(String type, int depth) {
        String found = known.get(type);
        if (found == null) {
            found = isKnown(type) ? type : depth == 0 || cannotBeFuture(type) ? NONE : lookUp(type, depth);
            found = found.isEmpty() && (type.endsWith("Future") || type.endsWith("CompletionStage")) ? FUTURE : found;
            if (known.size() >= MAX_CACHED) {
                known.clear();
            }
            known.put(type, found);
        }
        return found;
    }

    private boolean isKnown(String type) {
        for (KindFacts kind : kinds) {
            if (kind.knows(type)) {
                return true;
            }
        }
        return type.equals(PROMISE);
    }

    private static boolean cannotBeFuture(String type) {
        for (String start : WITHOUT_FUTURES) {
            if (type.startsWith(start)) {
                return true;
            }
        }
        return false;
    }

    /** Every future that can be watched extends a class that a kind knows, so a class's interfaces do not matter. */
    private String lookUp(String type, int depth) {
        ClassLoader alive = loader.get();
        if (alive == null) {
            return NONE;
        }
        try {
            ClassReader reader = new ClassReader(ClassBytes.of(type, alive));
            boolean isInterface = (reader.getAccess() & Opcodes.ACC_INTERFACE) != 0;
            for (String parent : isInterface ? reader.getInterfaces() : new String[] {reader.getSuperName()}) {
                String found = of(parent, depth - 1);
                if (!found.isEmpty()) {
                    return found;
                }
            }
            return NONE;
        } catch (IOException | RuntimeException e) {
            return NONE;
        }
    }
}
