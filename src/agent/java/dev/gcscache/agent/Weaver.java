package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Puts a call of the {@link Probe} into each method that a {@link Hook} names. */
final class Weaver implements ClassFileTransformer {
    static final String PROBE = "dev/gcscache/agent/Probe";

    private final String probe;

    private final Queue<String> unwoven = new ConcurrentLinkedQueue<>();
    private volatile @Nullable EventLog log;
    private volatile @Nullable WatchedPaths watched;
    private volatile Libraries libraries = Libraries.NONE;

    static Weaver inFork() {
        return new Weaver(PROBE);
    }

    /** {@code bridge} names the class to call. */
    static Weaver inMaven(String bridge) {
        return new Weaver(bridge);
    }

    /** Throws if a class has been left as it was. */
    void check() {
        if (!unwoven.isEmpty()) {
            throw new IllegalStateException("the class " + unwoven.peek() + " cannot be observed");
        }
    }

    private boolean isInFork() {
        return probe.equals(PROBE);
    }

    private Weaver(String probe) {
        this.probe = probe;
        // Loads the table before the first class comes here.
        Hook.of("");
    }

    void start(EventLog opened, WatchedPaths paths, Libraries known) {
        libraries = known;
        log = opened;
        watched = paths;
        for (String name : unwoven) {
            giveUp(name);
        }
    }

    private void giveUp(String name) {
        EventLog open = log;
        if (open == null) {
            unwoven.add(name);
        } else {
            open.note(Event.BLIND, "has a class " + name + " that the agent cannot observe");
        }
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        String type = String.valueOf(name);
        List<Hook> hooks = Hook.of(type);
        byte[] woven = withProbes(loader, type, withDates(loader, type, bytes), bytes);
        if (hooks.isEmpty() || (loader != null && !isInFork())) {
            return woven;
        }
        try {
            if (isInFork()) {
                checkReach(loader);
            }
            ClassReader reader = new ClassReader(woven == null ? bytes : woven);
            ClassWriter writer = new ClassWriter(reader, 0);
            reader.accept(new Methods(writer, hooks), 0);
            return writer.toByteArray();
        } catch (Throwable e) {
            giveUp(type);
            return null;
        }
    }

    private byte @Nullable [] withDates(@Nullable ClassLoader loader, String type, byte[] bytes) {
        EventLog open = log;
        WatchedPaths paths = watched;
        String entry = paths == null || loader == null ? null : paths.originOf(type);
        if (open == null || entry == null) {
            return null;
        }
        try {
            libraries.noteConstants(new String(bytes, ISO_8859_1), open);
            byte[] woven = ClockWeaver.weave(bytes, entry);
            if (woven != null) {
                checkReach(loader);
            }
            return woven;
        } catch (Throwable e) {
            // The class may ask unseen.
            DateActs.note(true, null, entry, open);
            return null;
        }
    }

    private byte @Nullable [] withProbes(
            @Nullable ClassLoader loader, String type, byte @Nullable [] woven, byte[] bytes) {
        EventLog open = log;
        WatchedPaths paths = watched;
        ClassActs classes = open == null ? null : open.classes;
        if (classes == null || paths == null || loader == null) {
            return woven;
        }
        classes.noteLoading(type);
        String entry = paths.originOf(type);
        try {
            return entry == null ? woven : classes.weave(woven == null ? bytes : woven, type, entry, loader);
        } catch (Throwable e) {
            // It counts whole.
            return woven;
        }
    }

    /** Throws for a class loader that hides the boot class path, as those of OSGi do. */
    static void checkReach(@Nullable ClassLoader loader) throws ClassNotFoundException {
        Class.forName(Probe.class.getName(), false, loader);
    }

    /** The two objects that it hands over are on the stack, and the first comes back. */
    @SuppressWarnings("EnumOrdinal") // Both sides of the call have the same class.
    static void call(MethodVisitor method, String probe, Probe.Act act) {
        method.visitIntInsn(Opcodes.BIPUSH, act.ordinal());
        method.visitMethodInsn(
                Opcodes.INVOKESTATIC, probe, "on", "(Ljava/lang/Object;Ljava/lang/Object;I)Ljava/lang/Object;", false);
    }

    private final class Methods extends ClassVisitor {
        private final List<Hook> hooks;
        private final List<Hook> unmet;

        Methods(ClassWriter writer, List<Hook> hooks) {
            super(Opcodes.ASM9, writer);
            this.hooks = hooks;
            this.unmet = new ArrayList<>(hooks);
        }

        /** A version of a library that lacks a known method may ask for any setting in another. */
        @Override
        public void visitEnd() {
            EventLog open = log;
            for (Hook hook : unmet) {
                if (open != null && Libraries.isHook(hook)) {
                    SettingActs.noteAll(open);
                }
            }
            super.visitEnd();
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor method = super.visitMethod(access, name, descriptor, signature, thrown);
            boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
            for (Hook hook : hooks) {
                if (hook.fits(name, descriptor)
                        && (isInFork() || hook.mattersInMaven())
                        && !(isStatic && (hook.first == Hook.THIS || hook.first == Hook.THIS_AT_END))) {
                    method = new Call(method, hook, isStatic, descriptor);
                    unmet.remove(hook);
                }
            }
            return isInFork() && name.equals("getSecurityManager") ? new Hiding(method) : method;
        }
    }

    /** A test's security manager would take the agent's own reads for the test's. */
    private static final class Hiding extends MethodVisitor {
        Hiding(MethodVisitor method) {
            super(Opcodes.ASM9, method);
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.ARETURN) {
                super.visitMethodInsn(
                        Opcodes.INVOKESTATIC, PROBE, "unlessBusy", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
                super.visitTypeInsn(Opcodes.CHECKCAST, "java/lang/SecurityManager");
            }
            super.visitInsn(opcode);
        }
    }

    /** It has no branch, so the method's frames stay right. */
    private final class Call extends MethodVisitor {
        private final Hook hook;
        private final boolean isStatic;
        private final Type[] parameters;

        Call(MethodVisitor method, Hook hook, boolean isStatic, String descriptor) {
            super(Opcodes.ASM9, method);
            this.hook = hook;
            this.isStatic = isStatic;
            this.parameters = Type.getArgumentTypes(descriptor);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            if (!hook.isAtEnd()) {
                call();
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (hook.isAtEnd() && (opcode == Opcodes.RETURN || opcode == Opcodes.ARETURN)) {
                call();
            }
            super.visitInsn(opcode);
        }

        @Override
        public void visitMaxs(int stack, int locals) {
            super.visitMaxs(stack + 3, locals);
        }

        private void call() {
            push(hook.first);
            push(hook.second);
            Weaver.call(mv, probe, hook.act);
            if (hook.act == Probe.Act.START) {
                super.visitTypeInsn(Opcodes.CHECKCAST, "[Ljava/lang/String;");
                super.visitVarInsn(Opcodes.ASTORE, 0);
            } else {
                super.visitInsn(Opcodes.POP);
            }
        }

        private void push(int what) {
            if (what == Hook.NOTHING || what == Hook.RESULT) {
                super.visitInsn(what == Hook.NOTHING ? Opcodes.ACONST_NULL : Opcodes.DUP);
            } else if (what == Hook.NAME || what == Hook.SOURCE_NAME) {
                push(0);
                super.visitMethodInsn(
                        Opcodes.INVOKEINTERFACE,
                        parameters[0].getInternalName(),
                        what == Hook.NAME ? "getName" : "getSourceName",
                        "()Ljava/lang/String;",
                        true);
            } else if (what < 0) {
                super.visitVarInsn(Opcodes.ALOAD, 0);
                if (what == Hook.PATH) {
                    super.visitFieldInsn(Opcodes.GETFIELD, "java/io/File", "path", "Ljava/lang/String;");
                }
            } else {
                // No hook has a long or a double before the parameter that it takes.
                super.visitVarInsn(parameters[what].getOpcode(Opcodes.ILOAD), what + (isStatic ? 0 : 1));
                if (parameters[what].getSort() == Type.INT) {
                    super.visitMethodInsn(
                            Opcodes.INVOKESTATIC, "java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;", false);
                }
            }
        }
    }
}
