package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.analysis.ClassAnalysis;
import io.promisewatch.agent.analysis.FoundSite;
import io.promisewatch.agent.analysis.FutureTypes;
import io.promisewatch.agent.analysis.UnfitMethod;
import io.promisewatch.agent.analysis.WatchedCall;
import io.promisewatch.agent.runtime.entry.ReferenceLinks;
import io.promisewatch.agent.runtime.entry.SiteHooks;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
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

    private final List<FutureKind> kinds;
    private final FutureTypes types;
    private final Predicate<String> isApplication;
    private final ToIntFunction<FoundSite> numbers;

    /**
     * @param isApplication takes a class's internal name
     * @param numbers gives each site the number by which the hooks know it
     */
    public ApplicationRewriter(
            List<FutureKind> kinds,
            FutureTypes types,
            Predicate<String> isApplication,
            ToIntFunction<FoundSite> numbers) {
        this.kinds = kinds;
        this.types = types;
        this.isApplication = isApplication;
        this.numbers = numbers;
    }

    /**
     * Returns null if the class has no such call.
     *
     * @param leftAlone is told the name of each method that gets no hooks, and why
     */
    public byte @Nullable [] rewrite(byte[] bytes, BiConsumer<String, String> leftAlone) throws AnalyzerException {
        if (!types.areUsedBy(bytes)) {
            return null;
        }
        Set<String> skipped = new HashSet<>();
        while (true) {
            try {
                return rewriteAllBut(skipped, bytes);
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

    private byte @Nullable [] rewriteAllBut(Set<String> skipped, byte[] bytes) throws AnalyzerException {
        ClassReader reader = new ClassReader(bytes);
        ClassNode type = new ClassNode();
        reader.accept(type, 0);
        Map<MethodNode, List<WatchedCall>> byMethod = new LinkedHashMap<>();
        for (WatchedCall call : ClassAnalysis.callsIn(type, types, isApplication, skipped)) {
            byMethod.computeIfAbsent(call.method(), unused -> new ArrayList<>()).add(call);
        }
        boolean changed = false;
        for (Map.Entry<MethodNode, List<WatchedCall>> calls : byMethod.entrySet()) {
            changed |= hookAll(calls.getKey(), calls.getValue());
        }
        if (!changed) {
            return null;
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        type.accept(writer);
        return writer.toByteArray();
    }

    /** Returns whether the method has changed. */
    private boolean hookAll(MethodNode method, List<WatchedCall> calls) {
        boolean compiled = !method.name.equals("<clinit>") && sizeOf(method) <= MAX_COMPILED;
        int firstFreeVariable = method.maxLocals;
        int instructions = method.instructions.size();
        boolean relinked = false;
        method.maxStack += EXTRA_STACK;
        for (WatchedCall call : calls) {
            if (call.instruction() instanceof InvokeDynamicInsnNode reference) {
                relink(reference, numbers.applyAsInt(call.site()));
                relinked = true;
            } else {
                hook(new CallEditor(call, firstFreeVariable, numbers));
            }
        }
        if (compiled && sizeOf(method) > MAX_COMPILED) {
            throw new UnfitMethod(method, "it would grow too large to be compiled");
        }
        return relinked || method.instructions.size() > instructions;
    }

    private void hook(CallEditor editor) {
        String resultType = editor.call().resultType();
        for (FutureKind kind : kinds) {
            if (!FutureTypes.PROMISE.equals(resultType) && kind.rewrite(editor)) {
                return;
            }
        }
        if (resultType != null) {
            editor.hookResult(SiteHooks.class, "returned");
        }
    }

    /** Has {@link ReferenceLinks} link a method reference. */
    private static void relink(InvokeDynamicInsnNode lambda, int site) {
        String descriptor = lambda.bsm.getDesc().replace(")", "I)");
        lambda.bsm = new Handle(
                Opcodes.H_INVOKESTATIC, Type.getInternalName(ReferenceLinks.class), "link", descriptor, false);
        lambda.bsmArgs = new Object[] {lambda.bsmArgs[0], lambda.bsmArgs[1], lambda.bsmArgs[2], site};
    }

    /** It may be a few percent too low. */
    private static int sizeOf(MethodNode method) {
        CodeSizeEvaluator size = new CodeSizeEvaluator(null);
        method.instructions.accept(size);
        return size.getMinSize();
    }
}
