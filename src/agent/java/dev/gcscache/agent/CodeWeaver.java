package dev.gcscache.agent;

import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Makes each method of one of the project's classes note that it has run, and the static initialiser when it begins and ends. */
final class CodeWeaver extends ClassVisitor {

    private final Scopes scopes;
    private final String type;
    private final int number;

    /** Whether it has a static field that can change, or hold something that can. */
    boolean hasState;

    boolean hasInitialiser;

    CodeWeaver(ClassWriter writer, Scopes scopes, String type, int number) {
        super(Opcodes.ASM9, writer);
        this.scopes = scopes;
        this.type = type;
        this.number = number;
    }

    @Override
    public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object constant) {
        hasState |= (access & Opcodes.ACC_STATIC) != 0 && constant == null && Statics.mayCount(name);
        return super.visitField(access, name, descriptor, signature, constant);
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        MethodVisitor method = super.visitMethod(access, name, descriptor, signature, thrown);
        hasInitialiser |= name.equals("<clinit>");
        return name.startsWith("$jacoco") ? method : new Start(method, name + descriptor);
    }

    /** It has no branch, so the method's frames stay right. */
    private final class Start extends MethodVisitor {

        private final String method;

        Start(MethodVisitor next, String method) {
            super(Opcodes.ASM9, next);
            this.method = method;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            tell(Probe.Act.BEGIN_INITIALISER);
            super.visitFieldInsn(Opcodes.GETSTATIC, "dev/gcscache/agent/Ran", "METHODS", "[Z");
            super.visitLdcInsn(scopes.numberOf(number, method));
            super.visitInsn(Opcodes.ICONST_1);
            super.visitInsn(Opcodes.BASTORE);
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.RETURN) {
                tell(Probe.Act.END_INITIALISER);
            }
            super.visitInsn(opcode);
        }

        private void tell(Probe.Act act) {
            if (method.startsWith("<clinit>")) {
                super.visitLdcInsn(type);
                super.visitInsn(Opcodes.ACONST_NULL);
                Weaver.call(mv, Weaver.PROBE, act);
                super.visitInsn(Opcodes.POP);
            }
        }

        @Override
        public void visitMaxs(int stack, int locals) {
            super.visitMaxs(stack + 3, locals);
        }
    }
}
