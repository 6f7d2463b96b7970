package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.text.Hashes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/** What a build has left in a checkout, in a form that is the same for two builds with the same result. */
final class BuildProducts {
    private static final Pattern DATE = Pattern.compile(
            "\\d{4}[-./]\\d\\d[-./]\\d\\d[T at]+[\\d:.]+|\\w{3},? (\\w{3} \\d\\d|\\d+ \\w{3} \\d{4}) \\d\\d:\\d\\d:\\d\\d");

    private static final Pattern ARCHIVE = Pattern.compile(".*\\.(jar|war)(\\.original)?");

    private BuildProducts() {}

    /** Each file with a hash of its content, and each file in an archive. Names that match {@code ignored} are left out. */
    static SortedMap<String, String> of(Checkout checkout, String ignored) throws IOException {
        SortedMap<String, String> products = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(checkout.root())) {
            for (Path path : paths.filter(path -> !Files.isDirectory(path, NOFOLLOW_LINKS))
                    .toList()) {
                String name = checkout.root().relativize(path).toString();
                if (Files.isSymbolicLink(path)) {
                    products.put(
                            name,
                            "link to "
                                    + Files.readSymbolicLink(path)
                                            .toString()
                                            .replace(checkout.root().toString(), ""));
                } else if (ARCHIVE.matcher(name).matches()) {
                    addArchive(name, Files.readAllBytes(path), checkout, products);
                } else {
                    products.put(
                            name,
                            hash(name, Files.readAllBytes(path), checkout) + (Files.isExecutable(path) ? "+x" : ""));
                }
            }
        }
        // The compiler notes the times of the dependencies.
        products.keySet()
                .removeIf(Pattern.compile(ignored + "|.*/dependencies.lst|target/gcs-cache/.*")
                        .asMatchPredicate());
        return products;
    }

    private static void addArchive(String name, byte[] bytes, Checkout checkout, Map<String, String> products)
            throws IOException {
        try (ZipInputStream archive = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
                String inner = name + "!" + entry.getName();
                if (ARCHIVE.matcher(inner).matches()) {
                    addArchive(inner, archive.readAllBytes(), checkout, products);
                } else if (!entry.isDirectory()) {
                    products.put(inner, hash(inner, archive.readAllBytes(), checkout));
                }
            }
        }
    }

    /** Asserts that two checkouts hold the same, and names what differs. */
    static void assertSame(Checkout actual, Checkout expected, String ignored) throws IOException {
        SortedMap<String, String> one = of(actual, ignored);
        SortedMap<String, String> other = of(expected, ignored);
        assertThat(other.keySet()).anyMatch(name -> name.contains("target/"));
        assertThat(Stream.concat(one.keySet().stream(), other.keySet().stream())
                        .distinct()
                        .filter(name -> !Objects.equals(one.get(name), other.get(name))))
                .as(
                        "what differs between %s and %s",
                        actual.root().getFileName(), expected.root().getFileName())
                .isEmpty();
    }

    /** Hibernate writes an annotation's elements in the order of reflection, which differs from JVM to JVM. */
    private static byte[] withSortedAnnotations(byte[] type) {
        ClassWriter sorted = new ClassWriter(0);
        ClassVisitor sorter = new ClassVisitor(Opcodes.ASM9, sorted) {
            @Override
            public AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                Map<String, Object> elements = new TreeMap<>();
                return new AnnotationVisitor(Opcodes.ASM9, super.visitAnnotation(descriptor, visible)) {
                    @Override
                    public void visit(String name, Object value) {
                        elements.put(name, value);
                    }

                    @Override
                    public void visitEnd() {
                        elements.forEach(super::visit);
                        super.visitEnd();
                    }
                };
            }
        };
        new ClassReader(type).accept(sorter, 0);
        return sorted.toByteArray();
    }

    private static String hash(String name, byte[] bytes, Checkout checkout) {
        String text = new String(bytes, ISO_8859_1);
        if (name.endsWith(".class") && text.contains("includesDirtyChecking")) {
            return Hashes.sha256(withSortedAnnotations(bytes));
        } else if (text.indexOf(0) < 0) {
            text = DATE.matcher(text.replace(checkout.root().toString(), "")).replaceAll("");
        }
        // The compiler lists files in the order of a hash set.
        return Hashes.sha256(
                (name.endsWith(".lst") ? text.lines().sorted().toList().toString() : text).getBytes(ISO_8859_1));
    }
}
