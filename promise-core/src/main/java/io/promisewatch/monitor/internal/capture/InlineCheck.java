package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.capture.MethodCode.Instruction;
import io.promisewatch.monitor.internal.support.ClassBytes;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
    private static final int NOT_INLINE = -1;

    /** A promise's methods that add no step to its chain, so that the step before them is still its last. */
    private static final Set<String> ADDING_NO_STEP =
            Set.of("named", "with", "withoutContext", "handleLater", "longLived", "thenReturn", "promise");

    /** How far a call's result is followed to see whether it is returned. */
    private static final int MAX_FOLLOWED = 24;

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

    /** Returns null without proof. */
    @Nullable
    CallKey key() {
        Class<?> type = owner.get();
        Class<?> handler = handlerType == null ? null : handlerType.get();
        CallKey key = null;
        if (type != null && (handlerType == null || handler != null)) {
            try {
                key = key(ClassBytes.of(type), handler);
            } catch (IOException | RuntimeException | LinkageError e) {
                // A class whose file cannot be read proves nothing.
            }
        }
        // A walked line is certain. But if the call is not there, a library made it, and may have passed its result on.
        return key != null || handlerType != null ? key : key(0, 0, true);
    }

    private @Nullable CallKey key(byte[] classFile, @Nullable Class<?> given) throws IOException {
        String family = LambdaNames.family(method);
        Map<String, List<Instruction>> methods =
                MethodCode.readAll(classFile, name -> LambdaNames.family(name).equals(family));
        List<Instruction> code = methods.getOrDefault(method + descriptor, List.of());
        Class<?> handler = given;
        int call = find(code, handler);
        if (call == NOT_INLINE && given != null && BEFORE_THE_AGENT.containsKey(given)) {
            handler = BEFORE_THE_AGENT.get(given);
            call = find(code, handler);
        }
        if (call == NOT_INLINE) {
            return null;
        }
        int inMethod = count(code.subList(0, call), handler, Integer.MAX_VALUE);
        if (!LambdaNames.isLambda(method)) {
            return key(inMethod, inMethod, isReturned(code, call));
        }
        // By line, since compilers write a method's lambdas in different orders.
        int inFamily = inMethod;
        boolean before = true;
        for (List<Instruction> other : methods.values()) {
            before &= other != code;
            inFamily += other == code ? 0 : count(other, handler, before ? line : line - 1);
        }
        // What a lambda returns goes to code that we cannot see, so the lambda's line is still the one to look at.
        return key(inFamily, inMethod, false);
    }

    private CallKey key(int ordinal, int formerOrdinal, boolean returned) {
        // A lambda's method has no overloads, and its parameters change with what it captures.
        String parameters = descriptor.substring(0, descriptor.indexOf(')') + 1);
        String call = " " + operation + "#";
        return new CallKey(
                LambdaNames.family(method) + (LambdaNames.isLambda(method) ? "" : parameters) + call + ordinal,
                method + (method.startsWith("lambda$") ? "" : parameters) + call + formerOrdinal,
                returned);
    }

    /** Returns the position of the call among the instructions, or {@link #NOT_INLINE}. */
    private int find(List<Instruction> code, @Nullable Class<?> handler) {
        int result = NOT_INLINE;
        for (int i = 0; i < code.size(); i++) {
            Instruction call = code.get(i);
            if (call.line() == line && isOperation(call, handler)) {
                if (handler != null) {
                    List<String> parameters = call.parameters();
                    if (!isLambda(
                            code,
                            i,
                            parameters.size() - 1 - parameters.lastIndexOf(handler.descriptorString()),
                            handler)) {
                        return NOT_INLINE;
                    }
                }
                result = result == NOT_INLINE || call.index() == index ? i : result;
            }
        }
        return result;
    }

    private int count(List<Instruction> code, @Nullable Class<?> handler, int lastLine) {
        return (int) code.stream()
                .filter(call -> call.line() <= lastLine && isOperation(call, handler))
                .count();
    }

    private boolean isOperation(Instruction call, @Nullable Class<?> handler) {
        return call.isCall()
                && call.name().equals(operation)
                && (handler == null || call.parameters().contains(handler.descriptorString()));
    }

    /** Whether the call's result leaves the method: at once, through a local variable, or from a branch's end. */
    private static boolean isReturned(List<Instruction> code, int call) {
        int above = 0;
        for (int i = call + 1, left = MAX_FOLLOWED; i < code.size() && left > 0; i++, left--) {
            Instruction next = code.get(i);
            if (above == 0 && next.returnsObject()) {
                return true;
            }
            if (above == 0 && next.storedVariable() >= 0) {
                int variable = next.storedVariable();
                return IntStream.range(i + 1, code.size() - 1)
                        .anyMatch(load -> code.get(load).loadedVariable() == variable && isReturned(code, load));
            }
            int operands = next.isCast() ? 1 : next.operandsOfValue();
            if (next.jumpsTo() >= 0) {
                i = IntStream.range(0, code.size())
                                .filter(to -> code.get(to).index() == next.jumpsTo())
                                .findFirst()
                                .orElse(code.size())
                        - 1;
            } else if (operands < 0 || (operands > above && !next.isCast() && !ADDING_NO_STEP.contains(next.name()))) {
                return false;
            } else {
                above += 1 - operands;
            }
        }
        return false;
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
