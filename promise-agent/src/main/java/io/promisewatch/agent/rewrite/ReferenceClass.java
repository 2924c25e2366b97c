package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.runtime.entry.ReferenceLinks;
import io.promisewatch.agent.runtime.entry.ReferenceLinks.Reference;
import io.promisewatch.agent.runtime.entry.SiteHooks;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Writes the class of a method reference as the JDK would, with the same kind of name, the same modifiers and members, and
 * the same conversions. The one difference is the usual hook after the call of the target.
 */
public final class ReferenceClass implements ReferenceLinks.ClassFiles {
    private static final Type OBJECT = Type.getType(Object.class);

    private final AtomicInteger count = new AtomicInteger();

    @Override
    public byte @Nullable [] of(Reference reference) {
        MethodHandleInfo target = reference.host().revealDirect(reference.target());
        if (!isPlain(reference, target)) {
            return null;
        }
        // Until JDK 21 the name has a number.
        Type own = Type.getObjectType(Type.getInternalName(reference.host().lookupClass()) + "$$Lambda"
                + (Runtime.version().feature() < 21 ? "$" + count.incrementAndGet() : ""));
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_SUPER | Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC,
                own.getInternalName(),
                null,
                OBJECT.getInternalName(),
                new String[] {Type.getInternalName(reference.factory().returnType())});
        // Libraries that look for a lambda's generic types take the last method in its constant pool for the target.
        writer.newMethod(Type.getInternalName(SiteHooks.class), "returned", CallEditor.RESULT_HOOK, false);
        writeConstructor(writer, own, reference.factory());
        writeMethod(writer, own, reference, target);
        return writer.toByteArray();
    }

    /** Whether a nestmate can call the target, and unbox its arguments. Compilers write a lambda for most other cases. */
    private static boolean isPlain(Reference reference, MethodHandleInfo target) {
        Class<?> host = reference.host().lookupClass();
        Class<?> declaring = target.getDeclaringClass();
        boolean samePackage = host.getClassLoader() == declaring.getClassLoader()
                && host.getPackageName().equals(declaring.getPackageName());
        if (host.isHidden()
                || (Modifier.isProtected(target.getModifiers()) && !samePackage)
                || (target.getReferenceKind() == MethodHandleInfo.REF_invokeSpecial
                        && !Modifier.isPrivate(target.getModifiers()))) {
            return false;
        }
        MethodType unboxed = reference.written().unwrap();
        for (int i = 0; i < unboxed.parameterCount(); i++) {
            if (wanted(reference, i).isPrimitive() && !unboxed.parameterType(i).isPrimitive()) {
                return false;
            }
        }
        return true;
    }

    /** Returns the type in which the target takes an argument of the interface's method. */
    private static Class<?> wanted(Reference reference, int argument) {
        return reference.target().type().parameterType(reference.factory().parameterCount() + argument);
    }

    private static void writeConstructor(ClassWriter writer, Type own, MethodType factory) {
        Method constructor =
                new Method("<init>", factory.changeReturnType(void.class).toMethodDescriptorString());
        GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor, null, null, writer);
        code.loadThis();
        code.invokeConstructor(OBJECT, new Method("<init>", "()V"));
        for (int i = 0; i < factory.parameterCount(); i++) {
            Type captured = Type.getType(factory.parameterType(i));
            writer.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, field(i), captured.getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(i);
            code.putField(own, field(i), captured);
        }
        code.returnValue();
        code.endMethod();
    }

    private static void writeMethod(ClassWriter writer, Type own, Reference reference, MethodHandleInfo target) {
        Method method = new Method(reference.method(), reference.erased().toMethodDescriptorString());
        GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_PUBLIC, method, null, null, writer);
        for (int i = 0; i < reference.factory().parameterCount(); i++) {
            code.loadThis();
            code.getField(own, field(i), Type.getType(reference.factory().parameterType(i)));
        }
        for (int i = 0; i < reference.written().parameterCount(); i++) {
            code.loadArg(i);
            convert(code, reference.written().parameterType(i), wanted(reference, i));
        }
        boolean isStatic = Modifier.isStatic(target.getModifiers());
        Class<?> owner = isStatic
                ? target.getDeclaringClass()
                : reference.target().type().parameterType(0);
        code.visitMethodInsn(
                isStatic ? Opcodes.INVOKESTATIC : owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL,
                Type.getInternalName(owner),
                target.getName(),
                target.getMethodType().toMethodDescriptorString(),
                owner.isInterface());
        CallEditor.returnedHook(reference.site()).accept(code);
        code.returnValue();
        code.endMethod();
    }

    private static void convert(GeneratorAdapter code, Class<?> given, Class<?> wanted) {
        if (!given.isPrimitive()) {
            code.checkCast(Type.getType(given));
        }
        if (wanted.isPrimitive()) {
            Type primitive = Type.getType(MethodType.methodType(given).unwrap().returnType());
            if (!given.isPrimitive()) {
                code.invokeVirtual(
                        Type.getType(given), new Method(primitive.getClassName() + "Value", primitive, new Type[0]));
            }
            code.cast(primitive, Type.getType(wanted));
        } else if (given.isPrimitive()) {
            code.valueOf(Type.getType(given));
        } else if (wanted != given) {
            code.checkCast(Type.getType(wanted));
        }
    }

    private static String field(int index) {
        return "arg$" + (index + 1);
    }
}
