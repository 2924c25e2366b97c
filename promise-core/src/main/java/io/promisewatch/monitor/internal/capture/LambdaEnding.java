package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.capture.MethodCode.Instruction;
import io.promisewatch.monitor.internal.capture.MethodCode.Member;
import io.promisewatch.monitor.internal.support.ClassBytes;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a lambda that returns nothing ends in a call that returns a stage, as {@code order -> save(order)} does.
 * The compiler throws that stage away, so only the class file shows it. The lambda or method reference must be written
 * inside the call that takes it, as its last argument.
 */
public final class LambdaEnding {
    private static final int POP = 87;

    private final Class<?> owner;
    private final StackTraceElement line;
    private final String descriptor;
    private final String operation;
    private final int index;

    private LambdaEnding(Caller caller) {
        owner = caller.frame().getDeclaringClass();
        line = caller.element();
        descriptor = caller.frame().getDescriptor();
        operation = caller.operation();
        index = caller.frame().getByteCodeIndex();
    }

    /** Notes the current call into the library. Returns null unless the application has called this operation. */
    public static @Nullable LambdaEnding ofCall(String operation, FrameFilter filter) {
        Caller caller = Caller.direct();
        return caller != null
                        && caller.operation().equals(operation)
                        && filter.isApplication(caller.frame().getClassName())
                ? new LambdaEnding(caller)
                : null;
    }

    /** Returns the line of the call. */
    public StackTraceElement line() {
        return line;
    }

    /** Reads the class file. Returns false if that leaves a doubt. */
    public boolean dropsStage() {
        try {
            String called = lastCall(ClassBytes.of(owner));
            return called != null && returnsStage(called);
        } catch (IOException | ClassNotFoundException | RuntimeException | LinkageError e) {
            return false;
        }
    }

    /** Returns the descriptor of the method whose result the lambda throws away as it ends. */
    private @Nullable String lastCall(byte[] classFile) throws IOException {
        Instruction argument = lastArgument(MethodCode.read(classFile, line.getMethodName(), descriptor));
        Member target = argument != null && argument.isDynamic()
                ? MethodCode.lambdaTarget(classFile, line.getMethodName(), descriptor, argument)
                : null;
        if (target == null || !target.name().startsWith("lambda$")) {
            return target == null ? null : target.descriptor();
        }
        List<Instruction> body = MethodCode.read(classFile, target.name(), target.descriptor());
        int pop = body.size() - 2;
        return pop > 0 && body.get(pop).opcode() == POP && body.get(pop - 1).isCall()
                ? body.get(pop - 1).descriptor()
                : null;
    }

    /** Agents shift bytecode indexes, so the index only chooses among several calls on one line. */
    private @Nullable Instruction lastArgument(List<Instruction> code) {
        Instruction found = null;
        int calls = 0;
        for (int i = 1; i < code.size(); i++) {
            Instruction call = code.get(i);
            if (call.isCall() && call.name().equals(operation) && call.line() == line.getLineNumber()) {
                found = call.isJumpTarget() ? null : code.get(i - 1);
                if (call.index() == index) {
                    return found;
                }
                calls++;
            }
        }
        return calls == 1 ? found : null;
    }

    private boolean returnsStage(String method) throws ClassNotFoundException {
        String returned = method.substring(method.lastIndexOf(')') + 1);
        if (!returned.startsWith("L")) {
            return false;
        }
        String name = returned.substring(1, returned.length() - 1).replace('/', '.');
        return CompletionStage.class.isAssignableFrom(Class.forName(name, false, owner.getClassLoader()));
    }
}
