package dev.gcscache.inputs;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** What a compiler can see of a class from outside: everything but the code, and the classes that only code can name. */
final class ClassApi extends ClassVisitor {
    private final boolean withPrivate;
    private final Set<String> nested = new HashSet<>();
    private String name = "";
    private boolean visible = true;
    private boolean inherits;

    private ClassApi(ClassWriter writer, boolean withPrivate) {
        super(Opcodes.ASM9, writer);
        this.withPrivate = withPrivate;
    }

    /** Empty for a class that has none. One that cannot be read, as of a later Java, counts whole. */
    static byte[] of(byte[] bytes, boolean withPrivate) {
        try {
            ClassWriter writer = new ClassWriter(0);
            ClassApi api = new ClassApi(writer, withPrivate);
            new ClassReader(bytes).accept(api, ClassReader.SKIP_FRAMES);
            return api.visible ? writer.toByteArray() : new byte[0];
        } catch (RuntimeException unreadable) {
            return bytes;
        }
    }

    private boolean hides(int access) {
        return (access & Opcodes.ACC_SYNTHETIC) != 0 || (!withPrivate && (access & Opcodes.ACC_PRIVATE) != 0);
    }

    @Override
    public void visit(int version, int access, String own, String signature, String parent, String[] interfaces) {
        name = own;
        inherits = interfaces.length > 0 || !"java/lang/Object".equals(parent);
        visible = (access & Opcodes.ACC_SYNTHETIC) == 0 || own.endsWith("package-info");
        super.visit(version, access, own, signature, parent, interfaces);
    }

    @Override
    public void visitSource(String source, String debug) {}

    @Override
    public void visitNestMember(String member) {}

    /** Only a local or anonymous class has one. */
    @Override
    public void visitOuterClass(String owner, String method, String descriptor) {
        visible = false;
    }

    /** The list also has every nested class that the code uses. */
    @Override
    public void visitInnerClass(String inner, String outer, String simple, int access) {
        if (name.equals(inner) || name.equals(outer)) {
            nested.add(simple);
            super.visitInnerClass(inner, outer, simple, access);
        }
    }

    @Override
    public @Nullable FieldVisitor visitField(
            int access, String field, String descriptor, String signature, Object value) {
        if (!hides(access)) {
            return super.visitField(access, field, descriptor, signature, value);
        } else if ((access & Opcodes.ACC_SYNTHETIC) == 0 && (inherits || nested.contains(field))) {
            // Its name hides an inherited field, or a nested class, from all who use this class.
            super.visitField(Opcodes.ACC_PRIVATE, field, "I", null, null);
        }
        return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
            int access, String method, String descriptor, String signature, String[] thrown) {
        return hides(access) || method.equals("<clinit>")
                ? null
                : new Header(super.visitMethod(access, method, descriptor, signature, thrown), access, descriptor);
    }

    /** Passes on all that comes before the code, and from the code the names of the parameters, which processors read. */
    private static final class Header extends MethodVisitor {
        private final MethodVisitor writer;
        private final int parameterSlots;

        Header(MethodVisitor writer, int access, String descriptor) {
            super(Opcodes.ASM9, writer);
            this.writer = writer;
            this.parameterSlots = (org.objectweb.asm.Type.getArgumentsAndReturnSizes(descriptor) >> 2)
                    - ((access & Opcodes.ACC_STATIC) == 0 ? 0 : 1);
        }

        @Override
        @SuppressWarnings("NullAway") // ASM drops what has no visitor.
        public void visitCode() {
            mv = null;
        }

        @Override
        public void visitLocalVariable(
                String variable, String descriptor, String signature, Label start, Label end, int slot) {
            if (slot < parameterSlots) {
                writer.visitParameter(variable, 0);
            }
        }
    }
}
