package io.promisewatch.agent.rewrite;

import java.nio.charset.StandardCharsets;
import org.objectweb.asm.ClassReader;

/** Tells from a class's constant pool alone that it has nothing to rewrite, as is so for most. */
public final class ConstantPool {
    private static final int UTF8 = 1;

    /** How the name of a type that may be a future ends. Whether it is one is found out at run time. */
    private static final String[] ENDINGS = {"Future", "CompletionStage"};

    private ConstantPool() {}

    /** Whether the class refers to a type that may be a future, or to a method that returns one. */
    public static boolean mentionsFutures(byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        for (int i = 1; i < reader.getItemCount(); i++) {
            int start = reader.getItem(i);
            if (start > 0 && bytes[start - 1] == UTF8) {
                int end = start + 2 + reader.readUnsignedShort(start);
                if (endsInFuture(bytes, bytes[end - 1] == ';' ? end - 1 : end)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Takes a type's internal name. */
    static boolean mayBeFuture(String type) {
        byte[] name = type.getBytes(StandardCharsets.UTF_8);
        return endsInFuture(name, name.length);
    }

    private static boolean endsInFuture(byte[] text, int end) {
        for (String ending : ENDINGS) {
            int matched = 0;
            while (matched < Math.min(ending.length(), end)
                    && text[end - 1 - matched] == ending.charAt(ending.length() - 1 - matched)) {
                matched++;
            }
            if (matched == ending.length()) {
                return true;
            }
        }
        return false;
    }
}
