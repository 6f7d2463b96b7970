package dev.gcscache.inputs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FingerprintsTest {
    private static final String BEFORE =
            "public static final int N = 1; private int own; public int f(int x) { return 1; }";

    @TempDir
    Path root;

    private Path compile(String members) throws IOException {
        Path folder = Files.createTempDirectory(root, "classes");
        Path source = Files.writeString(root.resolve("A.java"), "public class A { " + members + " }");
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-g", "-proc:none", "-d", folder.toString(), source.toString()))
                .isZero();
        return folder;
    }

    private static String hash(Path entry, Fingerprints.Depth depth) throws IOException {
        return new Fingerprints().ofEntry(entry, depth, file -> false);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            return 1;      | return 2;                                   | CODE
            return 1;      | return new Object() {}.hashCode();          | CODE
            return 1;      | Runnable r = () -> {}; return 1;            | CODE
            return 1;      | assert x > 0; return 1;                     | CODE
            int own        | long own                                    | DECLARATIONS
            N = 1          | N = 2                                       | API
            int x          | long x                                      | API
            int x          | int y                                       | API
            public int f   | @Deprecated public int f                    | API
            public int f   | int f                                       | API
            x) {           | x) throws Exception {                       | API
            private int own | static class Nested {} private int own     | API
            """)
    void anEditCountsFromThisDepthOn(String old, String text, Fingerprints.Depth first) throws IOException {
        Path before = compile(BEFORE);
        Path after = compile(BEFORE.replace(old, text));
        for (Fingerprints.Depth depth : Fingerprints.Depth.values()) {
            assertThat(!hash(before, depth).equals(hash(after, depth)))
                    .as("%s differs", depth)
                    .isEqualTo(depth.compareTo(first) >= 0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "static class B { public int x; } static class C extends B { %s }",
                "interface B { int x = 1; } static class C implements B { %s }",
                "static class x {} %s"
            })
    void aPrivateFieldThatMayHideSomethingIsPartOfTheApi(String members) throws IOException {
        assertThat(hash(compile(members.formatted("private int y;")), Fingerprints.Depth.API))
                .isEqualTo(hash(compile(members.formatted("private final long y = 2;")), Fingerprints.Depth.API))
                .isNotEqualTo(hash(compile(members.formatted("private int x;")), Fingerprints.Depth.API));
    }

    @Test
    void aFolderCountsAsItsJarDoes() throws IOException {
        Path folder = compile(BEFORE);
        Files.writeString(folder.resolve("a.properties"), "a");
        Path jar = root.resolve("a.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), new java.util.jar.Manifest())) {
            for (String name : List.of("a.properties", "A.class")) {
                out.putNextEntry(new ZipEntry(name));
                Files.copy(folder.resolve(name), out);
            }
        }
        for (Fingerprints.Depth depth : Fingerprints.Depth.values()) {
            assertThat(hash(jar, depth)).isNotEmpty().isEqualTo(hash(folder, depth));
        }
    }
}
