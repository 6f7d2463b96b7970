package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PomsTest {
    @TempDir
    Path temp;

    private final List<String> asked = new ArrayList<>();

    private File pom(String folder, String more) throws IOException {
        return Files.writeString(
                        Files.createDirectories(temp.resolve(folder)).resolve("pom.xml"),
                        "<project><groupId>g</groupId><artifactId>a</artifactId><version>1</version><properties><from>"
                                + folder + "</from></properties>" + more + "</project>")
                .toFile();
    }

    private static String parent(String version, String more) {
        return "<parent><groupId>g</groupId><artifactId>a</artifactId><version>" + version + "</version>" + more
                + "</parent>";
    }

    private List<String> lineage(File pom) throws IOException {
        File published = pom("published", "");
        return Poms.lineage(
                        pom,
                        all -> all.stream()
                                .filter(one -> one.getId().equals("on"))
                                .toList(),
                        (parent, repositories) -> {
                            repositories.forEach(one -> asked.add(one.getId()));
                            return Optional.of(published);
                        })
                .stream()
                .map(one -> one.getProperties().getProperty("from"))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1           | ''                                                | top
            ${revision} | ''                                                | top
            [1,2)       | ''                                                | top
            2           | ''                                                | published
            1           | <relativePath/>                                   | published
            1           | <relativePath>../../other</relativePath>          | other
            1           | <relativePath>..\\..\\other\\pom.xml</relativePath> | other
            1           | <relativePath>nowhere</relativePath>              | published
            """)
    void findsTheParentWhereMavenLooks(String version, String path, String expected) throws IOException {
        pom("top", "");
        pom("other", "");

        assertThat(lineage(pom("top/shop", parent(version, path)))).containsExactly("top/shop", expected);
    }

    @Test
    void anActiveProfileAddsPropertiesAndRepositories() throws IOException {
        pom("top", parent("2", "") + """
                <repositories><repository><id>company</id></repository></repositories>
                <profiles>
                  <profile>
                    <id>on</id><properties><from>on</from></properties>
                    <repositories><repository><id>staging</id></repository></repositories>
                  </profile>
                  <profile><id>off</id><properties><from>off</from></properties></profile>
                </profiles>
                """);

        assertThat(lineage(pom("top/shop", parent("1", "")))).containsExactly("top/shop", "on", "published");
        assertThat(asked).containsExactly("staging", "company");
    }

    @Test
    void aCycleEnds() throws IOException {
        assertThat(lineage(pom("top", parent("1", "<relativePath>pom.xml</relativePath>"))))
                .containsOnly("top");
    }
}
