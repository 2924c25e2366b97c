package io.promisewatch.monitor.internal.capture;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads just enough of a class file (JVMS chapters 4 and 6) to list one method's instructions. */
final class MethodCode {
    private static final int METHOD_HANDLE = 15;

    private static final int ALOAD = 25;
    private static final int ALOAD_0 = 42;
    private static final int ASTORE = 58;
    private static final int ASTORE_0 = 75;
    private static final int GOTO = 167;
    private static final int ARETURN = 176;
    private static final int GETSTATIC = 178;
    private static final int GETFIELD = 180;
    private static final int INVOKEVIRTUAL = 182;
    private static final int INVOKESTATIC = 184;
    private static final int INVOKEDYNAMIC = 186;
    private static final int CHECKCAST = 192;

    private final ByteBuffer file;

    /** The offset of each constant's body. */
    private final int[] constants;

    /** The offset of the instructions that were read last. */
    private int codeStart;

    /** A method that a class file refers to. */
    record Member(String name, String descriptor) {}

    /** {@code name} and {@code descriptor} are the called method's, and empty for other instructions.
     * {@code operand} is the local variable of an {@code aload} or {@code astore}, or the target of a {@code goto}. */
    record Instruction(
            int index, int opcode, int line, boolean isJumpTarget, String name, String descriptor, int operand) {

        /** Returns -1 unless it loads an object from a local variable. */
        int loadedVariable() {
            return opcode == ALOAD ? operand : opcode >= ALOAD_0 && opcode < ALOAD_0 + 4 ? opcode - ALOAD_0 : -1;
        }

        /** Returns -1 unless it stores an object in a local variable. */
        int storedVariable() {
            return opcode == ASTORE ? operand : opcode >= ASTORE_0 && opcode < ASTORE_0 + 4 ? opcode - ASTORE_0 : -1;
        }

        /** Returns -1 unless it is a {@code goto} forwards. */
        int jumpsTo() {
            return opcode == GOTO && operand > index ? operand : -1;
        }

        boolean isCall() {
            return opcode >= INVOKEVIRTUAL && opcode < INVOKEDYNAMIC;
        }

        boolean isDynamic() {
            return opcode == INVOKEDYNAMIC;
        }

        boolean returnsObject() {
            return opcode == ARETURN;
        }

        boolean isCast() {
            return opcode == CHECKCAST;
        }

        List<String> parameters() {
            List<String> types = new ArrayList<>();
            for (int start = 1, end = 1; end < descriptor.length() && descriptor.charAt(end) != ')'; start = ++end) {
                while (descriptor.charAt(end) == '[') {
                    end++;
                }
                if (descriptor.charAt(end) == 'L') {
                    end = descriptor.indexOf(';', end);
                }
                types.add(descriptor.substring(start, end + 1));
            }
            return types;
        }

        /** Returns how many values it takes to make one, or -1 unless it is a constant, load, conversion or call. */
        int operandsOfValue() {
            if ((opcode >= 1 && opcode <= 45) || opcode == GETSTATIC) {
                return 0;
            }
            if (opcode == GETFIELD || (opcode >= 133 && opcode <= 147)) {
                return 1;
            }
            if (descriptor.isEmpty() || descriptor.endsWith(")V")) {
                return -1;
            }
            return parameters().size() + (opcode == INVOKESTATIC || isDynamic() ? 0 : 1);
        }
    }

    private MethodCode(byte[] bytes) throws IOException {
        file = ByteBuffer.wrap(bytes);
        skip(8);
        constants = new int[u2()];
        int next = 1;
        while (next < constants.length) {
            int tag = file.get();
            constants[next] = file.position();
            skip(
                    switch (tag) {
                        case 1 -> u2();
                        case 7, 8, 16, 19, 20 -> 2;
                        case 15 -> 3;
                        case 3, 4, 9, 10, 11, 12, 17, 18 -> 4;
                        case 5, 6 -> 8;
                        default -> throw new IOException("unknown constant tag " + tag);
                    });
            next += tag == 5 || tag == 6 ? 2 : 1;
        }
    }

    /** Returns the method's instructions; none if the class has no such method. */
    static List<Instruction> read(byte[] classFile, String name, String descriptor) throws IOException {
        return new MethodCode(classFile)
                .methods(name::equals, descriptor::equals)
                .getOrDefault(name + descriptor, List.of());
    }

    /** Returns the method that runs for the lambda or method reference which an {@code invokedynamic} of this method makes. */
    static @Nullable Member lambdaTarget(byte[] classFile, String name, String descriptor, Instruction dynamic)
            throws IOException {
        MethodCode reader = new MethodCode(classFile);

        reader.methods(name::equals, descriptor::equals);
        int bootstrap =
                reader.file.getChar(reader.constants[reader.file.getChar(reader.codeStart + dynamic.index() + 1)]);

        // The search has ended where the class's attributes begin.
        return reader.bootstrapTarget(bootstrap);
    }

    /** The second argument of {@code LambdaMetafactory}'s bootstrap methods is a handle of the lambda's body. */
    private @Nullable Member bootstrapTarget(int bootstrap) throws IOException {
        for (int attributes = u2(); attributes > 0; attributes--) {
            boolean wanted = text(u2()).equals("BootstrapMethods");
            int length = file.getInt();
            if (wanted) {
                skip(2);
                for (int i = 0; i < bootstrap; i++) {
                    skip(2);
                    skip(2 * u2());
                }
                skip(2);
                int handle = u2() < 2 ? 0 : constants[file.getChar(file.position() + 2)];
                if (handle == 0 || file.get(handle - 1) != METHOD_HANDLE) {
                    return null;
                }
                int nameAndType = constants[file.getChar(constants[file.getChar(handle + 1)] + 2)];
                return new Member(text(file.getChar(nameAndType)), text(file.getChar(nameAndType + 2)));
            }
            skip(length);
        }
        return null;
    }

    /** Returns the instructions of each method with such a name, by its name and descriptor. */
    static Map<String, List<Instruction>> readAll(byte[] classFile, Predicate<String> names) throws IOException {
        return new MethodCode(classFile).methods(names, descriptor -> true);
    }

    private Map<String, List<Instruction>> methods(Predicate<String> names, Predicate<String> descriptors)
            throws IOException {
        Map<String, List<Instruction>> methods = new LinkedHashMap<>();
        skip(6);
        skip(2 * u2());
        for (int table = 0; table < 2; table++) { // fields, then methods
            for (int members = u2(); members > 0; members--) {
                skip(2);
                String name = text(u2());
                String descriptor = text(u2());
                for (int attributes = u2(); attributes > 0; attributes--) {
                    boolean isCode = text(u2()).equals("Code");
                    int end = file.getInt() + file.position();
                    if (isCode && names.test(name) && descriptors.test(descriptor)) {
                        methods.put(name + descriptor, code());
                    }
                    file.position(end);
                }
            }
        }
        return methods;
    }

    private List<Instruction> code() throws IOException {
        skip(4);
        int length = file.getInt();
        int start = file.position();
        codeStart = start;
        skip(length);
        BitSet targets = new BitSet();
        for (int handlers = u2(); handlers > 0; handlers--) {
            skip(4);
            targets.set(u2());
            skip(2);
        }
        NavigableMap<Integer, Integer> lines = lines();

        for (int index = 0; index < length; index += size(start, index)) {
            int opcode = opcode(start + index);
            if ((opcode >= 153 && opcode <= 168) || opcode == 198 || opcode == 199) {
                targets.set(index + file.getShort(start + index + 1));
            } else if (opcode == 200 || opcode == 201) {
                targets.set(index + file.getInt(start + index + 1));
            } else if (opcode == 170 || opcode == 171) {
                // After the padding: the default's offset, then 8 other bytes, then the cases' offsets, which a
                // lookupswitch separates by its keys.
                int table = start + index + 4 - index % 4;
                int end = start + index + size(start, index);
                targets.set(index + file.getInt(table));
                for (int entry = table + 12; entry < end; entry += opcode == 170 ? 4 : 8) {
                    targets.set(index + file.getInt(entry));
                }
            }
        }

        List<Instruction> code = new ArrayList<>();
        for (int index = 0; index < length; index += size(start, index)) {
            int opcode = opcode(start + index);
            String name = "";
            String descriptor = "";
            if (opcode >= INVOKEVIRTUAL && opcode <= INVOKEDYNAMIC) {
                int nameAndType = constants[file.getChar(constants[file.getChar(start + index + 1)] + 2)];
                name = text(file.getChar(nameAndType));
                descriptor = text(file.getChar(nameAndType + 2));
            }
            int operand = opcode == GOTO
                    ? index + file.getShort(start + index + 1)
                    : opcode == ALOAD || opcode == ASTORE ? opcode(start + index + 1) : -1;
            Map.Entry<Integer, Integer> line = lines.floorEntry(index);
            code.add(new Instruction(
                    index, opcode, line == null ? -1 : line.getValue(), targets.get(index), name, descriptor, operand));
        }
        return code;
    }

    private NavigableMap<Integer, Integer> lines() throws IOException {
        NavigableMap<Integer, Integer> lines = new TreeMap<>();
        for (int attributes = u2(); attributes > 0; attributes--) {
            boolean isLines = text(u2()).equals("LineNumberTable");
            int end = file.getInt() + file.position();
            for (int entries = isLines ? u2() : 0; entries > 0; entries--) {
                lines.put(u2(), u2());
            }
            file.position(end);
        }
        return lines;
    }

    private int size(int start, int index) {
        int opcode = opcode(start + index);
        int padded = 4 - index % 4;
        int table = start + index + padded;
        return switch (opcode) {
            case 16, 18, 21, 22, 23, 24, 25, 54, 55, 56, 57, 58, 169, 188 -> 2;
            case 17, 19, 20, 132, 178, 179, 180, 181, 182, 183, 184, 187, 189, 192, 193, 198, 199 -> 3;
            case 197 -> 4;
            case 185, 186, 200, 201 -> 5;
            case 196 -> opcode(start + index + 1) == 132 ? 6 : 4; // wide
            case 170 -> padded + 12 + 4 * (file.getInt(table + 8) - file.getInt(table + 4) + 1); // tableswitch
            case 171 -> padded + 8 + 8 * file.getInt(table + 4); // lookupswitch
            default -> opcode >= 153 && opcode <= 168 ? 3 : 1;
        };
    }

    private String text(int constant) throws IOException {
        int offset = constants[constant];
        return new DataInputStream(new ByteArrayInputStream(file.array(), offset, file.limit() - offset)).readUTF();
    }

    private int opcode(int offset) {
        return Byte.toUnsignedInt(file.get(offset));
    }

    private int u2() {
        return file.getChar();
    }

    private void skip(int bytes) {
        file.position(file.position() + bytes);
    }
}
