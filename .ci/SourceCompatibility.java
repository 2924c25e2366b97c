import static java.util.stream.Collectors.joining;

import com.sun.source.util.JavacTask;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Finds what japicmp cannot: source that no longer compiles although every signature is still there, as when a new
 * overload makes a call ambiguous. It writes statements that use each public method and constructor of the releases, and
 * compiles them against the work tree.
 *
 * <p>The arguments are folders: the releases, oldest first, and then the work tree. Each holds the libraries' jars, and a
 * file {@code classpath} that lists them with their dependencies.
 */
final class SourceCompatibility {

    /** The most parameters that a method reference is tried with. */
    private static final int MAX_ARITY = 6;

    private SourceCompatibility() {}

    public static void main(String[] arguments) throws IOException {
        List<Path> folders = Stream.of(arguments).map(Path::of).toList();
        Map<Path, Set<String>> byRelease = new LinkedHashMap<>();
        Set<String> statements = new LinkedHashSet<>();
        for (Path release : folders.subList(0, folders.size() - 1)) {
            Map<String, Set<String>> byMember = new Generator(release).statements();
            Set<String> own = new LinkedHashSet<>();
            byMember.values().forEach(own::addAll);
            byRelease.put(release, own);
            statements.addAll(own);
            // Drops what never compiled, and what this release broke of an earlier one: that cannot be undone.
            removeBroken(statements, release);
            byMember.forEach((member, uses) -> {
                if (Collections.disjoint(statements, uses)) {
                    throw new IllegalStateException("Nothing would check " + member + ": none compiles of " + uses);
                }
            });
        }
        byRelease.forEach((release, own) -> System.out.printf(
                "Checking %d statements of %s%n",
                own.stream().filter(statements::contains).count(), release.getFileName()));

        Map<String, String> broken = removeBroken(statements, folders.get(folders.size() - 1));
        broken.forEach((statement, reason) ->
                System.err.println(withoutPackages("No longer compiles: " + statement + "\n" + reason.indent(4))));
        if (!broken.isEmpty()) {
            System.err.println("Broken statements: " + broken.size() + ". If a new overload is the cause, rename it.");
            System.exit(1);
        }
    }

    /** Returns what it removed, with the compiler's reasons. It repeats until all compiles, since errors hide others. */
    private static Map<String, String> removeBroken(Set<String> statements, Path version) throws IOException {
        Map<String, String> broken = new LinkedHashMap<>();
        while (true) {
            List<String> lines = List.copyOf(statements);
            DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
            javac(version, diagnostics, List.of(program(lines))).analyze();
            for (Diagnostic<?> diagnostic : diagnostics.getDiagnostics()) {
                if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                    long line = diagnostic.getLineNumber();
                    if (line < 1 || line > lines.size()) {
                        throw new IllegalStateException("An error outside of the statements: " + diagnostic);
                    }
                    broken.putIfAbsent(lines.get((int) line - 1), diagnostic.getMessage(Locale.ROOT));
                }
            }
            if (!statements.removeAll(broken.keySet())) {
                return broken;
            }
        }
    }

    /** One statement to a line, so that an error's line number names it, and then what the statements share. */
    private static JavaFileObject program(List<String> statements) {
        StringBuilder source = new StringBuilder();
        for (int i = 0; i < statements.size(); i++) {
            source.append("class Use%s extends Helpers { %s }\n".formatted(i, statements.get(i)));
        }
        source.append("class Helpers { static <V> V value() { return null; }\n");
        for (int arity = 0; arity <= MAX_ARITY; arity++) {
            List<String> inputs =
                    IntStream.range(0, arity).mapToObj(i -> "A" + i).toList();
            String parameters = inputs.stream().map(type -> type + " p" + type).collect(joining(", "));
            for (String result : List.of("R", "void")) {
                String shape = shape(inputs, result);
                String variables = shape.replaceFirst("\\w+", "");
                source.append("interface %s { %s apply(%s) throws Throwable; }\n".formatted(shape, result, parameters));
                for (String helper : helpers(arity, result)) {
                    source.append("static %s %s %s(%s f) { return f; }\n".formatted(variables, shape, helper, shape));
                }
            }
        }
        source.append('}');
        return new SimpleJavaFileObject(URI.create("string:///Uses.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return source;
            }
        };
    }

    /** A functional interface of the program, such as {@code Function1<String, Long>} or {@code Action0}. */
    private static String shape(List<String> inputs, String result) {
        return result.equals("void")
                ? "Action" + inputs.size() + angled(inputs)
                : "Function" + inputs.size() + angled(concat(inputs, List.of(result)));
    }

    /**
     * The generic methods that take that shape. One is overloaded for all arities. The other has only those of {@code
     * Functions.lift}, and so takes references that are ambiguous to the first.
     */
    private static List<String> helpers(int arity, String result) {
        String name = result.equals("void") ? "liftAction" : "lift";
        return arity == 1 || arity == 2 ? List.of(name + "OfAnyArity", name) : List.of(name + "OfAnyArity");
    }

    private static JavacTask javac(Path version, DiagnosticCollector<JavaFileObject> errors, List<JavaFileObject> files)
            throws IOException {
        String classpath = String.join(File.pathSeparator, Files.readAllLines(version.resolve("classpath")));
        List<String> options = List.of("-cp", classpath, "-proc:none", "-Xmaxerrs", String.valueOf(Integer.MAX_VALUE));
        return (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, errors, options, null, files);
    }

    private static String withoutPackages(String text) {
        return text.replaceAll("\\b([a-z]+\\.)+(?=[A-Z])", "");
    }

    private static String angled(List<String> types) {
        return types.isEmpty() ? "" : "<" + String.join(", ", types) + ">";
    }

    private static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
        return Stream.<T>concat(first.stream(), second.stream()).toList();
    }

    /** Writes the statements for one release. Each is wrapped in a method that declares what it needs. */
    private static final class Generator {
        private final Path release;
        private final Elements elements;
        private final Types types;

        Generator(Path release) throws IOException {
            JavacTask task = javac(release, new DiagnosticCollector<>(), List.of());
            this.release = release;
            this.elements = task.getElements();
            this.types = task.getTypes();
        }

        Map<String, Set<String>> statements() {
            Map<String, Set<String>> byMember = new LinkedHashMap<>();
            ModuleFinder.of(release).findAll().stream()
                    .flatMap(module -> exported(module.descriptor()))
                    .sorted()
                    .flatMap(name -> publicTypes(elements.getPackageElement(name)))
                    .forEach(type -> members(type)
                            .forEach(member -> byMember.put(type + "." + member, new Uses(type, member).all())));
            if (byMember.isEmpty()) {
                throw new IllegalStateException("Found no API in " + release);
            }
            return byMember;
        }

        private static Stream<String> exported(ModuleDescriptor module) {
            return module.isAutomatic()
                    ? module.packages().stream()
                    : module.exports().stream()
                            .filter(export -> !export.isQualified())
                            .map(ModuleDescriptor.Exports::source);
        }

        private static Stream<TypeElement> publicTypes(Element parent) {
            return ElementFilter.typesIn(parent.getEnclosedElements()).stream()
                    .filter(type -> is(type, Modifier.PUBLIC))
                    .flatMap(type -> Stream.concat(Stream.of(type), publicTypes(type)));
        }

        /** Inherited methods count too, since a new overload in the subtype competes with them. */
        private Stream<ExecutableElement> members(TypeElement type) {
            List<ExecutableElement> constructors =
                    is(type, Modifier.ABSTRACT) ? List.of() : ElementFilter.constructorsIn(type.getEnclosedElements());
            return concat(constructors, ElementFilter.methodsIn(elements.getAllMembers(type))).stream()
                    .filter(member -> is(member, Modifier.PUBLIC))
                    .filter(member -> !member.getEnclosingElement().toString().equals("java.lang.Object"));
        }

        private static boolean is(Element element, Modifier modifier) {
            return element.getModifiers().contains(modifier);
        }

        private String boxed(TypeMirror type) {
            return (type.getKind().isPrimitive() ? types.boxedClass((PrimitiveType) type) : type).toString();
        }

        /** An implicitly typed lambda, if the type takes one. Unlike a block, a call fits with and without a result. */
        private Optional<String> lambda(TypeMirror type, boolean block) {
            if (!(types.asElement(type) instanceof TypeElement element) || !elements.isFunctionalInterface(element)) {
                return Optional.empty();
            }
            return members(element)
                    .filter(method -> is(method, Modifier.ABSTRACT))
                    .findFirst()
                    .map(method -> {
                        String names = IntStream.range(0, method.getParameters().size())
                                .mapToObj(i -> "x" + i)
                                .collect(joining(", "));
                        boolean returns = method.getReturnType().getKind() != TypeKind.VOID;
                        return "(" + names + ") -> " + (block ? (returns ? "{ return value(); }" : "{}") : "value()");
                    });
        }

        /** The ways to use one method or constructor. */
        private final class Uses {
            private final TypeElement owner;
            private final ExecutableElement member;
            private final ExecutableType signature;
            private final List<? extends TypeMirror> parameters;
            private final List<String> typed;
            private final boolean constructor;
            private final boolean instance;
            private final TypeMirror result;
            private final Set<String> statements = new LinkedHashSet<>();

            Uses(TypeElement owner, ExecutableElement member) {
                this.owner = owner;
                this.member = member;
                signature = (ExecutableType) types.asMemberOf((DeclaredType) owner.asType(), member);
                parameters = signature.getParameterTypes();
                typed = IntStream.range(0, parameters.size())
                        .mapToObj(i -> "a" + i)
                        .toList();
                constructor = member.getKind() == ElementKind.CONSTRUCTOR;
                instance = !constructor && !is(member, Modifier.STATIC);
                result = constructor ? owner.asType() : signature.getReturnType();
            }

            Set<String> all() {
                call(typed);
                callsWith(type -> type.getKind().isPrimitive() ? Optional.empty() : Optional.of("null"));
                callsWith(type -> lambda(type, false));
                callsWith(type -> lambda(type, true));
                if (member.isVarArgs()) {
                    int last = typed.size() - 1;
                    String element = "(" + ((ArrayType) parameters.get(last)).getComponentType() + ") null";
                    for (int count = 0; count <= MAX_ARITY; count++) {
                        call(concat(typed.subList(0, last), Collections.nCopies(count, element)));
                    }
                }
                List<String> inputs =
                        parameters.stream().map(Generator.this::boxed).toList();
                if (instance) {
                    references("self", inputs);
                    references(owner.toString(), concat(List.of(owner.asType().toString()), inputs));
                } else {
                    references(owner.toString(), inputs);
                }
                return statements;
            }

            /** Replaces each argument by itself, and then all of them together. */
            private void callsWith(Function<TypeMirror, Optional<String>> replacement) {
                List<String> together = new ArrayList<>(typed);
                for (int i = 0; i < typed.size(); i++) {
                    List<String> alone = new ArrayList<>(typed);
                    alone.set(i, replacement.apply(parameters.get(i)).orElse(typed.get(i)));
                    together.set(i, alone.get(i));
                    call(alone);
                }
                call(together);
            }

            private void call(List<String> arguments) {
                String callee = constructor
                        ? "new " + owner + (owner.getTypeParameters().isEmpty() ? "" : "<>")
                        : (instance ? "self" : owner) + "." + member.getSimpleName();
                add(result.toString(), callee + "(" + String.join(", ", arguments) + ")");
            }

            private void references(String qualifier, List<String> inputs) {
                String reference = qualifier + "::" + (constructor ? "new" : member.getSimpleName());
                String shape = shape(inputs, boxed(result));
                add(shape, reference);
                for (String helper : helpers(inputs.size(), boxed(result))) {
                    add(shape, helper + "(" + reference + ")");
                    // With no target type, inference needs a method that has no overload at all.
                    add("void", helper + "(" + reference + ")");
                }
            }

            /** Returns the value, so that it also fails if the call goes to a new overload with another result. */
            private void add(String type, String expression) {
                List<TypeVariable> variables = new ArrayList<>(signature.getTypeVariables());
                if (instance || constructor) {
                    owner.getTypeParameters().forEach(variable -> variables.add((TypeVariable) variable.asType()));
                }
                List<String> declared = new ArrayList<>(instance ? List.of(owner.asType() + " self") : List.of());
                for (int i = 0; i < typed.size(); i++) {
                    declared.add(parameters.get(i).toString().replace("...", "[]") + " " + typed.get(i));
                }
                String thrown = signature.getThrownTypes().stream()
                        .map(Object::toString)
                        .collect(joining(", "));
                statements.add("%s %s use(%s)%s { %s%s; }"
                        .formatted(
                                angled(variables.stream().map(Uses::declaration).toList()),
                                type,
                                String.join(", ", declared),
                                thrown.isEmpty() ? "" : " throws " + thrown,
                                type.equals("void") ? "" : "return ",
                                expression)
                        .strip());
            }

            private static String declaration(TypeVariable variable) {
                String bound = variable.getUpperBound().toString();
                return variable + (bound.equals("java.lang.Object") ? "" : " extends " + bound);
            }
        }
    }
}
