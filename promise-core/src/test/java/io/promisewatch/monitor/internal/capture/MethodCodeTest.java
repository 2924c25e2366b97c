package io.promisewatch.monitor.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.internal.capture.MethodCode.Instruction;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;

class MethodCodeTest {

    @Test
    void everyMethodOfJavaBaseIsReadAsAsmReadsIt() throws IOException {
        Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("modules", "java.base");
        int methods = 0;
        try (Stream<Path> files = Files.walk(base)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                byte[] bytes = Files.readAllBytes(file);
                for (Reference method : Reference.of(bytes)) {
                    compare(file, MethodCode.read(bytes, method.name, method.desc), method);
                    methods++;
                }
            }
        }
        assertThat(methods).isGreaterThan(50_000);
    }

    private static void compare(Path file, List<Instruction> read, Reference method) {
        List<Instruction> expected = method.expected();
        List<Instruction> actual = read.stream()
                .map(it -> new Instruction(
                        it.index(),
                        longForm(it.opcode()),
                        it.line(),
                        it.isJumpTarget(),
                        it.name(),
                        it.descriptor(),
                        it.opcode() == Opcodes.GOTO
                                ? it.operand()
                                : Math.max(it.loadedVariable(), it.storedVariable())))
                .toList();
        assertThat(actual.size()).as("instructions in %s %s", file, method.name).isEqualTo(expected.size());
        for (int i = 0; i < actual.size(); i++) {
            Instruction ours = actual.get(i);
            Instruction asms = expected.get(i);
            // ASM reports the instruction that a wide prefix modifies.
            boolean wide = ours.opcode() == 196 && ours.index() == asms.index() && ours.line() == asms.line();
            if (!ours.equals(asms) && !(wide && ours.isJumpTarget() == asms.isJumpTarget())) {
                assertThat(ours).as("%s %s%s", file, method.name, method.desc).isEqualTo(asms);
            }
            if (!ours.descriptor().isEmpty()) {
                List<String> parameters = Stream.of(Type.getArgumentTypes(ours.descriptor()))
                        .map(Type::getDescriptor)
                        .toList();
                assertThat(ours.parameters()).isEqualTo(parameters);
            }
        }
    }

    /** ASM has one opcode for all the encodings of an instruction. */
    private static int longForm(int opcode) {
        if (opcode >= 26 && opcode <= 45) {
            return Opcodes.ILOAD + (opcode - 26) / 4;
        }
        if (opcode >= 59 && opcode <= 78) {
            return Opcodes.ISTORE + (opcode - 59) / 4;
        }
        return switch (opcode) {
            case 19, 20 -> Opcodes.LDC;
            case 200 -> Opcodes.GOTO;
            case 201 -> Opcodes.JSR;
            default -> opcode;
        };
    }

    /** A method as ASM reads it, with the offset of each instruction. */
    private static final class Reference extends MethodNode {
        private final List<Integer> offsets = new ArrayList<>();

        Reference(int access, String name, String descriptor) {
            super(Opcodes.ASM9, access, name, descriptor, null, null);
        }

        static List<Reference> of(byte[] classFile) {
            List<Reference> methods = new ArrayList<>();
            ClassReader reader = new ClassReader(classFile) {
                @Override
                protected void readBytecodeInstructionOffset(int offset) {
                    methods.get(methods.size() - 1).offsets.add(offset);
                }
            };
            reader.accept(
                    new ClassVisitor(Opcodes.ASM9) {
                        @Override
                        public MethodVisitor visitMethod(
                                int access, String name, String descriptor, String signature, String[] exceptions) {
                            methods.add(new Reference(access, name, descriptor));
                            return methods.get(methods.size() - 1);
                        }
                    },
                    ClassReader.SKIP_FRAMES);
            return methods;
        }

        List<Instruction> expected() {
            Set<LabelNode> targets = targets();
            List<Instruction> code = new ArrayList<>();
            int line = -1;
            boolean isTarget = false;
            for (AbstractInsnNode node : instructions) {
                if (node instanceof LabelNode label) {
                    isTarget |= targets.contains(label);
                } else if (node instanceof LineNumberNode number) {
                    line = number.line;
                } else {
                    List<String> called = node instanceof MethodInsnNode call
                            ? List.of(call.name, call.desc)
                            : node instanceof InvokeDynamicInsnNode call
                                    ? List.of(call.name, call.desc)
                                    : List.of("", "");
                    code.add(new Instruction(
                            offsets.get(code.size()),
                            node.getOpcode(),
                            line,
                            isTarget,
                            called.get(0),
                            called.get(1),
                            operandOf(node)));
                    isTarget = false;
                }
            }
            return code;
        }

        private int operandOf(AbstractInsnNode node) {
            if (node.getOpcode() == Opcodes.GOTO) {
                AbstractInsnNode target = ((JumpInsnNode) node).label;
                int before = 0;
                for (AbstractInsnNode earlier = target; earlier != null; earlier = earlier.getPrevious()) {
                    before += earlier.getOpcode() >= 0 ? 1 : 0;
                }
                return offsets.get(before);
            }
            // The wide form is not read: such a method then counts as not returning the value.
            boolean ofObject = node.getOpcode() == Opcodes.ALOAD || node.getOpcode() == Opcodes.ASTORE;
            return ofObject && node instanceof org.objectweb.asm.tree.VarInsnNode variable && variable.var < 256
                    ? variable.var
                    : -1;
        }

        private Set<LabelNode> targets() {
            Set<LabelNode> targets = new HashSet<>();
            tryCatchBlocks.forEach(block -> targets.add(block.handler));
            for (AbstractInsnNode node : instructions) {
                if (node instanceof JumpInsnNode jump) {
                    targets.add(jump.label);
                } else if (node instanceof TableSwitchInsnNode table) {
                    targets.add(table.dflt);
                    targets.addAll(table.labels);
                } else if (node instanceof LookupSwitchInsnNode lookup) {
                    targets.add(lookup.dflt);
                    targets.addAll(lookup.labels);
                }
            }
            return targets;
        }
    }
}
