package dev.gcscache.goals.selection;

import dev.gcscache.inputs.ClassCode;
import dev.gcscache.inputs.MethodCode;
import dev.gcscache.text.Hashes;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Where JaCoCo puts its probes in one version of a class.
 *
 * @param hash of the class file
 * @param id under which JaCoCo keeps its data
 * @param methods by each one's {@link MethodCode#place}
 */
record ProbeLayout(String hash, long id, int count, Map<String, Range> methods) {

    /** {@code pattern} tells between which instructions they lie. That depends on the breaks of lines too. */
    record Range(int first, int count, int pattern) {}

    /** Coverage cannot be divided. The message completes "because". */
    static final class Unknown extends IOException {

        private static final long serialVersionUID = 1L;

        Unknown(String because) {
            super(because);
        }
    }

    /** Has the JaCoCo that the tests use work the layouts out. */
    static final class Reader implements Closeable {

        private final Path jar;
        private @Nullable URLClassLoader loader;
        private @Nullable Object weaver;
        private final long[] told = new long[2];

        Reader(Path jar) {
            this.jar = jar;
        }

        ProbeLayout of(byte[] bytes, ClassCode code) throws IOException {
            try {
                Object jacoco = weaver();
                Arrays.fill(told, 0);
                byte[] woven = (byte[]) jacoco.getClass()
                        .getMethod("instrument", byte[].class, String.class)
                        .invoke(jacoco, bytes, "");
                Map<String, Range> methods = new TreeMap<>();
                new ClassReader(woven)
                        .accept(new Methods(code, methods), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
                return new ProbeLayout(Hashes.sha256(bytes), told[0], (int) told[1], methods);
            } catch (ReflectiveOperationException | RuntimeException e) {
                throw new Unknown("this version of JaCoCo does not tell where its probes are");
            }
        }

        /** The agent's jar has JaCoCo's core, in a package whose name differs from version to version. */
        private Object weaver() throws IOException, ReflectiveOperationException {
            if (weaver == null) {
                String core;
                try (ZipFile zip = new ZipFile(jar.toFile())) {
                    core = zip.stream()
                            .map(ZipEntry::getName)
                            .filter(name -> name.endsWith("/core/instr/Instrumenter.class"))
                            .map(name -> name.replaceFirst("instr/[^/]*$", "").replace('/', '.'))
                            .findFirst()
                            .orElseThrow(ClassNotFoundException::new);
                }
                URLClassLoader own =
                        new URLClassLoader(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
                loader = own;
                Class<?> access = own.loadClass(core + "runtime.IExecutionDataAccessorGenerator");
                weaver = own.loadClass(core + "instr.Instrumenter")
                        .getConstructor(access)
                        .newInstance(
                                Proxy.newProxyInstance(own, new Class<?>[] {access}, (proxy, method, arguments) -> {
                                    told[0] = (Long) arguments[0];
                                    told[1] = (Integer) arguments[2];
                                    return 0;
                                }));
            }
            return weaver;
        }

        @Override
        public void close() throws IOException {
            if (loader != null) {
                loader.close();
            }
        }
    }

    private static final class Methods extends ClassVisitor {

        private final ClassCode code;
        private final Map<String, Range> ranges;

        Methods(ClassCode code, Map<String, Range> ranges) {
            super(Opcodes.ASM9);
            this.code = code;
            this.ranges = ranges;
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] thrown) {
            MethodCode method = code.methods.get(name + descriptor);
            return method == null ? null : new Probes(range -> ranges.put(method.place(), range));
        }
    }

    /** A method keeps the array in the first variable that it writes. A probe loads that, and then its own number. */
    private static final class Probes extends MethodVisitor {

        private final Consumer<Range> result;
        private final SortedMap<Integer, Integer> places = new TreeMap<>();
        private int variable = -1;
        private int place;
        private boolean inProbe;

        Probes(Consumer<Range> result) {
            super(Opcodes.ASM9);
            this.result = result;
        }

        @Override
        public void visitVarInsn(int opcode, int index) {
            place = variable < 0 ? 0 : place + 1;
            variable = variable < 0 && opcode == Opcodes.ASTORE ? index : variable;
            inProbe = opcode == Opcodes.ALOAD && index == variable;
        }

        @Override
        public void visitInsn(int opcode) {
            visitIntInsn(opcode, opcode - Opcodes.ICONST_0);
        }

        @Override
        public void visitLdcInsn(Object value) {
            visitIntInsn(Opcodes.LDC, value instanceof Integer number ? number : 0);
        }

        @Override
        public void visitIntInsn(int opcode, int number) {
            if (inProbe) {
                places.put(number, place);
            }
            inProbe = false;
            place++;
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean ofInterface) {
            place++;
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            place++;
        }

        @Override
        public void visitEnd() {
            if (!places.isEmpty()) {
                int first = places.firstKey();
                result.accept(new Range(
                        first,
                        places.lastKey() + 1 - first,
                        List.copyOf(places.values()).hashCode()));
            }
        }
    }
}
