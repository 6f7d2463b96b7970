package dev.gcscache.inputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** One method's code, without line numbers and local names. A lambda's number is left out too, and its content is not. */
public final class MethodCode extends MethodVisitor {

    public final String name;
    public final int access;

    /** Its name, and a short hash of its descriptor. */
    public final String id;

    /** The static fields that it reads, and those that it writes, each as its class, a dot and its name. */
    public final Set<String> readFields = new HashSet<>(0);

    public final Set<String> writtenFields = new HashSet<>(0);

    /** The static methods that it calls, and those that open a database, in the same form. */
    public final Set<String> calls = new HashSet<>(0);

    /** Whether it may see the numbers of lines. */
    public boolean asksForStack;

    public final String descriptor;
    final List<String> lambdas = new ArrayList<>(0);
    byte[] bytes = {};

    /** The method that holds it if it is a lambda, or else itself. */
    MethodCode holder = this;

    /** Tells it from the other lambdas of its holder. */
    String path = "";

    private final String owner;
    private @Nullable ClassWriter writer;

    /** It is written as the only method of a class, whose constants are then in the order of their use. */
    static MethodCode begin(String owner, int access, String name, String descriptor) {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V17, 0, "-", null, null, null);
        return new MethodCode(owner, access, name, descriptor, writer);
    }

    private MethodCode(String owner, int access, String name, String descriptor, ClassWriter writer) {
        super(Opcodes.ASM9, writer.visitMethod(access, "-", descriptor, null, null));
        this.owner = owner;
        this.access = access;
        this.name = name;
        this.descriptor = descriptor;
        this.id = name + "~" + Integer.toString(descriptor.hashCode() >>> 12, Character.MAX_RADIX);
        this.writer = writer;
    }

    /** As javac and Kotlin name them. */
    public static boolean isLambda(String name) {
        return name.startsWith("lambda$") || name.contains("$lambda$") || name.contains("$lambda-");
    }

    public MethodCode holder() {
        return holder;
    }

    /** The same in each version of the class in which its holder is the same. */
    public String place() {
        return holder.id + path;
    }

    /** All texts that it holds, among which are the names of the classes that it uses. */
    public List<String> texts() {
        return textsOf(bytes);
    }

    static List<String> textsOf(byte[] classFile) {
        ClassReader reader = new ClassReader(classFile);
        List<String> texts = new ArrayList<>();
        for (int item = 1; item < reader.getItemCount(); item++) {
            int start = reader.getItem(item);
            if (start > 0 && classFile[start - 1] == 1) {
                texts.add(new String(classFile, start + 2, reader.readUnsignedShort(start), UTF_8));
            }
        }
        return texts;
    }

    @Override
    public void visitFieldInsn(int opcode, String type, String field, String fieldType) {
        if (opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC) {
            (opcode == Opcodes.GETSTATIC ? readFields : writtenFields).add(type + "." + field);
        }
        super.visitFieldInsn(opcode, type, field, fieldType);
    }

    @Override
    public void visitMethodInsn(int opcode, String type, String method, String methodType, boolean ofInterface) {
        if (opcode == Opcodes.INVOKESTATIC || type.equals("javax/sql/DataSource")) {
            calls.add(type + "." + method);
        }
        asksForStack |= type.startsWith("java/lang/StackWalker")
                || type.equals("java/lang/StackTraceElement")
                || showsStack(method, methodType);
        super.visitMethodInsn(opcode, type, method, methodType, ofInterface);
    }

    /** A trace that only goes to the console decides nothing. */
    private static boolean showsStack(String method, String descriptor) {
        return (method.startsWith("stackTrace") || method.contains("StackTrace"))
                && !method.equals("fillInStackTrace")
                && !(method + descriptor).equals("printStackTrace()V");
    }

    @Override
    public void visitInvokeDynamicInsn(String method, String methodType, Handle bootstrap, Object... arguments) {
        Object[] plain = arguments.clone();
        for (int at = 0; at < plain.length; at++) {
            if (plain[at] instanceof Handle target) {
                asksForStack |= target.getName().contains("StackTrace")
                        || target.getOwner().contains("StackTraceElement");
                if (target.getOwner().equals(owner) && isLambda(target.getName())) {
                    lambdas.add(target.getName() + target.getDesc());
                    plain[at] = new Handle(target.getTag(), owner, "lambda", target.getDesc(), target.isInterface());
                }
            }
        }
        super.visitInvokeDynamicInsn(method, methodType, bootstrap, plain);
    }

    @Override
    public void visitEnd() {
        bytes = requireNonNull(writer).toByteArray();
        writer = null;
        mv = null;
    }
}
