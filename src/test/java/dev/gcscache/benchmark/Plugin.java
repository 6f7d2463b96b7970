package dev.gcscache.benchmark;

import dev.gcscache.admin.MavenFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the plugin in real Maven processes. */
record Plugin(Bench bench, Path mavenHome, Path repository, String version) {
    Plugin in(Path otherRepository) {
        return new Plugin(bench, mavenHome, otherRepository, version);
    }

    /** A local repository with nothing but what Maven needs to load the plugin. */
    Path newRepository() throws Exception {
        Path folder = bench.freshFolder();
        bench.run(
                repository,
                "cp -a --parents dev/gcscache org/codehaus/plexus/plexus-utils/1.1 " + Bench.quote(folder) + "; find "
                        + Bench.quote(folder) + " -name _remote.repositories -delete");
        return folder;
    }

    static String pom(String artifactId, String more) {
        return "<project><modelVersion>4.0.0</modelVersion><groupId>bench</groupId><artifactId>%s</artifactId><version>1</version><packaging>pom</packaging>%s</project>"
                .formatted(artifactId, more);
    }

    String coordinates() {
        return "<groupId>dev.gcscache</groupId><artifactId>gcs-cache-maven-plugin</artifactId><version>" + version
                + "</version>";
    }

    void addCoreExtension(Path project, String option) throws IOException {
        Path folder = Files.createDirectories(project.resolve(".mvn"));
        Files.writeString(
                folder.resolve("extensions.xml"),
                "<extensions><extension>" + coordinates() + "</extension></extensions>");
        Files.write(folder.resolve("jvm.config"), MavenFiles.JVM_FLAGS);
        Files.write(
                folder.resolve("maven.config"),
                List.of(
                        "-Dgcs-cache.bucketUrl=gs://" + Bench.BUCKET,
                        "-Dgcs-cache.endpoint=" + bench.server().endpoint(),
                        option));
    }

    /** A module whose only directory is {@code tree}. With a source, that is a link to it. */
    Path module(Path source) throws IOException {
        Path module = bench.freshFolder();
        Files.writeString(module.resolve("pom.xml"), """
                <project>
                  <modelVersion>4.0.0</modelVersion>
                  <groupId>bench</groupId>
                  <artifactId>ours</artifactId>
                  <version>1</version>
                  <packaging>pom</packaging>
                  <properties>
                    <gcs-cache.bucketUrl>gs://%s</gcs-cache.bucketUrl>
                    <gcs-cache.endpoint>%s</gcs-cache.endpoint>
                    <gcs-cache.home>home</gcs-cache.home>
                    <gcs-cache.cacheName>cache</gcs-cache.cacheName>
                    <gcs-cache.directories>tree</gcs-cache.directories>
                    <gcs-cache.checksumValue>1</gcs-cache.checksumValue>
                  </properties>
                  <build><plugins><plugin>
                    <groupId>dev.gcscache</groupId>
                    <artifactId>gcs-cache-maven-plugin</artifactId>
                    <version>%s</version>
                  </plugin></plugins></build>
                </project>
                """.formatted(
                        Bench.BUCKET, bench.server().endpoint(), version));
        if (source != null) {
            Files.createSymbolicLink(module.resolve("tree"), source);
        }
        return module;
    }

    /** This plugin's block, with one goal bound to {@code initialize}. */
    String block(boolean extension, String goal, String configuration) {
        return """
        <plugin>%s<extensions>%s</extensions><executions><execution>
          <phase>initialize</phase><goals><goal>%s</goal></goals><configuration>%s</configuration>
        </execution></executions></plugin>
        """.formatted(
                        coordinates(),
                        extension,
                        goal,
                        "<cacheName>cache</cacheName><checksumValue>1</checksumValue><directories>tree</directories>"
                                + configuration);
    }

    /** The flags that name the store, and a home that no other run has. */
    String store() throws IOException {
        return " -Dgcs-cache.bucketUrl=gs://" + Bench.BUCKET + " -Dgcs-cache.endpoint="
                + bench.server().endpoint() + " -Dgcs-cache.home=" + Bench.quote(bench.freshFolder());
    }

    /** For a build of someone else's project. */
    String command(String arguments) {
        return "NO_GCE_CHECK=true " + Bench.quote(mavenHome().resolve("bin/mvn")) + " -B -ntp -Dmaven.repo.local="
                + Bench.quote(repository()) + " " + System.getProperty("benchmark.arguments", "") + " " + arguments;
    }

    Path project(String plugins) throws IOException {
        Path project = bench.freshFolder();
        Files.writeString(project.resolve("pom.xml"), pom("ours", "<build><plugins>" + plugins + "</plugins></build>"));
        return project;
    }

    /** A run with no goal of ours, which every other is measured against. */
    double empty() throws Exception {
        return time(module(null), "", "validate", "BUILD SUCCESS");
    }

    double store(Path tree, String jvm, String flags) throws Exception {
        bench.clear("ours/");
        return time(module(tree), jvm, "gcs-cache:store-fs " + flags, ": stored ");
    }

    double load(String jvm) throws Exception {
        return time(module(null), jvm, "gcs-cache:load-fs", "hit, restored");
    }

    double time(Path module, String jvm, String arguments, String expected) throws Exception {
        String maven = Bench.quote(mavenHome.resolve("bin/mvn")) + " -B -Dmaven.repo.local=" + Bench.quote(repository);
        return bench.time(
                module, "NO_GCE_CHECK=true MAVEN_OPTS=" + Bench.quote(jvm) + " " + maven + " " + arguments, expected);
    }
}
