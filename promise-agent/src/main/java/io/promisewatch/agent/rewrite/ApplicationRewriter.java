package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.hook.CallTraits;
import io.promisewatch.monitor.internal.capture.LambdaNames;
import io.promisewatch.monitor.internal.capture.OwnNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/**
 * Puts hooks around an application class's calls that yield futures, each with what the code does with the result. No
 * member is added, so a class that is loaded already can be rewritten too, and a debugger can still swap its code.
 */
public final class ApplicationRewriter {
    private static final int EXTRA_STACK = 3;

    /** The JVM compiles no method of more bytes. */
    private static final int MAX_COMPILED = 8_000;

    /** The JDK calls these for every future that it makes, a library's too. */
    private static final Set<String> FACTORY_METHODS = Set.of("newIncompleteFuture", "newTaskFor", "decorateTask");

    private final ClassNode type;
    private final FutureTypes types;
    private final Predicate<String> isApplication;
    private final ToIntFunction<FoundSite> numbers;
    private final List<Candidate> candidates = new ArrayList<>();
    private final Set<String> fieldsRead = new HashSet<>();

    /** The fields that get a new future outside of an initialiser. */
    private final Set<String> fieldsRenewed = new HashSet<>();

    private boolean readsOthers;
    private boolean changed;

    private ApplicationRewriter(
            ClassNode type, FutureTypes types, Predicate<String> isApplication, ToIntFunction<FoundSite> numbers) {
        this.type = type;
        this.types = types;
        this.isApplication = isApplication;
        this.numbers = numbers;
    }

    /**
     * Returns null if the class has no such call.
     *
     * @param isApplication takes a class's internal name
     * @param numbers gives each site the number by which the hooks know it
     * @param leftAlone is told the name of each method that gets no hooks, and why
     */
    public static byte @Nullable [] rewrite(
            byte[] bytes,
            FutureTypes types,
            Predicate<String> isApplication,
            ToIntFunction<FoundSite> numbers,
            BiConsumer<String, String> leftAlone)
            throws AnalyzerException {
        Set<String> skipped = new HashSet<>();
        while (true) {
            try {
                return rewriteAllBut(skipped, bytes, types, isApplication, numbers);
            } catch (AnalyzerException | UnfitMethod e) {
                // The analyser wraps what its interpreter throws.
                if (!((e instanceof AnalyzerException ? e.getCause() : e) instanceof UnfitMethod method)) {
                    throw e;
                }
                skipped.add(method.name + method.descriptor);
                leftAlone.accept(method.name, String.valueOf(method.getMessage()));
            }
        }
    }

    private static byte @Nullable [] rewriteAllBut(
            Set<String> skipped,
            byte[] bytes,
            FutureTypes types,
            Predicate<String> isApplication,
            ToIntFunction<FoundSite> numbers)
            throws AnalyzerException {
        ClassReader reader = new ClassReader(bytes);
        ClassNode type = new ClassNode();
        reader.accept(type, 0);
        ApplicationRewriter rewriter = new ApplicationRewriter(type, types, isApplication, numbers);
        for (MethodNode method : type.methods) {
            if (skipped.contains(method.name + method.desc)) {
                rewriter.assumeAnyUse(method);
            } else if ((method.access & Opcodes.ACC_BRIDGE) == 0 && !FACTORY_METHODS.contains(method.name)) {
                rewriter.analyse(method);
            }
        }
        rewriter.nameCandidates();
        List<MethodNode> compiled = rewriter.compiledMethods();
        rewriter.candidates.forEach(rewriter::hook);
        for (MethodNode method : compiled) {
            if (sizeOf(method) > MAX_COMPILED) {
                throw new UnfitMethod(method, "it would grow too large to be compiled");
            }
        }
        if (!rewriter.changed) {
            return null;
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        type.accept(writer);
        return writer.toByteArray();
    }

    /** Returns the methods that will get hooks, and would be many times slower if those pushed them over the limit. */
    private List<MethodNode> compiledMethods() {
        List<MethodNode> compiled = new ArrayList<>();
        MethodNode last = null;
        for (Candidate candidate : candidates) {
            MethodNode method = candidate.method;
            if (method != last && !method.name.equals("<clinit>") && sizeOf(method) <= MAX_COMPILED) {
                compiled.add(method);
            }
            last = method;
        }
        return compiled;
    }

    /** It may be a few percent too low. */
    private static int sizeOf(MethodNode method) {
        CodeSizeEvaluator size = new CodeSizeEvaluator(null);
        method.instructions.accept(size);
        return size.getMinSize();
    }

    /** A method that gets no hooks may still read or renew the futures that the others keep. */
    private void assumeAnyUse(MethodNode method) {
        readsOthers = true;
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof FieldInsnNode field) {
                if (field.getOpcode() == Opcodes.GETFIELD || field.getOpcode() == Opcodes.GETSTATIC) {
                    fieldsRead.add(field.name);
                } else if (!method.name.startsWith("<")) {
                    fieldsRenewed.add(fullName(field));
                }
            }
        }
    }

    private void analyse(MethodNode method) throws AnalyzerException {
        List<Candidate> found = new ArrayList<>();
        boolean touchesFutures = types.returnedBy(method.desc) != null;
        int line = -1;
        for (AbstractInsnNode instruction : method.instructions) {
            line = instruction instanceof LineNumberNode number ? number.line : line;
            Candidate candidate = Candidate.of(type.name, method, instruction, line, types);
            if (candidate != null) {
                found.add(candidate);
            }
            touchesFutures |= candidate != null || isAboutFuture(instruction);
        }
        if (!touchesFutures || method.instructions.size() == 0) {
            return;
        }
        ResultUses uses = new ResultUses(type.name, method, types);
        uses.addFieldsRead(fieldsRead);
        readsOthers |= uses.readsOthers();
        for (Candidate candidate : found) {
            candidate.firstFreeVariable = method.maxLocals;
            if (uses.isReached(candidate.instruction) && findUses(candidate, uses)) {
                candidates.add(candidate);
                if (candidate.isConstructor() && !candidate.standsInInitialiser()) {
                    candidate.stores.forEach(store -> fieldsRenewed.add(fullName(store)));
                }
            }
        }
        method.maxStack += EXTRA_STACK;
    }

    /** It goes by the name alone, since looking up the owner of every call would be slow. */
    private static boolean isAboutFuture(AbstractInsnNode instruction) {
        String owner = instruction instanceof MethodInsnNode call
                ? call.owner
                : instruction instanceof InvokeDynamicInsnNode lambda
                                && lambda.bsmArgs.length > 1
                                && lambda.bsmArgs[1] instanceof Handle target
                        ? target.getOwner()
                        : "";
        return owner.endsWith("Future") || owner.endsWith("Task") || owner.endsWith("Deferred");
    }

    /** Returns false for a constructor call that leaves no new object on the stack, such as {@code super()}. */
    private boolean findUses(Candidate candidate, ResultUses uses) {
        MethodInsnNode call = candidate.call;
        if (candidate.instruction instanceof InvokeDynamicInsnNode lambda) {
            candidate.uses = MethodReferences.drops(lambda) ? CallTraits.DROPPED : CallTraits.RETURNED;
            return true;
        }
        int arguments = Type.getArgumentCount(call.desc);
        AbstractInsnNode value = call;
        if (candidate.isConstructor()) {
            Set<AbstractInsnNode> made = uses.originsAt(call, arguments);
            if (made.size() != 1
                    || made.iterator().next().getOpcode() != Opcodes.NEW
                    || !made.equals(uses.originsAt(call, arguments + 1))) {
                return false;
            }
            value = made.iterator().next();
        }
        candidate.stores = uses.storesOf(value);
        for (int i = 0; i < arguments; i++) {
            candidate.handlerCapturesFuture |= uses.originsAt(call, i).stream()
                    .anyMatch(origin -> origin instanceof InvokeDynamicInsnNode lambda && takesFuture(lambda.desc));
        }
        candidate.usesOfTop = usesOf(uses.originsAt(call, 0), uses);
        candidate.uses = ResultUses.returnsReceiver(call, types)
                ? usesOf(uses.originsAt(call, arguments), uses) | uses.usesOf(call)
                : usesOf(Set.of(value), uses);
        if ((candidate.uses & ~CallTraits.DROPPED) != 0) {
            candidate.uses &= ~CallTraits.DROPPED;
        }
        return true;
    }

    /** A value that came from a parameter, a field or a collection is not dropped, since others have it too. */
    private int usesOf(Set<AbstractInsnNode> origins, ResultUses uses) {
        int all = origins.isEmpty() ? CallTraits.PASSED : 0;
        for (AbstractInsnNode origin : origins) {
            all |= uses.usesOf(origin)
                    | (origin instanceof FieldInsnNode
                            ? CallTraits.FIELD
                            : origin.getOpcode() == Opcodes.AALOAD ? CallTraits.PASSED : 0);
            if (origins.size() == 1
                    && origin instanceof MethodInsnNode call
                    && call.owner.startsWith("java/util/")
                    && call.desc.endsWith(")Ljava/lang/Object;")
                    && !call.owner.startsWith("java/util/function/")
                    && !call.owner.endsWith("/Callable")
                    && all == 0) {
                all = CallTraits.INSPECTED;
            }
        }
        return all == 0 ? CallTraits.DROPPED : all;
    }

    /** Numbers the calls of each operation in each method. All lambdas of a method count as one, in the order of their lines. */
    private void nameCandidates() {
        Map<String, Integer> counts = new HashMap<>();
        for (Candidate candidate : candidates) {
            if (candidate.wasHookedFormerly()) {
                candidate.formerKey = nextKey(counts, candidate.method.name, candidate);
            }
        }
        counts.clear();
        List<Candidate> inOrder = new ArrayList<>(candidates);
        inOrder.sort(
                Comparator.comparingInt(candidate -> LambdaNames.isLambda(candidate.method.name) ? candidate.line : 0));
        for (Candidate candidate : inOrder) {
            candidate.key = nextKey(counts, LambdaNames.family(candidate.method.name), candidate);
        }
    }

    private static String nextKey(Map<String, Integer> counts, String method, Candidate candidate) {
        String call = method + " " + candidate.operation() + "#";
        return call + (counts.merge(call, 1, Integer::sum) - 1);
    }

    private void hook(Candidate candidate) {
        MethodInsnNode call = candidate.call;
        FoundCall found = new FoundCall(
                call,
                types.of(call.owner),
                candidate.resultType,
                withReadLater(candidate.uses, candidate),
                candidate.handlerCapturesFuture);
        int traits = traitsOf(found, candidate);
        if ((traits & FutureKind.UNWATCHED) != 0 || (found.isConstructor() && (traits & FutureKind.WATCHED) == 0)) {
            return;
        }
        IntUnaryOperator register = all -> {
            changed = true;
            var frame = new StackTraceElement(
                    type.name.replace('/', '.'), candidate.method.name, type.sourceFile, candidate.line);
            return numbers.applyAsInt(
                    new FoundSite(all, candidate.operation(), frame, candidate.key, candidate.formerKey));
        };
        if (candidate.instruction instanceof InvokeDynamicInsnNode lambda) {
            MethodReferences.rewrite(lambda, register.applyAsInt(found.uses() | traits));
            return;
        }
        CallEditor editor = new CallEditor(
                candidate.method,
                candidate.firstFreeVariable,
                found,
                withReadLater(candidate.usesOfTop, candidate),
                traits,
                register);
        for (FutureKind kind : types.kinds) {
            if (!FutureTypes.PROMISE.equals(candidate.resultType) && kind.rewrite(editor)) {
                return;
            }
        }
        if (candidate.resultType != null) {
            editor.hookResult();
        }
    }

    private int withReadLater(int uses, Candidate candidate) {
        boolean toCollection = (uses & CallTraits.RETURNED) != 0
                && (LambdaNames.isLambda(candidate.method.name) || candidate.instruction != candidate.call);
        boolean readLater = (uses & (CallTraits.READ | CallTraits.CONTINUED)) != 0
                || (readsOthers && (toCollection || (uses & (CallTraits.PASSED | CallTraits.CAPTURED)) != 0))
                || candidate.stores.stream().anyMatch(store -> fieldsRead.contains(store.name));
        return readLater ? uses | CallTraits.READ_LATER : uses;
    }

    private int traitsOf(FoundCall found, Candidate candidate) {
        MethodInsnNode call = found.instruction();
        if (FutureTypes.PROMISE.equals(found.resultType())) {
            // A promise knows its own steps. It needs to hear only of a call that drops it, or keeps a helper's.
            boolean kept = found.isUsed(CallTraits.FIELD | CallTraits.PASSED | CallTraits.CAPTURED)
                    && !found.isUsed(CallTraits.RETURNED)
                    && !OwnNames.inCore(OwnNames.CORE, call.owner.replace('/', '.'));
            boolean ends = call.name.startsWith("whenComplete")
                    || candidate.isLookup
                    || ResultUses.returnsReceiver(call, types);
            return !ends && (found.isUsed(CallTraits.DROPPED) || kept) ? 0 : FutureKind.UNWATCHED;
        }
        if (candidate.isLookup) {
            return found.isUsed(CallTraits.WANTED & ~CallTraits.DROPPED) ? CallTraits.LOOKUP : FutureKind.UNWATCHED;
        }
        int traits = found.ownerType() != null || isApplication.test(call.owner) ? 0 : CallTraits.LIBRARY;
        traits |= found.isStatic() ? CallTraits.STATIC : 0;
        boolean isFirstOfMany = candidate.isConstructor()
                && candidate.stores.stream().anyMatch(store -> fieldsRenewed.contains(fullName(store)));
        traits |= candidate.standsInInitialiser() && !isFirstOfMany ? CallTraits.IN_INITIALISER : 0;
        traits |= found.isUsed(CallTraits.DROPPED) && takesFuture(call.desc) ? CallTraits.TAKES_FUTURE : 0;
        traits |= ResultUses.returnsReceiver(call, types) ? CallTraits.SELF : 0;
        traits |= found.ownerType() != null && call.name.startsWith("whenComplete") ? CallTraits.PEEKS : 0;
        for (FutureKind kind : types.kinds) {
            traits |= kind.traitsOf(found);
        }
        return traits;
    }

    private static String fullName(FieldInsnNode field) {
        return field.owner + "." + field.name;
    }

    private boolean takesFuture(String descriptor) {
        for (Type parameter : Type.getArgumentTypes(descriptor)) {
            if (parameter.getSort() == Type.OBJECT && types.of(parameter.getInternalName()) != null) {
                return true;
            }
        }
        return false;
    }
}
