package io.promisewatch.agent.analysis;

import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.monitor.internal.capture.LambdaNames;
import io.promisewatch.monitor.internal.capture.OwnNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Finds the calls in an application's class that yield futures, and what the code does with each result. It changes nothing. */
public final class ClassAnalysis {
    /** The JDK calls these for every future that it makes, a library's too. */
    private static final Set<String> FACTORY_METHODS = Set.of("newIncompleteFuture", "newTaskFor", "decorateTask");

    private final ClassNode type;
    private final FutureTypes types;
    private final Predicate<String> isApplication;

    private final List<Candidate> candidates = new ArrayList<>();
    private final Set<String> fieldsRead = new HashSet<>();

    /** The fields that get a new future outside of an initialiser. */
    private final Set<String> fieldsRenewed = new HashSet<>();

    private boolean readsOthers;

    private ClassAnalysis(ClassNode type, FutureTypes types, Predicate<String> isApplication) {
        this.type = type;
        this.types = types;
        this.isApplication = isApplication;
    }

    /**
     * Returns the calls that need a hook, method by method.
     *
     * @param isApplication takes a class's internal name
     * @param skipped the names and descriptors of the methods that get no hooks
     * @throws AnalyzerException with an {@link UnfitMethod} as its cause, for a method that must be skipped
     */
    public static List<WatchedCall> callsIn(
            ClassNode type, FutureTypes types, Predicate<String> isApplication, Set<String> skipped)
            throws AnalyzerException {
        ClassAnalysis analysis = new ClassAnalysis(type, types, isApplication);
        for (MethodNode method : type.methods) {
            if (skipped.contains(method.name + method.desc)) {
                analysis.assumeAnyUse(method);
            } else if ((method.access & Opcodes.ACC_BRIDGE) == 0 && !FACTORY_METHODS.contains(method.name)) {
                analysis.analyse(method);
            }
        }
        analysis.nameCandidates();
        List<WatchedCall> calls = new ArrayList<>();
        for (Candidate candidate : analysis.candidates) {
            analysis.addIfWatched(candidate, calls);
        }
        return calls;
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

            if (uses.isReached(candidate.instruction) && findUses(candidate, uses)) {
                candidates.add(candidate);
                if (candidate.isConstructor() && !candidate.standsInInitialiser()) {
                    candidate.stores.forEach(store -> fieldsRenewed.add(fullName(store)));
                }
            }
        }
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
        candidate.uses = types.returnsReceiver(call)
                ? usesOf(uses.originsAt(call, arguments), uses) | uses.usesOf(call)
                : usesOf(Set.of(value), uses);
        if ((candidate.uses & ~CallTraits.DROPPED) != 0) {
            candidate.uses &= ~CallTraits.DROPPED;
        }
        return true;
    }

    /** A value that came from a parameter, a field or a collection is not dropped, since others have it too. */
    private long usesOf(Set<AbstractInsnNode> origins, ResultUses uses) {
        long all = origins.isEmpty() ? CallTraits.PASSED : 0;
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

    private void addIfWatched(Candidate candidate, List<WatchedCall> calls) {
        MethodInsnNode call = candidate.call;
        FoundCall found = new FoundCall(
                call,
                types.of(call.owner),
                candidate.resultType,
                withReadLater(candidate.uses, candidate),
                candidate.handlerCapturesFuture);
        long traits = traitsOf(found, candidate);
        if ((traits & KindFacts.UNWATCHED) != 0 || (found.isConstructor() && (traits & KindFacts.WATCHED) == 0)) {
            return;
        }
        var frame = new StackTraceElement(
                type.name.replace('/', '.'), candidate.method.name, type.sourceFile, candidate.line);
        calls.add(new WatchedCall(
                candidate.method,
                candidate.instruction,
                found,
                withReadLater(candidate.usesOfTop, candidate),
                new FoundSite(
                        found.uses() | traits, candidate.operation(), frame, candidate.key, candidate.formerKey)));
    }

    private long withReadLater(long uses, Candidate candidate) {
        boolean toCollection = (uses & CallTraits.RETURNED) != 0
                && (LambdaNames.isLambda(candidate.method.name) || candidate.instruction != candidate.call);
        boolean readLater = (uses & (CallTraits.READ | CallTraits.CONTINUED)) != 0
                || (readsOthers && (toCollection || (uses & (CallTraits.PASSED | CallTraits.CAPTURED)) != 0))
                || candidate.stores.stream().anyMatch(store -> fieldsRead.contains(store.name));
        return readLater ? uses | CallTraits.READ_LATER : uses;
    }

    private long traitsOf(FoundCall found, Candidate candidate) {
        MethodInsnNode call = found.instruction();
        if (FutureTypes.PROMISE.equals(found.resultType())) {
            // A promise knows its own steps. It needs to hear only of a call that drops it, or keeps a helper's.
            boolean kept = found.isUsed(CallTraits.FIELD | CallTraits.PASSED | CallTraits.CAPTURED)
                    && !found.isUsed(CallTraits.RETURNED)
                    && !OwnNames.inCore(OwnNames.CORE, call.owner.replace('/', '.'));
            boolean ends = call.name.startsWith("whenComplete") || candidate.isLookup || types.returnsReceiver(call);
            return !ends && (found.isUsed(CallTraits.DROPPED) || kept) ? 0 : KindFacts.UNWATCHED;
        }
        if (candidate.isLookup) {
            return found.isUsed(CallTraits.WANTED & ~CallTraits.DROPPED) ? CallTraits.LOOKUP : KindFacts.UNWATCHED;
        }
        long traits = found.ownerType() != null || isApplication.test(call.owner) ? 0 : CallTraits.LIBRARY;
        traits |= found.isStatic() ? CallTraits.STATIC : 0;
        boolean renewed = candidate.isConstructor()
                && candidate.stores.stream().anyMatch(store -> fieldsRenewed.contains(fullName(store)));
        traits |= renewed ? CallTraits.RENEWED : 0;
        traits |= candidate.standsInInitialiser() ? CallTraits.IN_INITIALISER : 0;
        traits |= found.isUsed(CallTraits.DROPPED) && takesFuture(call.desc) ? CallTraits.TAKES_FUTURE : 0;
        traits |= types.returnsReceiver(call) ? CallTraits.SELF : 0;
        traits |= found.ownerType() != null && call.name.startsWith("whenComplete") ? CallTraits.PEEKS : 0;
        for (KindFacts kind : types.kinds) {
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
