package dev.gcscache.mutation;

import dev.gcscache.mutation.Mutant.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Counts the places in a class that can be changed, and changes one. No change alters the types on the stack. */
final class CodeMutants extends ClassVisitor {

    private final Path file;
    private final int chosen;
    private final Map<String, List<Mutant>> found = new LinkedHashMap<>();
    private int count;

    private CodeMutants(ClassWriter writer, Path file, int chosen) {
        super(Opcodes.ASM9, writer);
        this.file = file;
        this.chosen = chosen;
    }

    /** One list for each method and kind. */
    static Collection<List<Mutant>> of(Path file) throws IOException {
        CodeMutants places = new CodeMutants(new ClassWriter(0), file, -1);
        new ClassReader(Files.readAllBytes(file)).accept(places, 0);
        return places.found.values();
    }

    private byte[] changed(byte[] bytes, int place) {
        ClassWriter writer = new ClassWriter(0);
        new ClassReader(bytes).accept(new CodeMutants(writer, file, place), 0);
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        return new Body(super.visitMethod(access, name, descriptor, signature, thrown), name, descriptor);
    }

    private final class Body extends MethodVisitor {

        private final String method;
        private final String descriptor;
        private int line;

        Body(MethodVisitor next, String method, String descriptor) {
            super(Opcodes.ASM9, next);
            this.descriptor = descriptor;
            this.method = method;
        }

        private boolean changes(Kind kind, String how) {
            int place = count++;
            String type = file.getFileName().toString().replace(".class", "");
            found.computeIfAbsent(method + descriptor + kind, key -> new ArrayList<>())
                    .add(new Mutant(
                            kind, file, type + "." + method + ":" + line + ", " + how, old -> changed(old, place)));
            return place == chosen;
        }

        @Override
        public void visitLineNumber(int number, Label start) {
            line = number;
            super.visitLineNumber(number, start);
        }

        /** Each condition lies next to its opposite. */
        @Override
        public void visitJumpInsn(int opcode, Label label) {
            boolean negates = opcode != Opcodes.GOTO && opcode != Opcodes.JSR && changes(Kind.BODY, "negated");
            int first = opcode >= Opcodes.IFNULL ? Opcodes.IFNULL : Opcodes.IFEQ;
            super.visitJumpInsn(negates ? first + ((opcode - first) ^ 1) : opcode, label);
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode >= Opcodes.ICONST_M1 && opcode < Opcodes.ICONST_5 && changes(Kind.CONSTANT, "another number")) {
                super.visitInsn(opcode == Opcodes.ICONST_1 ? Opcodes.ICONST_0 : opcode + 1);
            } else if (opcode >= Opcodes.IADD && opcode <= Opcodes.DSUB && changes(Kind.BODY, "another sign")) {
                super.visitInsn(opcode + (opcode < Opcodes.ISUB ? 1 : -1) * (Opcodes.ISUB - Opcodes.IADD));
            } else if (opcode == Opcodes.ARETURN && changes(Kind.BODY, "returns null")) {
                super.visitInsn(Opcodes.POP);
                super.visitInsn(Opcodes.ACONST_NULL);
                super.visitInsn(opcode);
            } else {
                super.visitInsn(opcode);
            }
        }

        @Override
        public void visitIntInsn(int opcode, int number) {
            boolean changes = opcode != Opcodes.NEWARRAY && changes(Kind.CONSTANT, "not " + number);
            super.visitIntInsn(opcode, changes ? number ^ 1 : number);
        }

        @Override
        public void visitLdcInsn(Object value) {
            super.visitLdcInsn(value instanceof String && changes(Kind.CONSTANT, "another text") ? value + "x" : value);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String called, boolean isInterface) {
            if (!called.endsWith(")V") || name.equals("<init>") || !changes(Kind.BODY, "does not call " + name)) {
                super.visitMethodInsn(opcode, owner, name, called, isInterface);
                return;
            }
            Type[] arguments = Type.getArgumentTypes(called);
            for (int at = arguments.length - 1; at >= 0; at--) {
                super.visitInsn(arguments[at].getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
            }
            if (opcode != Opcodes.INVOKESTATIC) {
                super.visitInsn(Opcodes.POP);
            }
        }
    }
}
