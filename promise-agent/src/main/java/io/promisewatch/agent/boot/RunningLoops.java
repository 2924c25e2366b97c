package io.promisewatch.agent.boot;

import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.monitor.internal.support.ClassBytes;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Finds the classes that an agent which attaches itself must leave alone. The JVM never compiles a method that was running
 * when its class was retransformed. What that method calls is still compiled, so the harm is to a loop that does its own
 * computing, which becomes ten times slower.
 */
final class RunningLoops {
    private final Set<StackTraceElement> running = new HashSet<>();

    /** Notes what all threads are running now. */
    void lookAtThreads() {
        // This thread may be a virtual one.
        running.addAll(List.of(new Throwable().getStackTrace()));
        try {
            running.addAll(JdkObjects.allFrames());
        } catch (RuntimeException | LinkageError e) {
            // This JDK keeps the other stacks to itself, and this thread's is the one with main on it.
        }
    }

    /** Returns the name of a running method of the class that has such a loop ahead of it, or null. */
    @Nullable
    String in(Class<?> type) {
        List<StackTraceElement> frames = running.stream()
                .filter(frame -> frame.getClassName().equals(type.getName()))
                .toList();
        if (frames.isEmpty()) {
            return null;
        }
        ClassNode node = new ClassNode();
        try {
            new ClassReader(ClassBytes.of(type)).accept(node, ClassReader.SKIP_FRAMES);
        } catch (IOException | RuntimeException e) {
            return null;
        }
        for (MethodNode method : node.methods) {
            for (StackTraceElement frame : frames) {
                if (frame.getMethodName().equals(method.name) && computesInLoop(method, frame.getLineNumber())) {
                    return method.name;
                }
            }
        }
        return null;
    }

    /** Whether the code can get from this line, or from its start if that is negative, to a loop with no call but to {@code Math}. */
    static boolean computesInLoop(MethodNode method, int line) {
        InsnList code = method.instructions;
        List<AbstractInsnNode> starts = new ArrayList<>();
        for (AbstractInsnNode instruction : code) {
            if (line < 0 ? starts.isEmpty() : instruction instanceof LineNumberNode number && number.line == line) {
                starts.add(instruction);
            }
        }
        BitSet ahead = reached(code, starts, true);
        for (boolean more = true; more; ) {
            more = false;
            for (TryCatchBlockNode block : method.tryCatchBlocks) {
                if (!ahead.get(code.indexOf(block.handler))
                        && !ahead.get(code.indexOf(block.start), code.indexOf(block.end))
                                .isEmpty()) {
                    ahead.or(reached(code, List.of(block.handler), true));
                    more = true;
                }
            }
        }
        return ahead.stream()
                .anyMatch(index -> code.get(index) instanceof JumpInsnNode jump
                        && code.indexOf(jump.label) < index
                        && reached(code, List.of(jump.label), false).get(index));
    }

    private static BitSet reached(InsnList code, List<AbstractInsnNode> starts, boolean throughCalls) {
        BitSet seen = new BitSet();
        Deque<AbstractInsnNode> open = new ArrayDeque<>(starts);
        while (!open.isEmpty()) {
            AbstractInsnNode at = open.pop();
            boolean calls = at instanceof MethodInsnNode call && !call.owner.equals("java/lang/Math");
            if (!seen.get(code.indexOf(at)) && (throughCalls || !calls)) {
                seen.set(code.indexOf(at));
                open.addAll(following(at));
            }
        }
        return seen;
    }

    private static List<AbstractInsnNode> following(AbstractInsnNode at) {
        List<AbstractInsnNode> next = new ArrayList<>();
        if (at instanceof JumpInsnNode jump) {
            next.add(jump.label);
        } else if (at instanceof TableSwitchInsnNode table) {
            next.add(table.dflt);
            next.addAll(table.labels);
        } else if (at instanceof LookupSwitchInsnNode lookup) {
            next.add(lookup.dflt);
            next.addAll(lookup.labels);
        }
        int opcode = at.getOpcode();
        boolean leaves = (opcode >= Opcodes.GOTO && opcode <= Opcodes.RETURN) || opcode == Opcodes.ATHROW;
        if (!leaves && at.getNext() != null) {
            next.add(at.getNext());
        }
        return next;
    }
}
