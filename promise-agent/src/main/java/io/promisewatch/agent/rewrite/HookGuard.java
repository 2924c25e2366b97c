package io.promisewatch.agent.rewrite;

import io.promisewatch.monitor.internal.capture.OwnNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The one guard between the agent and the program. Rewritten code enters the agent through the public static methods of
 * the classes whose names end in {@code Hooks}, and each of those gets a {@code catch} as its class is defined. That
 * tells {@code HookFaults}, and returns false, null, or the first argument where the hook was to give that back.
 */
public final class HookGuard extends ClassVisitor {
    private static final int ENTRY = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;
    private static final String THROWABLE = "java/lang/Throwable";
    private static final String OBJECT = "java/lang/Object";

    /** By name, since the hooks are not defined yet. */
    private static final String FAULTS = OwnNames.AGENT_HOOKS.replace('.', '/') + "HookFaults";

    /** The fault, the entry's name, and the two objects that it was about. */
    private static final int HANDLER_STACK = 4;

    /** What {@code Thread.stop} throws is the program's, and no fault of the hook that it lands in. */
    private static final boolean CAN_STOP_THREADS = Runtime.version().feature() < 20;

    private static final Set<String> GUARDED = ConcurrentHashMap.newKeySet();

    private final String simpleName;

    private HookGuard(ClassWriter writer, String className) {
        super(Opcodes.ASM9, writer);
        this.simpleName = className.substring(OwnNames.AGENT_HOOKS.length());
    }

    /** Whether there is such a hook, with the guard around it. Reflection would load the futures' classes too early. */
    static boolean guards(String className, String method, String descriptor) {
        return GUARDED.contains(className + "." + method + descriptor);
    }

    /** Takes any class of the {@code runtime} packages. */
    public static byte[] apply(ClassReader reader, byte[] bytes) {
        if (!reader.getClassName().endsWith("Hooks")) {
            return bytes;
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(new HookGuard(writer, reader.getClassName()), 0);
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        if (name.equals("<clinit>")) {
            throw new IllegalStateException(simpleName + " has a static initialiser, which would run unguarded");
        }
        MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
        if ((access & ENTRY) != ENTRY) {
            return next;
        }
        GUARDED.add(OwnNames.AGENT_HOOKS + simpleName + "." + name + descriptor);
        return new Guarding(next, simpleName + "." + name, descriptor);
    }

    private static final class Guarding extends MethodVisitor {
        private final String entry;
        private final Type[] parameters;
        private final Type result;
        private final Label start = new Label();

        Guarding(MethodVisitor next, String entry, String descriptor) {
            super(Opcodes.ASM9, next);
            this.entry = entry;
            this.parameters = Type.getArgumentTypes(descriptor);
            this.result = Type.getReturnType(descriptor);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            super.visitLabel(start);
        }

        @Override
        public void visitMaxs(int maxStack, int maxLocals) {
            Label handler = new Label();
            Label told = new Label();
            Label untold = new Label();
            Label stopped = new Label();
            if (CAN_STOP_THREADS) {
                super.visitTryCatchBlock(start, handler, stopped, "java/lang/ThreadDeath");
            }
            super.visitTryCatchBlock(start, handler, handler, THROWABLE);
            // With no stack left, even the call that tells of the fault throws.
            super.visitTryCatchBlock(handler, told, untold, THROWABLE);
            beginHandler(handler);
            tell();
            super.visitLabel(told);
            leave();
            beginHandler(untold);
            super.visitInsn(Opcodes.POP);
            leave();
            if (CAN_STOP_THREADS) {
                beginHandler(stopped);
                super.visitInsn(Opcodes.ATHROW);
            }
            super.visitMaxs(Math.max(maxStack, HANDLER_STACK), maxLocals);
        }

        /** An entry's parameters are objects, numbers of sites and flags, so each takes one variable. */
        private void beginHandler(Label label) {
            Object[] locals = new Object[parameters.length];
            for (int i = 0; i < locals.length; i++) {
                locals[i] = isObject(parameters[i]) ? parameters[i].getInternalName() : Opcodes.INTEGER;
            }
            super.visitLabel(label);
            super.visitFrame(Opcodes.F_FULL, locals.length, locals, 1, new Object[] {THROWABLE});
        }

        private void tell() {
            super.visitLdcInsn(entry);
            List<Integer> objects = new ArrayList<>();
            for (int i = 0; i < parameters.length; i++) {
                if (isObject(parameters[i])) {
                    objects.add(i);
                }
            }
            super.visitVarInsn(Opcodes.ALOAD, objects.get(0));
            super.visitVarInsn(Opcodes.ALOAD, objects.get(Math.min(1, objects.size() - 1)));
            String descriptor = "(L" + THROWABLE + ";Ljava/lang/String;L" + OBJECT + ";L" + OBJECT + ";)V";
            super.visitMethodInsn(Opcodes.INVOKESTATIC, FAULTS, "caught", descriptor, false);
        }

        private void leave() {
            if (result.equals(parameters[0]) && !result.getInternalName().equals(OBJECT)) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
            } else if (result.getSort() != Type.VOID) {
                super.visitInsn(isObject(result) ? Opcodes.ACONST_NULL : Opcodes.ICONST_0);
            }
            super.visitInsn(result.getOpcode(Opcodes.IRETURN));
        }

        private static boolean isObject(Type type) {
            return type.getSort() >= Type.ARRAY;
        }
    }
}
