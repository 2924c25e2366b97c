package io.promisewatch.agent.boot;

import io.promisewatch.agent.link.MonitorLink;
import io.promisewatch.monitor.internal.capture.OwnNames;
import java.io.IOException;
import java.io.InputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** Loads the link package once more, with the build's relocation undone, so that it links to an application's core. */
final class LinkLoader extends ClassLoader {
    private static final String LINK_PACKAGE = MonitorLink.class.getPackageName() + ".";

    LinkLoader(ClassLoader core) {
        super("promise-agent-link", core);
    }

    /** Returns the name that a class of the monitor has in the core. Takes dots or slashes. */
    static String original(String relocated) {
        return relocated.replace(OwnNames.AGENT_COPY, "").replace(OwnNames.AGENT_COPY.replace('.', '/'), "");
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith(LINK_PACKAGE)) {
            return super.loadClass(name, resolve);
        }
        // Not from the parent, which finds the agent's jar on the class path.
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try (InputStream in = LinkLoader.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
            if (in == null || !name.startsWith(LINK_PACKAGE)) {
                throw new ClassNotFoundException(name);
            }
            ClassWriter writer = new ClassWriter(0);
            new ClassReader(in).accept(new ClassRemapper(writer, new Unshading()), 0);
            byte[] bytes = writer.toByteArray();
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private static final class Unshading extends Remapper {
        Unshading() {
            super(Opcodes.ASM9);
        }

        @Override
        public String map(String internalName) {
            return original(internalName);
        }
    }
}
