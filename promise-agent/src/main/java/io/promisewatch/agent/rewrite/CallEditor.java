package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.analysis.FoundCall;
import io.promisewatch.agent.analysis.FoundSite;
import io.promisewatch.agent.analysis.WatchedCall;
import io.promisewatch.agent.runtime.entry.SiteHooks;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Writes hooks around one call in an application's class. The call itself stays where it was, and no branch is added, so
 * no class is loaded to compute frames.
 */
public final class CallEditor {
    /** The descriptor of the type that hooks take and return. */
    public static final String OBJECT = "Ljava/lang/Object;";

    /** The descriptor of a hook that takes a call's result and its site. */
    static final String RESULT_HOOK = "(" + OBJECT + "I)V";

    private final MethodNode method;
    private final FoundCall found;
    private final int firstFreeVariable;
    private final WatchedCall watched;
    private final ToIntFunction<FoundSite> numbers;
    private final Type[] parameters;

    CallEditor(WatchedCall watched, int firstFreeVariable, ToIntFunction<FoundSite> numbers) {
        this.watched = watched;
        this.method = watched.method();
        this.found = watched.call();
        this.firstFreeVariable = firstFreeVariable;
        this.numbers = numbers;
        this.parameters = Type.getArgumentTypes(found.instruction().desc);
    }

    public FoundCall call() {
        return found;
    }

    public int parameterCount() {
        return parameters.length;
    }

    /** Returns the descriptor of a parameter, counted from zero. */
    public String parameter(int index) {
        return parameters[index].getDescriptor();
    }

    /** Returns what the code does with the last argument, or with the receiver of a call that has none. */
    public long usesOfTop() {
        return watched.usesOfTop();
    }

    /** Registers the site with these further traits, and returns its number. */
    public int site(long moreTraits) {
        return numbers.applyAsInt(watched.site().withTraits(watched.site().traits() | moreTraits));
    }

    /** Registers a site that is about the value of {@link #usesOfTop}, not about the result. */
    public int siteOfTop() {
        return numbers.applyAsInt(watched.site().withTraits(usesOfTop()));
    }

    /** Moves the arguments into local variables, which leaves the receiver on top of the stack. */
    public InsnList setArgumentsAside() {
        InsnList code = new InsnList();
        for (int i = parameters.length - 1; i >= 0; i--) {
            code.add(new VarInsnNode(parameters[i].getOpcode(Opcodes.ISTORE), variable(i)));
        }
        method.maxLocals = Math.max(method.maxLocals, variable(parameters.length));
        return code;
    }

    /** Loads a copy of an argument that was set aside. */
    public VarInsnNode peek(int index) {
        return new VarInsnNode(parameters[index].getOpcode(Opcodes.ILOAD), variable(index));
    }

    /** Puts an argument that was set aside back on the stack. */
    public InsnList takeBack(int index) {
        return parameters[index].getSort() >= Type.ARRAY ? take(variable(index)) : ClassPatch.listOf(peek(index));
    }

    /** Keeps what a hook before the call has returned. The arguments must have been set aside. */
    public VarInsnNode keepNote() {
        return new VarInsnNode(Opcodes.ASTORE, firstFreeVariable);
    }

    public VarInsnNode peekNote() {
        return new VarInsnNode(Opcodes.ALOAD, firstFreeVariable);
    }

    public void insertBefore(InsnList code) {
        method.instructions.insertBefore(found.instruction(), code);
    }

    /** Calls a hook with the result, the note and the site after the call. */
    public void hookAfter(Class<?> hooks, String name, int site) {
        InsnList after = ClassPatch.listOf(new InsnNode(Opcodes.DUP));
        after.add(take(firstFreeVariable));
        after.add(hook(hooks, name, "(" + OBJECT + OBJECT + "I)V", site));
        method.instructions.insert(found.instruction(), after);
    }

    /** Calls a hook with the result and the site after the call. */
    public void hookResult(Class<?> hooks, String name) {
        method.instructions.insert(found.instruction(), resultHook(hooks, name, site(0)));
    }

    /** Returns the usual hook, for the future on top of the stack. */
    public static InsnList returnedHook(int site) {
        return resultHook(SiteHooks.class, "returned", site);
    }

    private static InsnList resultHook(Class<?> hooks, String name, int site) {
        InsnList code = ClassPatch.listOf(new InsnNode(Opcodes.DUP));
        code.add(hook(hooks, name, RESULT_HOOK, site));
        return code;
    }

    /**
     * Writes the hooks for a call that starts a task, whose future then has its tag before the task can run.
     *
     * @param executor the index of the executor among the arguments. Without one it is the receiver, or the default one
     */
    public void hookStart(long moreTraits, OptionalInt executor) {
        int site = site(moreTraits);
        InsnList before = setArgumentsAside();
        before.add(
                executor.isPresent()
                        ? peek(executor.getAsInt())
                        : new InsnNode(found.isStatic() ? Opcodes.ACONST_NULL : Opcodes.DUP));

        before.add(hook(SiteHooks.class, "starting", "(" + OBJECT + "I)" + OBJECT, site));
        before.add(keepNote());
        for (int i = 0; i < parameters.length; i++) {
            before.add(takeBack(i));
        }
        insertBefore(before);
        hookAfter(SiteHooks.class, "started", site);
    }

    /** Returns a call of a hook whose last parameter is the site. */
    public static InsnList hook(Class<?> hooks, String name, String descriptor, int site) {
        return ClassPatch.listOf(new LdcInsnNode(site), ClassPatch.invoke(hooks, name, descriptor));
    }

    private int variable(int index) {
        int variable = firstFreeVariable + 1;
        for (int i = 0; i < index; i++) {
            variable += parameters[i].getSize();
        }
        return variable;
    }

    /** Loads a local variable and clears it, since the interpreter would keep its object alive to the method's end. */
    private static InsnList take(int variable) {
        return ClassPatch.listOf(
                new VarInsnNode(Opcodes.ALOAD, variable),
                new InsnNode(Opcodes.ACONST_NULL),
                new VarInsnNode(Opcodes.ASTORE, variable));
    }
}
