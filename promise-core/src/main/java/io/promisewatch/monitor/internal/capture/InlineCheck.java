package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.capture.MethodCode.Instruction;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a lambda is written inside the call that attached it. Each lambda expression has a class of its own, so
 * such a lambda can reach no other call, and its class identifies the line. One that came from a variable, a field or
 * a parameter may be attached anywhere.
 *
 * <p>The proof reads the caller's class file, so it is put off until a report needs it. Calls are matched by line,
 * because other agents shift bytecode indexes.
 */
final class InlineCheck {
    static final int NOT_INLINE = -1;

    /** The agent makes a method reference that drops a future return it, so the class file has the other interface. */
    private static final Map<Class<?>, Class<?>> BEFORE_THE_AGENT =
            Map.of(Supplier.class, Runnable.class, Function.class, Consumer.class, BiFunction.class, BiConsumer.class);

    private final WeakReference<Class<?>> owner;
    private final @Nullable WeakReference<Class<?>> handlerType;
    private final String method;
    private final String descriptor;
    private final String operation;
    private final int line;
    private final int index;

    /** Without a lambda there is nothing to prove, and it only finds which call the caller made. */
    InlineCheck(Caller caller, @Nullable Class<?> lambda) {
        StackWalker.StackFrame frame = caller.frame();
        this.owner = new WeakReference<>(frame.getDeclaringClass());
        this.handlerType = lambda == null ? null : new WeakReference<>(lambda.getInterfaces()[0]);
        this.method = frame.getMethodName();
        this.descriptor = frame.getDescriptor();
        this.operation = caller.operation();
        this.line = frame.getLineNumber();
        this.index = frame.getByteCodeIndex();
    }

    boolean needsProof() {
        return handlerType != null;
    }

    /** Tells overloads apart. A lambda's method has none, and its parameters change with what it captures. */
    String overload() {
        return method.startsWith("lambda$") ? "" : descriptor.substring(0, descriptor.indexOf(')') + 1);
    }

    /** Returns which of the method's calls of the operation this is, or {@link #NOT_INLINE} without proof. */
    int ordinal() {
        Class<?> type = owner.get();
        Class<?> handler = handlerType == null ? null : handlerType.get();
        if (type == null || (handlerType != null && handler == null)) {
            return NOT_INLINE;
        }
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            if (in == null) {
                return NOT_INLINE;
            }
            List<Instruction> code = MethodCode.read(in.readAllBytes(), method, descriptor);
            int ordinal = ordinal(code, handler);
            Class<?> written = handler == null ? null : BEFORE_THE_AGENT.get(handler);
            return ordinal == NOT_INLINE && written != null ? ordinal(code, written) : ordinal;
        } catch (IOException | RuntimeException | LinkageError e) {
            return NOT_INLINE;
        }
    }

    private int ordinal(List<Instruction> code, @Nullable Class<?> handler) {
        int result = NOT_INLINE;
        int calls = 0;
        for (int i = 0; i < code.size(); i++) {
            Instruction call = code.get(i);
            int argument = handler == null ? 0 : call.parameters().lastIndexOf(handler.descriptorString());
            if (!call.isCall() || !call.name().equals(operation) || argument < 0) {
                continue;
            }
            if (call.line() == line) {
                if (handler != null && !isLambda(code, i, call.parameters().size() - 1 - argument, handler)) {
                    return NOT_INLINE;
                }
                if (result == NOT_INLINE || call.index() == index) {
                    result = calls;
                }
            }
            calls++;
        }
        return result;
    }

    /** Walks back from a call over its last arguments, to the instruction that made the one before them. */
    private static boolean isLambda(List<Instruction> code, int call, int laterArguments, Class<?> handler) {
        int above = laterArguments;
        // A jump into this stretch could bring another value with it.
        for (int i = call; i > 0 && !code.get(i).isJumpTarget(); i--) {
            Instruction before = code.get(i - 1);
            if (before.isCast()) {
                continue;
            }
            if (above == 0) {
                return before.isDynamic()
                        && Arrays.stream(handler.getMethods())
                                .anyMatch(candidate -> candidate.getName().equals(before.name()));
            }
            int operands = before.operandsOfValue();
            if (operands < 0) {
                return false;
            }
            above += operands - 1;
        }
        return false;
    }
}
