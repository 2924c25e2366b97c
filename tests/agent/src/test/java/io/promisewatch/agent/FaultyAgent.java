package io.promisewatch.agent;

import io.promisewatch.monitor.internal.capture.OwnNames;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import shop.program.UnderFaults;

/**
 * A copy of the agent's jar in which each entry throws while the system property {@link UnderFaults#FAULT} is its name, or
 * the empty text, which stands for all.
 *
 * @param entries their names, as in {@code FutureHooks.done}
 */
record FaultyAgent(Path jar, SortedSet<String> entries) {
    private static final int ENTRY = Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC;

    static FaultyAgent in(Path folder) throws IOException {
        FaultyAgent agent = new FaultyAgent(Files.copy(Jvm.AGENT_JAR, folder.resolve("faulty.jar")), new TreeSet<>());
        try (FileSystem zip = FileSystems.newFileSystem(agent.jar);
                Stream<Path> files = Files.list(zip.getPath("java/util/concurrent"))) {
            for (Path file : files.filter(path -> path.toString().endsWith("Hooks.class"))
                    .toList()) {
                Files.write(file, agent.spoil(Files.readAllBytes(file)));
            }
        }
        return agent;
    }

    private byte[] spoil(byte[] bytes) {
        ClassNode type = new ClassNode();
        new ClassReader(bytes).accept(type, 0);
        for (MethodNode method : type.methods) {
            if ((method.access & ENTRY) == ENTRY) {
                String entry = type.name.substring(OwnNames.AGENT_HOOKS.length()) + "." + method.name;
                entries.add(entry);
                method.instructions.insert(throwIfNamed(entry).instructions);
            }
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.accept(writer);
        return writer.toByteArray();
    }

    private static MethodNode throwIfNamed(String entry) {
        String string = "Ljava/lang/String;";
        MethodNode code = new MethodNode();
        Label fault = new Label();
        Label healthy = new Label();
        for (String name : List.of(entry, "")) {
            code.visitLdcInsn(name);
            code.visitLdcInsn(UnderFaults.FAULT);
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, "java/lang/System", "getProperty", "(" + string + ")" + string, false);
            code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, "java/lang/String", "equals", "(Ljava/lang/Object;)Z", false);
            code.visitJumpInsn(Opcodes.IFNE, fault);
        }
        code.visitJumpInsn(Opcodes.GOTO, healthy);
        code.visitLabel(fault);
        code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        code.visitTypeInsn(Opcodes.NEW, "java/lang/AssertionError");
        code.visitInsn(Opcodes.DUP);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/AssertionError", "<init>", "()V", false);
        code.visitInsn(Opcodes.ATHROW);
        code.visitLabel(healthy);
        code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        // The method's own first instruction may have a frame too.
        code.visitInsn(Opcodes.NOP);
        return code;
    }
}
