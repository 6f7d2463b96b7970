package dev.gcscache.inputs;

import dev.gcscache.text.Hashes;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A class file in the three parts on which tests depend: its shape, the list of its members, and the code of each method. */
public final class ClassCode {

    private static final Pattern TYPE = Pattern.compile("L([^;<]+)[;<]");

    public final List<String> supertypes = new ArrayList<>();
    public final List<String> staticFields = new ArrayList<>();

    /** By name and descriptor. */
    public final Map<String, MethodCode> methods = new LinkedHashMap<>();

    private final Map<String, List<MethodCode>> byId = new HashMap<>();
    private final Set<String> ofMethods = new TreeSet<>();
    private final byte[] shape;
    private final byte[] members;
    private int access;

    /** Throws a {@link RuntimeException} for what is no class file, or one of a Java that is too new. */
    ClassCode(byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        ClassWriter ofShape = new ClassWriter(0);
        ClassWriter ofMembers = new ClassWriter(0);
        // Reflection gives the names of parameters, which are skipped with the lines.
        reader.accept(new Declarations(ofShape, ofMembers), ClassReader.SKIP_CODE);
        reader.accept(new Code(reader.getClassName()), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        shape = ofShape.toByteArray();
        members = ofMembers.toByteArray();
        methods.values().stream()
                .filter(method -> !MethodCode.isLambda(method.name))
                .forEach(this::adoptLambdas);
        methods.values()
                .forEach(method -> byId.computeIfAbsent(method.id, id -> new ArrayList<>(1))
                        .add(method));
    }

    private void adoptLambdas(MethodCode method) {
        for (int at = 0; at < method.lambdas.size(); at++) {
            MethodCode lambda = methods.get(method.lambdas.get(at));
            if (lambda != null && lambda.path.isEmpty()) {
                lambda.holder = method.holder;
                lambda.path = method.path + "/" + at;
                adoptLambdas(lambda);
            }
        }
    }

    public boolean isInterface() {
        return (access & Opcodes.ACC_INTERFACE) != 0;
    }

    public boolean isAnnotation() {
        return (access & Opcodes.ACC_ANNOTATION) != 0;
    }

    /** Its supertypes, annotations, fields and constants, whether it has an initialiser, and which annotations a scan finds on methods. */
    public String shape() {
        return Hashes.sha256(shape) + methods.containsKey("<clinit>()V") + ofMethods;
    }

    /** What reflection says of its methods and its nested classes. */
    public String members() {
        return Hashes.sha256(members);
    }

    /** With its lambdas. Empty if there is no such method. */
    public String method(String id) {
        MessageDigest digest = Hashes.digest("SHA-256");
        List<MethodCode> parts = new ArrayList<>();
        byId.getOrDefault(id, List.of()).forEach(method -> addWithLambdas(method, parts, digest));
        return parts.isEmpty() ? "" : Hashes.hex(digest);
    }

    /** Without debug information, javac makes one method of equal lambdas. */
    private void addWithLambdas(@Nullable MethodCode method, List<MethodCode> parts, MessageDigest digest) {
        if (parts.contains(method)) {
            digest.update((byte) parts.indexOf(method));
        } else if (method != null) {
            parts.add(method);
            digest.update(method.bytes);
            method.lambdas.forEach(lambda -> addWithLambdas(methods.get(lambda), parts, digest));
        }
    }

    /** The classes that its declarations name, with other texts among them. */
    public Set<String> declaredTypes() {
        Set<String> names = new HashSet<>();
        for (byte[] part : List.of(shape, members)) {
            for (String text : MethodCode.textsOf(part)) {
                names.add(text);
                TYPE.matcher(text).results().forEach(type -> names.add(type.group(1)));
            }
        }
        return names;
    }

    private final class Code extends ClassVisitor {

        private final String owner;

        Code(String owner) {
            super(Opcodes.ASM9);
            this.owner = owner;
        }

        @Override
        public MethodVisitor visitMethod(int flags, String name, String descriptor, String signature, String[] thrown) {
            MethodCode method = MethodCode.begin(owner, flags, name, descriptor);
            methods.put(name + descriptor, method);
            return method;
        }
    }

    private final class Declarations extends ClassVisitor {

        private final ClassWriter ofMembers;
        private String owner = "";

        Declarations(ClassWriter ofShape, ClassWriter ofMembers) {
            super(Opcodes.ASM9, ofShape);
            this.ofMembers = ofMembers;
        }

        @Override
        public void visit(
                int version, int flags, String name, String signature, @Nullable String parent, String[] interfaces) {
            access = flags;
            owner = name;
            Stream.concat(Stream.ofNullable(parent), Stream.of(interfaces)).forEach(supertypes::add);
            ofMembers.visit(version, 0, name, null, null, null);
            super.visit(version, flags, name, signature, parent, interfaces);
        }

        @Override
        public void visitSource(String file, String debug) {}

        @Override
        public void visitNestMember(String member) {}

        /** Kotlin and Scala list the members in an annotation, and Kotlin the lines of inlined code in another. */
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            return descriptor.endsWith("/SourceDebugExtension;")
                    ? null
                    : descriptor.startsWith("Lkotlin/") || descriptor.startsWith("Lscala/")
                            ? ofMembers.visitAnnotation(descriptor, visible)
                            : super.visitAnnotation(descriptor, visible);
        }

        @Override
        public void visitInnerClass(String name, @Nullable String outer, String simple, int flags) {
            if (name.equals(owner)) {
                super.visitInnerClass(name, outer, simple, flags);
            } else if (owner.equals(outer)) {
                ofMembers.visitInnerClass(name, outer, simple, flags);
            }
        }

        @Override
        public FieldVisitor visitField(
                int flags, String name, String descriptor, String signature, @Nullable Object constant) {
            if ((flags & Opcodes.ACC_STATIC) != 0 && constant == null) {
                staticFields.add(name);
            }
            return super.visitField(flags, name, descriptor, signature, constant);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int flags, String name, String descriptor, String signature, String[] thrown) {
            if (MethodCode.isLambda(name)) {
                return null;
            }
            return new MethodVisitor(Opcodes.ASM9, ofMembers.visitMethod(flags, name, descriptor, signature, thrown)) {
                @Override
                public AnnotationVisitor visitAnnotation(String type, boolean visible) {
                    if (visible) {
                        ofMethods.add(type);
                    }
                    return super.visitAnnotation(type, visible);
                }
            };
        }
    }
}
