package io.promisewatch.agent.boot;

import java.lang.instrument.ClassFileTransformer;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.ParameterNode;

/**
 * Gives the classes that the agent retransforms their parameter names back. Before JDK 19 the JVM leaves those out of the
 * bytes that it hands over (JDK-8240908), and Spring has no other source for them. They are taken from reflection and not
 * from the class file, so the class keeps what other agents have done to it.
 */
final class ParameterNames implements ClassFileTransformer {
    private static final boolean ARE_LOST = Runtime.version().feature() < 19;

    /** By a method's name and descriptor. They stay, since each later retransformation starts from the same bytes. */
    private final Map<Class<?>, Map<String, List<ParameterNode>>> known =
            Collections.synchronizedMap(new WeakHashMap<>());

    /** Throws if reflection fails on the class, which must then not be retransformed. */
    void remember(Class<?> type) {
        if (!ARE_LOST) {
            return;
        }
        Map<String, List<ParameterNode>> methods = new HashMap<>();
        for (Method method : type.getDeclaredMethods()) {
            add(method.getName() + Type.getMethodDescriptor(method), method, methods);
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            add("<init>" + Type.getConstructorDescriptor(constructor), constructor, methods);
        }
        if (!methods.isEmpty()) {
            known.put(type, methods);
        }
    }

    private static void add(String key, Executable method, Map<String, List<ParameterNode>> methods) {
        List<ParameterNode> parameters = new ArrayList<>();
        for (Parameter parameter : method.getParameters()) {
            parameters.add(new ParameterNode(
                    parameter.isNamePresent() ? parameter.getName() : null, parameter.getModifiers()));
            if (parameter.isNamePresent() || parameter.getModifiers() != 0) {
                methods.put(key, parameters);
            }
        }
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        Map<String, List<ParameterNode>> methods = redefined == null ? null : known.get(redefined);
        if (methods == null) {
            return null;
        }
        ClassReader reader = new ClassReader(bytes);
        ClassNode type = new ClassNode();
        reader.accept(type, 0);
        for (MethodNode method : type.methods) {
            if (method.parameters == null) {
                method.parameters = methods.get(method.name + method.desc);
            }
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        type.accept(writer);
        return writer.toByteArray();
    }
}
