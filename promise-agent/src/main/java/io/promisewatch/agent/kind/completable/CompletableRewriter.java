package io.promisewatch.agent.kind.completable;

import static io.promisewatch.agent.kind.completable.StageMethodTable.FUTURE;
import static io.promisewatch.agent.kind.completable.StageMethodTable.STAGE;

import io.promisewatch.agent.kind.completable.runtime.CompletableHooks;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes the calls to {@link CompletableHooks} into {@code CompletableFuture}. It adds no branch and no local variable, so
 * the stack map frames stay as they are. Private methods are matched by name, since their parameters vary by JDK.
 */
final class CompletableRewriter extends ClassVisitor {

    private static final String MINIMAL = FUTURE + "$MinimalStage";

    private static final String HOOKS = Type.getInternalName(CompletableHooks.class);
    private static final String OBJECT = "Ljava/lang/Object;";
    private static final String THIS = "L" + FUTURE + ";";
    private static final int EXTRA_STACK = 3;

    private static final Set<String> SETTERS =
            Set.of("internalComplete", "completeThrowable", "completeRelay", "completeValue", "completeNull");
    private static final Set<String> OBTRUDERS = Set.of("obtrudeValue", "obtrudeException");
    private static final Set<String> FORCERS = Set.of("complete", "completeExceptionally", "cancel");
    private static final Set<String> TIMERS = Set.of("orTimeout", "completeOnTimeout");
    private static final Set<String> READERS = Set.of("get", "join", "getNow");
    private static final Set<String> NO_DEPENDENT =
            Set.of("toCompletableFuture", "newIncompleteFuture", "completeAsync");

    private final String owner;

    /** The methods that have been given a hook, and those whose calls have. */
    private final Set<String> hooked = new HashSet<>();

    private int stageMethods;

    private CompletableRewriter(ClassWriter writer, String owner) {
        super(Opcodes.ASM9, writer);
        this.owner = owner;
    }

    /** Takes {@code CompletableFuture} or a class in it, and throws an exception that names the difference if it is not as expected. */
    static byte[] rewrite(byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(new CompletableRewriter(writer, reader.getClassName()), 0);
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
        if ((access & Opcodes.ACC_BRIDGE) != 0) {
            return next;
        }
        boolean stage = owner.equals(FUTURE) && StageMethodTable.stage(name, descriptor) != null;
        stageMethods += stage ? 1 : 0;
        if (owner.equals(FUTURE)
                && (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC)) == Opcodes.ACC_PUBLIC
                && (descriptor.endsWith(")" + THIS) || descriptor.endsWith(")L" + STAGE + ";"))
                && !(stage || TIMERS.contains(name) || NO_DEPENDENT.contains(name))) {
            // It might handle a failure, which would then be a false alarm.
            throw new IllegalStateException("it has the unknown method " + name);
        }
        boolean derives = stage || (owner.equals(MINIMAL) && name.equals("toCompletableFuture"));
        return new Hooking(next, name, descriptor, derives);
    }

    @Override
    public void visitEnd() {
        if (owner.equals(FUTURE)) {
            List.of(SETTERS, OBTRUDERS, FORCERS, TIMERS, READERS).forEach(this::expect);
            expect(Set.of("allOf", "anyOf", "cleanStack", "encodeThrowable", "encodeRelay"));
            if (stageMethods != StageMethodTable.count()) {
                throw new IllegalStateException("it lacks a stage method");
            }
        }
        expect(Set.of("toCompletableFuture"));
        super.visitEnd();
    }

    private void expect(Set<String> methods) {
        for (String method : methods) {
            if (!hooked.contains(method)) {
                throw new IllegalStateException("the method " + method + " is missing or works differently");
            }
        }
    }

    private final class Hooking extends MethodVisitor {
        private final String method;
        private final String descriptor;
        private final boolean derives;
        private final boolean inFuture = owner.equals(FUTURE);

        Hooking(MethodVisitor next, String method, String descriptor, boolean derives) {
            super(Opcodes.ASM9, next);
            this.method = method;
            this.descriptor = descriptor;
            this.derives = derives;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            if (inFuture && (FORCERS.contains(method) || TIMERS.contains(method))) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                super.visitLdcInsn(method);
                hook(method, TIMERS.contains(method) ? "timing" : "forcing", THIS + "Ljava/lang/String;");
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.ARETURN && derives) {
                super.visitInsn(Opcodes.DUP);
                loadThisAnd(method.equals("whenComplete"));
                hook(method, "derived", OBJECT + THIS + OBJECT);
            } else if (inFuture && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
                beforeReturn(opcode);
            }
            super.visitInsn(opcode);
        }

        private void beforeReturn(int opcode) {
            if (SETTERS.contains(method) && opcode == Opcodes.IRETURN) {
                super.visitInsn(Opcodes.DUP);
                loadThisAnd(method.equals("internalComplete") || descriptor.equals("(Ljava/lang/Throwable;)Z"));
                hook(method, "completed", "Z" + THIS + OBJECT);
            } else if (OBTRUDERS.contains(method)) {
                super.visitInsn(Opcodes.ICONST_1);
                loadThisAnd(false);
                hook(method, "completed", "Z" + THIS + OBJECT);
            } else if (StageMethodTable.isStaticJoin(owner, method)) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                hook(method, "takenAll", "[" + THIS);
            } else if (method.equals("cleanStack") || method.equals("exceptionNow")) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                hook(method, method.equals("cleanStack") ? "cleaned" : "read", THIS);
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String type, String name, String signature, boolean onInterface) {
            boolean own = type.equals(FUTURE) || type.equals(MINIMAL);
            if (own && READERS.contains(method) && (name.equals("reportGet") || name.equals("reportJoin"))) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                hook(method, "read", THIS);
            }
            // These two take the source's result as their last argument, and return the dependent's.
            boolean relays = own
                    && (name.equals("encodeRelay") || name.equals("encodeThrowable"))
                    && signature.endsWith(OBJECT + ")" + OBJECT);
            if (relays) {
                super.visitInsn(name.equals("encodeRelay") ? Opcodes.DUP : Opcodes.DUP_X1);
            }
            super.visitMethodInsn(opcode, type, name, signature, onInterface);
            if (relays) {
                super.visitInsn(Opcodes.DUP_X1);
                hook(name, "relayed", OBJECT + OBJECT);
            } else if (type.equals(STAGE) && name.equals("toCompletableFuture")) {
                super.visitInsn(Opcodes.DUP);
                hook(name, "taken", THIS);
            }
        }

        @Override
        public void visitMaxs(int maxStack, int maxLocals) {
            super.visitMaxs(maxStack + EXTRA_STACK, maxLocals);
        }

        private void loadThisAnd(boolean firstArgument) {
            super.visitVarInsn(Opcodes.ALOAD, 0);
            if (firstArgument) {
                super.visitVarInsn(Opcodes.ALOAD, 1);
            } else {
                super.visitInsn(Opcodes.ACONST_NULL);
            }
        }

        private void hook(String forMethod, String name, String parameters) {
            hooked.add(forMethod);
            super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOKS, name, "(" + parameters + ")V", false);
        }
    }
}
