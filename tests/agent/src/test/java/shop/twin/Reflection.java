package shop.twin;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;

/** What reflection says of the application's classes, and of the JDK's futures. */
final class Reflection implements Topic {
    @Override
    public void observe(Observations seen) {
        Reflected.all().forEach(type -> describe(seen, type));
        for (Class<?> type : List.of(CompletableFuture.class, FutureTask.class, ForkJoinTask.class)) {
            seen.value(
                    type.getSimpleName() + ", fields",
                    () -> Arrays.stream(type.getDeclaredFields())
                            .map(Field::getName)
                            .toList());
            seen.value(type.getSimpleName() + ", methods", () -> sorted(type.getDeclaredMethods()));
            seen.value(type.getSimpleName() + ", interfaces", () -> sorted(type.getInterfaces()));
        }
        seen.value(
                "the JDK's package is open",
                () -> Future.class
                        .getModule()
                        .isOpen(Future.class.getPackageName(), getClass().getModule()));
    }

    /** The JVM lists members in no fixed order. */
    static List<String> sorted(Object[] members) {
        return Stream.ofNullable(members)
                .flatMap(Arrays::stream)
                .map(String::valueOf)
                .sorted()
                .toList();
    }

    private static void describe(Observations seen, Class<?> type) {
        String name = type.getName().substring(type.getPackageName().length() + 1);
        seen.value(
                name + ", declaration",
                () -> List.of(
                        type.toGenericString(),
                        sorted(type.getAnnotations()),
                        sorted(type.getAnnotatedInterfaces()),
                        Arrays.stream(type.getTypeParameters())
                                .map(variable ->
                                        sorted(variable.getAnnotations()) + " " + sorted(variable.getAnnotatedBounds()))
                                .toList(),
                        sorted(type.getPermittedSubclasses()),
                        sorted(type.getEnumConstants())));
        seen.value(
                name + ", nesting",
                () -> Arrays.asList(
                        type.getDeclaringClass(),
                        type.getEnclosingMethod(),
                        sorted(type.getDeclaredClasses()),
                        sorted(type.getNestMembers())));
        seen.value(
                name + ", fields",
                () -> Arrays.stream(type.getDeclaredFields())
                        .map(field -> field.toGenericString() + " " + sorted(field.getAnnotations()) + " "
                                + field.getAnnotatedType())
                        .toList());
        seen.value(
                name + ", components",
                () -> Stream.ofNullable(type.getRecordComponents())
                        .flatMap(Arrays::stream)
                        .map(part -> part + " " + sorted(part.getAnnotations()) + " " + part.getAnnotatedType())
                        .toList());
        for (Executable[] members : List.of(type.getDeclaredConstructors(), type.getDeclaredMethods())) {
            String of = name + (members instanceof Method[] ? ", methods" : ", constructors");
            seen.value(of, () -> each(members, Executable::toGenericString));
            seen.value(of + "' parameter names", () -> each(members, Reflection::parameters));
            seen.value(
                    of + "' annotations",
                    () -> each(
                            members,
                            member -> sorted(member.getAnnotations()) + " "
                                    + Arrays.deepToString(member.getParameterAnnotations())));
            seen.value(
                    of + "' type annotations",
                    () -> each(
                            members,
                            member -> Arrays.asList(
                                    member.getAnnotatedReturnType(),
                                    member.getAnnotatedReceiverType(),
                                    List.of(member.getAnnotatedParameterTypes()),
                                    List.of(member.getAnnotatedExceptionTypes()))));
        }
    }

    private static List<String> parameters(Executable member) {
        return Arrays.stream(member.getParameters())
                .map(parameter -> parameter.getName() + "/" + parameter.getModifiers())
                .toList();
    }

    private static List<String> each(Executable[] members, Function<Executable, Object> aspect) {
        return sorted(Arrays.stream(members)
                .map(member -> member.getName() + " " + aspect.apply(member))
                .toArray());
    }
}
