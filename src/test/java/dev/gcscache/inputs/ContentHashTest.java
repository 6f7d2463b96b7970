package dev.gcscache.inputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContentHashTest {
    private static final String MANIFEST = "META-INF/MANIFEST.MF";

    @TempDir
    Path temp;

    private String ofJar(String... namesAndTexts) throws IOException {
        Path jar = Files.createTempFile(temp, "", ".jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (int i = 0; i < namesAndTexts.length; i += 2) {
                zip.putNextEntry(new ZipEntry(namesAndTexts[i]));
                zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
            }
        }
        return ContentHash.of(jar, Map.of());
    }

    @Test
    void aFolderEqualsItsJarWhoeverMadeThat() throws IOException {
        Path classes = Files.createDirectory(temp.resolve("classes"));
        Files.writeString(classes.resolve("A.class"), "a");
        Path pom = Files.writeString(temp.resolve("pom.xml"), "pom");

        assertThat(ofJar(
                        "META-INF/maven/g/a/pom.xml",
                        "pom",
                        "META-INF/maven/g/a/pom.properties",
                        "#today",
                        MANIFEST,
                        "Manifest-Version: 1.0\r\nBuild-Jdk-Spec: 25\r\n\r\n",
                        "A.class",
                        "a"))
                .isEqualTo(ContentHash.of(classes, Map.of("META-INF/maven/g/a/pom.xml", pom)));
    }

    @Test
    void namesContentsAndTheManifestCount() throws IOException {
        assertThat(List.of(
                        ofJar("A.class", "a"),
                        ofJar("B.class", "a"),
                        ofJar("A.class", "b"),
                        ofJar("A.class", "a", MANIFEST, "Main-Class: A\n"),
                        ofJar("A.class", "a", MANIFEST, "Main-Class: B\n")))
                .doesNotHaveDuplicates();
    }
}
