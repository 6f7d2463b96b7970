package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Puts a call of the {@link Probe} in front of each place where a class of a watched entry asks for the date, or looks at a URL. */
final class ClockWeaver extends ClassVisitor {
    private static final String URL = "java/net/URL";
    private static final List<String> SPELLINGS =
            Arrays.asList("toString", "toExternalForm", "toURI", "getPath", "getFile");

    private final String entry;
    private final boolean timesCount;
    private final boolean joinsTexts;
    private boolean changed;

    private ClockWeaver(ClassWriter writer, String entry, boolean timesCount, boolean joinsTexts) {

        super(Opcodes.ASM9, writer);
        this.joinsTexts = joinsTexts;
        this.entry = entry;
        this.timesCount = timesCount;
    }

    /** Null for a class that has no such place. */
    static byte @Nullable [] weave(byte[] bytes, String entry) {
        String text = new String(bytes, ISO_8859_1);
        if (!ClockCall.mayBeIn(text) && !text.contains(URL)) {
            return null;
        }
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        ClockWeaver weaver = new ClockWeaver(
                writer,
                entry,
                TimeUses.mayTellTheDate(reader),
                text.contains("makeConcat") || text.contains("StringBuilder") || text.contains("format"));
        reader.accept(weaver, 0);
        return weaver.changed ? writer.toByteArray() : null;
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        return new Calls(super.visitMethod(access, name, descriptor, signature, thrown));
    }

    private final class Calls extends MethodVisitor {
        Calls(MethodVisitor method) {
            super(Opcodes.ASM9, method);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean ofInterface) {
            ClockCall call = ClockCall.of(owner, name, descriptor);
            if (call == ClockCall.DAY || (call != ClockCall.NONE && timesCount)) {
                // The zone or the clock is the first of at most two objects.
                int objects = ClockCall.isClock(owner) ? 1 : Type.getArgumentTypes(descriptor).length;
                super.visitInsn(objects == 0 ? Opcodes.ACONST_NULL : objects == 1 ? Opcodes.DUP : Opcodes.DUP2);
                if (objects > 1) {
                    super.visitInsn(Opcodes.POP);
                }
                probe(call);
            }
            if (owner.equals(URL) && SPELLINGS.contains(name)) {
                probeUrl();
            }
            super.visitMethodInsn(opcode, owner, name, descriptor, ofInterface);
            // Joining a URL to a text spells it too, with no call that could be seen here.
            if (descriptor.endsWith(")L" + URL + ";")
                    && (name.equals("getLocation") || (joinsTexts && name.equals("getResource")))) {
                probeUrl();
            }
        }

        /** The URL on the stack may name a jar, and so its version. */
        private void probeUrl() {
            super.visitInsn(Opcodes.DUP);
            probe(Probe.Act.ASK_CLASS_PATH);
        }

        /** Nobody can tell what becomes of a reference such as {@code Instant::now}. */
        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            for (Object argument : arguments) {
                if (argument instanceof Handle) {
                    Handle method = (Handle) argument;
                    ClockCall call = ClockCall.of(method.getOwner(), method.getName(), method.getDesc());
                    if (call != ClockCall.NONE) {
                        super.visitInsn(Opcodes.ACONST_NULL);
                        probe(call);
                    }
                }
            }
            super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
        }

        @Override
        public void visitMaxs(int stack, int locals) {
            super.visitMaxs(stack + 3, locals);
        }

        private void probe(ClockCall call) {
            probe(call == ClockCall.INSTANT ? Probe.Act.ASK_INSTANT : Probe.Act.ASK_DATE);
        }

        private void probe(Probe.Act act) {
            changed = true;
            super.visitLdcInsn(entry);
            Weaver.call(mv, Weaver.PROBE, act);
            super.visitInsn(Opcodes.POP);
        }
    }
}
