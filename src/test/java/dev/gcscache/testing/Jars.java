package dev.gcscache.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Makes jars for tests. */
public final class Jars {
    private Jars() {}

    /** A name that ends in a colon is an attribute of the manifest. A file has a byte for each character. */
    public static Path write(Path jar, Map<String, String> content) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        content.keySet().stream()
                .filter(name -> name.endsWith(":"))
                .forEach(name -> manifest.getMainAttributes().putValue(name.replace(":", ""), content.get(name)));
        Files.createDirectories(jar.getParent());
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (Map.Entry<String, String> file : content.entrySet()) {
                if (!file.getKey().endsWith(":")) {
                    out.putNextEntry(new JarEntry(file.getKey()));
                    out.write(file.getValue().getBytes(ISO_8859_1));
                }
            }
        }
        return jar;
    }

    /** Puts a release of the group com.vendor into a local repository, as if it had been downloaded. */
    public static void publish(Path repository, String artifact, String version, Map<String, String> content)
            throws IOException {
        String name = "com/vendor/%s/%s/%1$s-%2$s".formatted(artifact, version);
        write(repository.resolve(name + ".jar"), content);
        Files.writeString(repository.resolve(name + ".pom"), """
                <project><modelVersion>4.0.0</modelVersion>
                  <groupId>com.vendor</groupId><artifactId>%s</artifactId><version>%s</version>
                </project>
                """.formatted(artifact, version));
    }
}
