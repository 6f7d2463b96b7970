package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Maven and the JDK that the invoker was given, and the repository and settings that it has prepared. */
record Installation(
        Path mavenHome, Path javaHome, Path launcher, Path settings, Path repository, String pluginVersion) {
    /** {@code homes} is the file in which src/it/mvn has noted them. The project is a copy in target/it. */
    static Installation of(Path project, Path homes, Path repository, String pluginVersion) throws IOException {
        List<String> lines = Files.readAllLines(homes);
        return new Installation(
                Path.of(lines.get(0)),
                Path.of(lines.get(1).isEmpty() ? System.getProperty("java.home") : lines.get(1)),
                project.resolve("../../../src/it/mvn").normalize(),
                project.resolveSibling("interpolated-settings.xml"),
                repository,
                pluginVersion);
    }

    /** The jar's name does not tell: Debian calls it maven-core-3.x.jar. */
    String mavenVersion() throws IOException {
        Path lib = mavenHome.resolve("lib");
        String core = find(String.join(" ", lib.toFile().list()), "(maven-core-\\S+\\.jar)");
        try (FileSystem jar = FileSystems.newFileSystem(lib.resolve(core))) {
            return find(
                    Files.readString(jar.getPath("org/apache/maven/messages/build.properties")), "(?m)^version=(.+)");
        }
    }

    private static String find(String version, String pattern) {
        Matcher matcher = Pattern.compile(pattern).matcher(version);
        assertThat(matcher.find()).as("%s in %s", pattern, version).isTrue();
        return matcher.group(1).strip();
    }

    /** The local repository of the build that runs the invoker. */
    Path outerRepository() throws IOException {
        return Path.of(URI.create(find(Files.readString(settings), "<url>(.+)</url>")));
    }
}
