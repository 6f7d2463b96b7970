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
    void storedKeysDependOnItsForm() throws IOException {
        assertThat(ofJar("A.class", "a", MANIFEST, "Main-Class: A"))
                .isEqualTo("422d50ac325e4a8350ca47433f57a55bcaf017fa59f2ae52b4b9700901d7b412");
    }

    @Test
    void aFolderCountsByWhatItsLinksLeadTo() throws IOException {
        Path real = Files.createDirectory(temp.resolve("real"));
        Files.writeString(real.resolve("A.class"), "a");
        Path classes = Files.createDirectory(temp.resolve("classes"));
        Path link = Files.createSymbolicLink(classes.resolve("shop"), real);

        assertThat(ContentHash.of(link, Map.of())).isEqualTo(ofJar("A.class", "a"));
        assertThat(ContentHash.of(classes, Map.of())).isEqualTo(ofJar("shop/A.class", "a"));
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
