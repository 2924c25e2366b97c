package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.jdk.NoteField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * The changes to one of a kind's own classes. Methods are picked by how their name and descriptor begin, as in
 * {@code get(}, since the parameters of private ones vary between versions. A hook is a public static method of a class whose
 * name ends in {@code Hooks}, which gives it the guard. Those of the ready-made edits take objects and return nothing.
 */
public final class ClassPatch {
    private static final int EXTRA_STACK = 3;

    private final String className;
    private final List<Rule> rules = new ArrayList<>();
    private UnaryOperator<byte[]> first = UnaryOperator.identity();
    private boolean withNote;

    /** A change to one method. */
    @FunctionalInterface
    public interface Edit {
        /** Returns false if the method is not as expected. */
        boolean apply(String owner, MethodNode method);
    }

    private record Rule(List<String> methods, boolean required, Edit edit) {
        boolean matches(String signature) {
            for (String start : methods) {
                if (signature.startsWith(start)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Takes the class's internal name. */
    public ClassPatch(String className) {
        if (className.contains(".")) {
            throw new IllegalArgumentException(className + " is no internal name: use slashes");
        }
        this.className = className;
    }

    public String className() {
        return className;
    }

    public boolean addsNote() {
        return withNote;
    }

    /** Gives the class the field for a tag. */
    public ClassPatch withNote() {
        withNote = true;
        return this;
    }

    /** Has the class go through a rewriter of the kind's own first. */
    public ClassPatch after(UnaryOperator<byte[]> rewriter) {
        first = rewriter;
        return this;
    }

    /** Changes the methods that begin so, of which the class must have one. */
    public ClassPatch edit(Edit edit, String method) {
        return editAnyOf(edit, method);
    }

    /** Like {@link #edit}, for a method whose name depends on the version. One of these names is enough. */
    public ClassPatch editAnyOf(Edit edit, String... methods) {
        rules.add(new Rule(List.of(methods), true, edit));
        return this;
    }

    /** Like {@link #edit}, for methods that some versions lack. */
    public ClassPatch editIfAny(Edit edit, String... methods) {
        rules.add(new Rule(List.of(methods), false, edit));
        return this;
    }

    /** Adds the hooks for a method that blocks until the future is complete. */
    public ClassPatch blocksIn(String method) {
        return edit(around(FutureHooks.class, "waitBegins", "waitEnds"), method);
    }

    /** Throws an exception that names the difference if the class is not as expected. */
    public byte[] apply(byte[] bytes, boolean mayAddField) {
        ClassReader reader = new ClassReader(first.apply(bytes));
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(new Patching(writer, withNote && mayAddField), 0);
        return writer.toByteArray();
    }

    /** Calls the hook first, with these local variables; zero is {@code this}. */
    public static Edit atStart(Class<?> hooks, String hook, int... variables) {
        return (owner, method) -> {
            method.instructions.insert(call(hooks, hook, variables));
            return true;
        };
    }

    /** Calls the hook before each return. */
    public static Edit atReturn(Class<?> hooks, String hook, int... variables) {
        return before(ClassPatch::isReturn, () -> call(hooks, hook, variables));
    }

    /** Puts instructions before each one that matches, of which there must be one. */
    public static Edit before(Predicate<AbstractInsnNode> matches, Supplier<InsnList> inserted) {
        return (owner, method) -> {
            boolean found = false;
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (matches.test(instruction)) {
                    method.instructions.insertBefore(instruction, inserted.get());
                    found = true;
                }
            }
            return found;
        };
    }

    /** Calls one hook with {@code this} first, and the other last, whether the method returns or throws. */
    public static Edit around(Class<?> hooks, String opening, String closing) {
        return (owner, method) -> {
            LabelNode start = new LabelNode();
            LabelNode handler = new LabelNode();
            atReturn(hooks, closing, 0).apply(owner, method);
            method.instructions.insert(start);
            method.instructions.insert(call(hooks, opening, 0));
            method.instructions.add(handler);
            method.instructions.add(
                    new FrameNode(Opcodes.F_FULL, 1, new Object[] {owner}, 1, new Object[] {"java/lang/Throwable"}));
            method.instructions.add(call(hooks, closing, 0));
            method.instructions.add(new InsnNode(Opcodes.ATHROW));
            method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
            return true;
        };
    }

    /** Returns a call of the hook with these local variables. */
    public static InsnList call(Class<?> hooks, String hook, int... variables) {
        InsnList call = new InsnList();
        for (int variable : variables) {
            call.add(new VarInsnNode(Opcodes.ALOAD, variable));
        }
        call.add(invoke(hooks, hook, variables.length));
        return call;
    }

    /** Returns a call of the hook with so many objects from the stack. */
    public static MethodInsnNode invoke(Class<?> hooks, String hook, int arguments) {
        return invoke(hooks, hook, "(" + "Ljava/lang/Object;".repeat(arguments) + ")V");
    }

    /** Returns a call of the hook. Throws if there is no such hook, or it has no guard. */
    public static MethodInsnNode invoke(Class<?> hooks, String hook, String descriptor) {
        if (!HookGuard.guards(hooks.getName(), hook, descriptor)) {
            throw new IllegalArgumentException(hooks.getName() + "." + hook + descriptor
                    + " is no public static method of a class whose name ends in Hooks");
        }
        return new MethodInsnNode(Opcodes.INVOKESTATIC, Type.getInternalName(hooks), hook, descriptor);
    }

    public static InsnList listOf(AbstractInsnNode... instructions) {
        InsnList list = new InsnList();
        for (AbstractInsnNode instruction : instructions) {
            list.add(instruction);
        }
        return list;
    }

    /** Matches the calls of methods with this name. */
    public static Predicate<AbstractInsnNode> callOf(String name) {
        return instruction -> instruction instanceof MethodInsnNode call && call.name.equals(name);
    }

    private static boolean isReturn(AbstractInsnNode instruction) {
        return instruction.getOpcode() >= Opcodes.IRETURN && instruction.getOpcode() <= Opcodes.RETURN;
    }

    private final class Patching extends ClassVisitor {
        private final Set<Rule> applied = Collections.newSetFromMap(new IdentityHashMap<>());
        private boolean addNote;

        Patching(ClassWriter writer, boolean addNote) {
            super(Opcodes.ASM9, writer);
            this.addNote = addNote;
        }

        @Override
        public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
            // Another agent may redefine the class with bytes that have been here before.
            addNote &= !name.equals(NoteField.NAME);
            return super.visitField(access, name, descriptor, signature, value);
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
            List<Rule> matching = new ArrayList<>();
            for (Rule rule : rules) {
                if ((access & (Opcodes.ACC_BRIDGE | Opcodes.ACC_ABSTRACT)) == 0 && rule.matches(name + descriptor)) {
                    matching.add(rule);
                }
            }
            if (matching.isEmpty()) {
                return next;
            }
            return new MethodNode(Opcodes.ASM9, access, name, descriptor, signature, thrown) {
                @Override
                public void visitEnd() {
                    for (Rule rule : matching) {
                        if (rule.edit.apply(className, this)) {
                            applied.add(rule);
                        }
                    }
                    maxStack += EXTRA_STACK;
                    accept(next);
                }
            };
        }

        @Override
        public void visitEnd() {
            for (Rule rule : rules) {
                if (rule.required && !applied.contains(rule)) {
                    String method = rule.methods.get(0);
                    throw new IllegalStateException(
                            "the method " + method.replaceFirst("[($].*", "") + " is missing or works differently");
                }
            }
            if (addNote) {
                int access = Opcodes.ACC_VOLATILE | Opcodes.ACC_TRANSIENT | Opcodes.ACC_SYNTHETIC;
                super.visitField(access, NoteField.NAME, "Ljava/lang/Object;", null, null)
                        .visitEnd();
            }
            super.visitEnd();
        }
    }
}
