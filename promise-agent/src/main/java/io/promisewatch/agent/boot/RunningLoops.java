package io.promisewatch.agent.boot;

import io.promisewatch.monitor.internal.support.ClassBytes;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

/**
 * Finds the classes that an agent which attaches itself must leave alone. The JVM never compiles a method that was running
 * when its class was retransformed. What that method calls is still compiled, so the harm is to a loop that does its own
 * computing, which becomes ten times slower.
 */
final class RunningLoops {
    private final Map<String, Set<String>> runningMethods = new HashMap<>();

    /** Notes what all threads are running now, without a call on any of them. */
    void lookAtThreads() {
        for (ThreadInfo thread : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
            for (StackTraceElement frame : thread.getStackTrace()) {
                runningMethods
                        .computeIfAbsent(frame.getClassName(), unused -> new HashSet<>())
                        .add(frame.getMethodName());
            }
        }
    }

    /** Returns the name of a running method of the class that has such a loop, or null. */
    @Nullable
    String in(Class<?> type) {
        Set<String> running = runningMethods.get(type.getName());
        if (running == null) {
            return null;
        }
        ClassNode node = new ClassNode();
        try {
            new ClassReader(ClassBytes.of(type)).accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        } catch (IOException e) {
            return null;
        }
        for (MethodNode method : node.methods) {
            if (running.contains(method.name) && computesInLoop(method.instructions)) {
                return method.name;
            }
        }
        return null;
    }

    /** Whether a loop can go round with no call but to {@code Math}. */
    static boolean computesInLoop(InsnList code) {
        for (AbstractInsnNode instruction : code) {
            if (instruction instanceof JumpInsnNode jump
                    && code.indexOf(jump.label) < code.indexOf(jump)
                    && comesBackTo(jump, code)) {
                return true;
            }
        }
        return false;
    }

    private static boolean comesBackTo(JumpInsnNode jump, InsnList code) {
        BitSet seen = new BitSet();
        Deque<AbstractInsnNode> open = new ArrayDeque<>(List.of(jump.label));
        while (!open.isEmpty() && !seen.get(code.indexOf(jump))) {
            AbstractInsnNode at = open.pop();
            if (!seen.get(code.indexOf(at))) {
                seen.set(code.indexOf(at));
                open.addAll(following(at));
            }
        }
        return seen.get(code.indexOf(jump));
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
        boolean leaves = (opcode >= Opcodes.GOTO && opcode <= Opcodes.RETURN)
                || opcode == Opcodes.ATHROW
                || (at instanceof MethodInsnNode call && !call.owner.equals("java/lang/Math"));
        if (!leaves && at.getNext() != null) {
            next.add(at.getNext());
        }
        return next;
    }
}
