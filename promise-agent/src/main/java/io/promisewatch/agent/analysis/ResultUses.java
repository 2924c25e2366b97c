package io.promisewatch.agent.analysis;

import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * What one method does with each value that it obtains, as {@link CallTraits}. A value is followed through local
 * variables, casts, branches, and the calls that return their own receiver. It is known by the instruction that made it.
 */
final class ResultUses {
    private static final Set<String> STORING = Set.of("put", "putIfAbsent", "set");

    /** Some tenths of a second's work. */
    private static final long MAX_MERGED = 10_000_000;

    private final FutureTypes types;
    private final MethodNode method;
    private final @Nullable Frame<SourceValue>[] frames;
    private final IdentityHashMap<AbstractInsnNode, Long> uses = new IdentityHashMap<>();
    private final IdentityHashMap<AbstractInsnNode, Set<FieldInsnNode>> stores = new IdentityHashMap<>();
    private boolean readsOthers;

    /** It must be made before the method is changed. */
    ResultUses(String owner, MethodNode method, FutureTypes types) throws AnalyzerException {
        this.types = types;
        this.method = method;
        this.frames = new Analyzer<>(new Following()).analyze(owner, method);
        AbstractInsnNode[] code = method.instructions.toArray();
        for (int i = 0; i < code.length; i++) {
            Frame<SourceValue> frame = frames[i];
            if (frame != null) {
                visit(code[i], frame);
            }
        }
    }

    /** Whether the instruction can run at all. */
    boolean isReached(AbstractInsnNode instruction) {
        return frames[method.instructions.indexOf(instruction)] != null;
    }

    /** Returns the instructions that may have made the value which lies so deep in the stack before the call. */
    Set<AbstractInsnNode> originsAt(AbstractInsnNode call, int depth) {
        Frame<SourceValue> frame = frames[method.instructions.indexOf(call)];
        return frame == null || depth >= frame.getStackSize() ? Set.of() : top(frame, depth).insns;
    }

    long usesOf(AbstractInsnNode origin) {
        return uses.getOrDefault(origin, 0L);
    }

    /** Returns the instructions that store the value in a field. */
    Set<FieldInsnNode> storesOf(AbstractInsnNode origin) {
        return stores.getOrDefault(origin, Set.of());
    }

    /** Whether it reads futures that came out of a collection, an array or a parameter. */
    boolean readsOthers() {
        return readsOthers;
    }

    /** Adds the names of the fields whose futures it reads, goes on from or hands out. */
    void addFieldsRead(Set<String> names) {
        uses.forEach((origin, use) -> {
            if (origin instanceof FieldInsnNode field
                    && (use & (CallTraits.READ | CallTraits.CONTINUED | CallTraits.RETURNED)) != 0) {
                names.add(field.name);
            }
        });
    }

    private void visit(AbstractInsnNode instruction, Frame<SourceValue> frame) {
        switch (instruction.getOpcode()) {
            case Opcodes.ARETURN -> note(top(frame, 0), CallTraits.RETURNED);
            case Opcodes.AASTORE -> note(top(frame, 0), CallTraits.PASSED);
            case Opcodes.IFNULL, Opcodes.IFNONNULL, Opcodes.INSTANCEOF, Opcodes.GETFIELD ->
                note(top(frame, 0), CallTraits.INSPECTED);
            case Opcodes.IF_ACMPEQ, Opcodes.IF_ACMPNE -> {
                note(top(frame, 0), CallTraits.INSPECTED);
                note(top(frame, 1), CallTraits.INSPECTED);
            }
            case Opcodes.PUTFIELD, Opcodes.PUTSTATIC -> {
                note(top(frame, 0), CallTraits.FIELD);
                for (AbstractInsnNode origin : top(frame, 0).insns) {
                    stores.computeIfAbsent(origin, unused -> new HashSet<>()).add((FieldInsnNode) instruction);
                }
            }
            case Opcodes.INVOKEDYNAMIC -> visitLambda((InvokeDynamicInsnNode) instruction, frame);
            default -> {
                if (instruction instanceof MethodInsnNode call) {
                    visitCall(call, frame);
                }
            }
        }
    }

    private void visitLambda(InvokeDynamicInsnNode lambda, Frame<SourceValue> frame) {
        boolean reads = lambda.bsmArgs.length > 1
                && lambda.bsmArgs[1] instanceof Handle target
                && types.roleOf(new MethodInsnNode(
                                Opcodes.INVOKEVIRTUAL, target.getOwner(), target.getName(), target.getDesc()))
                        == MethodRole.READS
                && types.of(target.getOwner()) != null;
        int captured = Type.getArgumentCount(lambda.desc);
        readsOthers |= reads && captured == 0;
        // Any other bootstrap method joins strings or matches patterns.
        long use = lambda.bsm.getOwner().endsWith("LambdaMetafactory") ? CallTraits.CAPTURED : CallTraits.INSPECTED;
        for (int i = 0; i < captured; i++) {
            note(top(frame, i), use);
        }
    }

    private void visitCall(MethodInsnNode call, Frame<SourceValue> frame) {
        MethodRole role = types.roleOf(call);
        if (isNullCheck(call) || role == MethodRole.STARTS_ARGUMENT) {
            return;
        }
        int arguments = Type.getArgumentCount(call.desc);
        long passed = CallTraits.PASSED
                | (call.name.equals("<init>")
                        ? CallTraits.CONSTRUCTOR
                        : STORING.contains(call.name) ? CallTraits.STORED : 0);
        passed |= call.owner.startsWith("java/util/concurrent/atomic/") ? CallTraits.FIELD : 0;
        for (int i = 0; i < arguments; i++) {
            note(top(frame, i), passed);
        }
        readsOthers |= role == MethodRole.READS_ARGUMENTS;
        if (call.getOpcode() == Opcodes.INVOKESTATIC || call.name.equals("<init>") || types.returnsReceiver(call)) {
            return;
        }
        SourceValue receiver = top(frame, arguments);
        long use = useOfReceiver(call, role);
        note(receiver, use);
        if (use == CallTraits.READ && !readsOthers && types.of(call.owner) != null) {
            readsOthers = receiver.insns.isEmpty() || receiver.insns.stream().anyMatch(this::isUnseenOrigin);
        }
    }

    private boolean isUnseenOrigin(AbstractInsnNode origin) {
        return origin.getOpcode() == Opcodes.AALOAD
                || (origin instanceof MethodInsnNode call && types.resultOf(call) == null);
    }

    private long useOfReceiver(MethodInsnNode call, @Nullable MethodRole role) {
        if (role == MethodRole.READS) {
            return CallTraits.READ;
        }
        if (role == MethodRole.COMPLETES) {
            return CallTraits.COMPLETED;
        }
        if (role == MethodRole.INSPECTS) {
            return CallTraits.INSPECTED;
        }
        if (types.resultOf(call) == null) {
            return CallTraits.PASSED;
        }
        boolean takesFailure = call.name.startsWith("exceptionally") || call.name.startsWith("handle");
        return takesFailure ? CallTraits.RECOVERED : CallTraits.CONTINUED;
    }

    private static boolean isNullCheck(MethodInsnNode call) {
        return (call.owner.equals("java/util/Objects") && call.name.equals("requireNonNull"))
                || (call.owner.equals("kotlin/jvm/internal/Intrinsics") && call.name.startsWith("check"));
    }

    private void note(SourceValue value, long use) {
        for (AbstractInsnNode origin : value.insns) {
            uses.merge(origin, use, (one, other) -> one | other);
        }
    }

    private static SourceValue top(Frame<SourceValue> frame, int depth) {
        return frame.getStack(frame.getStackSize() - 1 - depth);
    }

    /**
     * Lets a value keep its origins where it is only copied. Merging those is what costs, with the cube of the branches that
     * assign one variable, so numbers and strings have none, and a method has a budget.
     */
    private final class Following extends SourceInterpreter {

        private long budget = MAX_MERGED;

        Following() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue newOperation(AbstractInsnNode instruction) {
            SourceValue result = super.newOperation(instruction);
            int opcode = instruction.getOpcode();
            boolean constant = opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.LDC;
            return constant ? new SourceValue(result.size) : result;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
            return instruction.getOpcode() == Opcodes.CHECKCAST
                    ? value
                    : unlessArithmetic(instruction, super.unaryOperation(instruction, value));
        }

        @Override
        public SourceValue binaryOperation(AbstractInsnNode instruction, SourceValue first, SourceValue second) {
            return unlessArithmetic(instruction, super.binaryOperation(instruction, first, second));
        }

        private SourceValue unlessArithmetic(AbstractInsnNode instruction, SourceValue result) {
            int opcode = instruction.getOpcode();
            return opcode >= Opcodes.IADD && opcode <= Opcodes.DCMPG ? new SourceValue(result.size) : result;
        }

        @Override
        @SuppressWarnings("ReferenceEquality") // comparing the sets would cost what merging them does
        public SourceValue merge(SourceValue one, SourceValue other) {
            budget -= one != other && other.insns.size() > 2 ? one.insns.size() + other.insns.size() : 0;
            if (budget < 0) {
                throw new UnfitMethod(method, "it has too many branches to follow");
            }
            return one == other ? one : super.merge(one, other);
        }

        @Override
        public SourceValue naryOperation(AbstractInsnNode instruction, List<? extends SourceValue> values) {
            SourceValue result = super.naryOperation(instruction, values);
            boolean same = instruction instanceof MethodInsnNode call
                    && !call.desc.endsWith(")V")
                    && (isNullCheck(call) || types.returnsReceiver(call));
            if (same) {
                return merge(result, values.get(0));
            }
            String descriptor = instruction instanceof MethodInsnNode call
                    ? call.desc
                    : instruction instanceof InvokeDynamicInsnNode dynamic ? dynamic.desc : ";";
            boolean mayBeFuture = descriptor.endsWith(";") && !descriptor.endsWith(")Ljava/lang/String;");
            return mayBeFuture ? result : new SourceValue(result.size);
        }
    }
}
