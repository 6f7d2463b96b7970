package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.gcscache.testing.Mirror;
import dev.gcscache.testing.Trees;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;

/** Machines with empty local repositories build one project, behind a mirror that counts their requests. */
public final class RepositoryExtensionScenario extends Scenario {
    private static final String TAX = "com/example/tax/1/tax-1.jar";
    private static final String GARBLED = "com/example/garbled/1/garbled-1.jar";

    /** It may hold the extension's settings, so it is fetched before the restore. */
    private static final String PARENT = "com/example/company/1/company-1.pom";

    /** What Maven needs to load the extension. Before 3.9, it adds plexus-utils to any. */
    private static final String OUR_OWN = "dev/gcscache/.*|org/codehaus/plexus/plexus-utils/1\\.1/.*";

    private Mirror mirror;

    @Override
    void run() throws Exception {
        publishLibraries();
        try (Mirror started = new Mirror(List.of(
                outside("remote"), installation().repository(), installation().outerRepository()))) {
            mirror = started;
            fillTheCache();
            repeatElsewhere();
            addDependenciesInAFailingBuild();
            useFromAnImage();
            pruneWithTheGuidesSettings();
            leaveOutWhatNoRemoteRepositoryGave();
            outliveNeitherDamageNorARepository();
        }
    }

    private void fillTheCache() throws Exception {
        assertThat(build(project(), "first", "nexus", "verify").succeeds().text())
                .containsSubsequence(
                        "maven-repository: no entry on main, named-by-the-parent",
                        "notes: miss",
                        "Tests run: 1",
                        "maven-repository: stored",
                        "Cache maven-repository: miss; stored");
        assertThat(mirror.takeRequests()).hasSizeGreaterThan(100).contains(PARENT);
    }

    private void repeatElsewhere() throws Exception {
        BuildLog log = build(project(), "second", "artifactory", "verify").succeeds();
        assertThat(log.text())
                .containsSubsequence("maven-repository: restored", "notes: hit, restored", "Tests run: 1")
                .containsOnlyOnce("Cache maven-repository: hit; stored")
                .containsOnlyOnce("Total: 2 of 2 caches hit");
        assertThat(mirror.takeRequests()).isNotEmpty().allMatch(path -> path.matches(OUR_OWN) || path.equals(PARENT));
        // Maven keeps a list of versions for each mirror, so that of prices is new.
        assertThat(log.text()).contains("maven-repository: stored 1 file, 177 B");

        assertThat(build(project(), "second", "artifactory", "--offline", "verify")
                        .succeeds()
                        .text())
                .contains("not used, because Maven is offline", "Tests run: 1");
    }

    private void addDependenciesInAFailingBuild() throws Exception {
        Checkout broken = project().write("src/main/java/Shop.java", "class");
        // The pom and the jar of tax, and the pom of garbled.
        assertThat(build(broken, "second", "artifactory", "--lax-checksums", "-Pmore", "compile")
                        .withOthersStackTraces()
                        .fails()
                        .text())
                .containsSubsequence("nothing is missing", "BUILD FAILURE", "maven-repository: stored 3 files");
        mirror.takeRequests();
    }

    /** With no file in .mvn, and in a split local repository where Maven has those. */
    private void useFromAnImage() throws Exception {
        Checkout checkout = project();
        Files.delete(checkout.path(".mvn/extensions.xml"));
        Files.delete(checkout.path(".mvn/maven.config"));
        String log = build(
                        checkout,
                        "third",
                        "proxy",
                        "-Dmaven.ext.class.path=" + ourJar(),
                        "-Daether.enhancedLocalRepository.split=true",
                        "-Daether.enhancedLocalRepository.splitRemoteRepository=true",
                        "-Daether.lrm.enhanced.split=true",
                        "-Daether.lrm.enhanced.splitRemoteRepository=true",
                        "--lax-checksums",
                        "-Pmore",
                        "compile")
                .withOthersStackTraces()
                .variable("GCS_CACHE_BUCKET_URL", bucket().url())
                .succeeds()
                .text();

        assertThat(log)
                .containsSubsequence("maven-repository: restored", "notes: hit, restored", "stored 1 file, 177 B");
        assertThat(mirror.takeRequests())
                .containsOnly(
                        PARENT,
                        GARBLED,
                        "com/example/draft/1-SNAPSHOT/draft-1-SNAPSHOT.pom",
                        "com/example/draft/1-SNAPSHOT/draft-1-SNAPSHOT.jar");
        boolean split = !installation().mavenVersion().matches("3\\.[68]\\..*");
        assertThat(Trees.contents(outside("third")).keySet())
                .anyMatch(path -> path.matches((split ? "cached/proxy[^/]*/" : "") + TAX));
    }

    /** Also runs in a module's folder with no .mvn, and takes its settings from expressions and a conditional profile. */
    private void leaveOutWhatNoRemoteRepositoryGave() throws Exception {
        Checkout checkout = new Checkout(outside("till")).write("pom.xml", """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>org.till</groupId><artifactId>top</artifactId><version>1</version><packaging>pom</packaging>
          <properties><gcs-cache.app>${name}</gcs-cache.app><name>${project.groupId}</name></properties>
        </project>
        """).write("module/pom.xml", """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <parent><groupId>org.till</groupId><artifactId>top</artifactId><version>1</version></parent>
          <artifactId>module</artifactId><packaging>pom</packaging>
          <pluginRepositories><pluginRepository><id>folder</id><url>%s</url></pluginRepository></pluginRepositories>
          <build>
            <extensions><extension><groupId>com.example</groupId><artifactId>vendored</artifactId><version>1</version></extension></extensions>
            <plugins><plugin>
              <groupId>org.codehaus.mojo</groupId><artifactId>exec-maven-plugin</artifactId><version>3.6.4</version>
              <dependencies><dependency><groupId>com.example</groupId><artifactId>tax</artifactId><version>1</version></dependency></dependencies>
              <configuration><executable>sh</executable><commandlineArgs>-c "echo patched > %2$s; rm %2$s.sha1"</commandlineArgs></configuration>
            </plugin></plugins>
          </build>
        </project>
        """.formatted(
                        outside("folder").toUri(), outside("fourth/" + TAX)));
        // Maven would find it on its way up from the module.
        Files.move(outside("../.mvn"), outside("unused.mvn"));
        publishJar("vendored", "1");
        Files.createDirectories(outside("folder/com/example"));
        Files.move(outside("remote/com/example/vendored"), outside("folder/com/example/vendored"));
        Path settings = file(
                "conditional.xml",
                mirror.settings("nexus")
                        .replace("<mirrorOf>*", "<mirrorOf>*,!folder")
                        .replace("</settings>", """
        <profiles><profile>
          <id>ci</id><activation><property><name>env.GITLAB_CI</name></property></activation>
          <properties><gcs-cache.bucketUrl>%s</gcs-cache.bucketUrl></properties>
        </profile></profiles></settings>
        """.formatted(bucket().url())));
        String log = onCi(
                        mvn(
                                new Checkout(checkout.path("module")),
                                "--settings",
                                settings.toString(),
                                "--lax-checksums",
                                "-Dmaven.ext.class.path=" + ourJar(),
                                "exec:exec"),
                        "fourth")
                .withOthersStackTraces()
                .succeeds()
                .text();

        assertThat(log).contains("to gs://caches/org.till/metadata/main/maven-repository.json");
        JsonNode metadata = new ObjectMapper().readTree(bucket().get("org.till/metadata/main/maven-repository.json"));
        byte[] index =
                Base64.getDecoder().decode(metadata.at("/repository/index/0").asText());
        assertThat(new GZIPInputStream(new ByteArrayInputStream(index)))
                .asString(UTF_8)
                .contains("tax-1.pom")
                .doesNotContain(TAX, "vendored");
    }

    /** A repository that only the pom names gives a jar with a damaged member, is mended, and then leaves the pom. */
    private void outliveNeitherDamageNorARepository() throws Exception {
        Files.createDirectories(outside("vendor/com/example"));
        for (String name : List.of("sound", "spoilt")) {
            publishJar(name, "1");
            Files.move(outside("remote/com/example/" + name), outside("vendor/com/example/" + name));
        }
        String spoilt = "com/example/spoilt/1/spoilt-1.jar";
        byte[] whole = Files.readAllBytes(outside("vendor/" + spoilt));
        byte[] damaged = whole.clone();
        damaged[60] ^= 1;
        try (Mirror vendor = new Mirror(List.of(outside("vendor")))) {
            String repository = "<pluginRepository><id>vendor</id><url>" + vendor.url() + "</url></pluginRepository>";
            Checkout checkout = new Checkout(outside("stall")).write("pom.xml", """
            <project>
              <modelVersion>4.0.0</modelVersion>
              <groupId>org.stall</groupId><artifactId>stall</artifactId><version>1</version><packaging>pom</packaging>
              <pluginRepositories>%s</pluginRepositories>
              <build><extensions>
                <extension><groupId>com.example</groupId><artifactId>sound</artifactId><version>1</version></extension>
                <extension><groupId>com.example</groupId><artifactId>spoilt</artifactId><version>1</version></extension>
              </extensions></build>
            </project>
            """.formatted(repository));
            Files.write(outside("vendor/" + spoilt), damaged);
            assertThat(validate(checkout, "sixth").succeeds().text()).contains("spoilt-1.jar, which cannot be opened");
            vendor.takeRequests();

            Files.write(outside("vendor/" + spoilt), whole);
            validate(checkout, "seventh").succeeds();
            assertThat(vendor.takeRequests()).containsExactly(spoilt);
            assertThat(outside("seventh/" + spoilt)).hasBinaryContent(whole);

            assertThat(validate(checkout.edit("pom.xml", repository, ""), "eighth")
                            .fails()
                            .text())
                    .containsSubsequence("maven-repository: restored", "[ERROR]", "com.example:sound");
        }
    }

    private Mvn validate(Checkout checkout, String machine) throws IOException {
        Path settings = file("vendor.xml", mirror.settings("nexus").replace("<mirrorOf>*", "<mirrorOf>*,!vendor"));
        return onCi(
                        mvn(
                                checkout,
                                "--settings",
                                settings.toString(),
                                "-Dmaven.ext.class.path=" + ourJar(),
                                "validate"),
                        machine)
                .set("bucketUrl", bucket().url());
    }

    /** The plugin comes from a company repository, and the extension does not take prune's pattern for a branch. */
    private void pruneWithTheGuidesSettings() throws Exception {
        try (Mirror company = new Mirror(List.of(installation().repository()));
                Mirror central = new Mirror(List.of(outside("remote")))) {
            Checkout checkout = project();
            Path settings = checkout.path(".github/settings.xml");
            Files.writeString(
                    settings, Files.readString(settings).replace("https://maven.example.com/releases", company.url()));
            Path global = file("global.xml", central.settings("nexus").replace("<mirrorOf>*", "<mirrorOf>*,!company"));
            Files.writeString(
                    checkout.path("pom.xml"),
                    Files.readString(checkout.path("pom.xml"))
                            .replaceFirst("(?s)<parent>.*</parent>", "<groupId>com.example</groupId>")
                            .replaceFirst("(?s)<dependencyManagement>.*<build>", "<build>"));
            String log = onCi(
                            mvn(
                                    checkout,
                                    "--settings",
                                    settings.toString(),
                                    "--global-settings",
                                    global.toString(),
                                    "gcs-cache:prune",
                                    "-Dgcs-cache.branch=pr/*"),
                            "fifth")
                    .succeeds()
                    .text();
            assertThat(log).contains("pr/*").doesNotContain("maven-repository:");
            assertThat(company.takeRequests()).anyMatch(path -> path.matches("dev/gcscache/.*\\.jar"));
        }
    }

    private Path ourJar() {
        return installation()
                .repository()
                .resolve("dev/gcscache/gcs-cache-maven-plugin/%1$s/gcs-cache-maven-plugin-%1$s.jar"
                        .formatted(installation().pluginVersion()));
    }

    private Mvn onCi(Mvn mvn, String machine) {
        return mvn.repository(outside(machine)).variable("GITLAB_CI", true).variable("CI_COMMIT_BRANCH", "main");
    }

    private Checkout project() throws IOException {
        Checkout checkout = checkout();
        String extensions = Files.readString(checkout.path(".mvn/extensions.xml"));
        return checkout.write(
                ".mvn/extensions.xml",
                extensions.replace("@project.version@", installation().pluginVersion()));
    }

    private Mvn build(Checkout checkout, String machine, String mirrorId, String... arguments) throws IOException {
        Path settings = file(mirrorId + ".xml", mirror.settings(mirrorId));
        String[] all = Stream.concat(Stream.of("--settings", settings.toString()), Stream.of(arguments))
                .toArray(String[]::new);
        return onCi(mvn(checkout, all), machine);
    }

    private void publishLibraries() throws IOException {
        for (String library :
                List.of("prices:1.0", "prices:1.1", "wagon:1", "tax:1", "garbled:1", "draft:1-SNAPSHOT")) {
            String[] id = library.split(":", -1);
            publishJar(id[0], id[1]);
        }
        publishPom(
                "company",
                "1",
                "<packaging>pom</packaging><properties><gcs-cache.fallbackBranches>named-by-the-parent</gcs-cache.fallbackBranches></properties><repositories><repository><id>company</id><url>https://repository.invalid</url></repository></repositories>");
        file("remote/" + GARBLED + ".sha1", "0".repeat(40));
        file("remote/com/example/prices/maven-metadata.xml", """
                <metadata><groupId>com.example</groupId><artifactId>prices</artifactId>
                  <versioning><versions><version>1.0</version><version>1.1</version></versions></versioning>
                </metadata>
                """);
    }

    /** Returns the file's name without its extension. */
    private String publishPom(String artifactId, String version, String more) throws IOException {
        String name = "remote/com/example/%1$s/%2$s/%1$s-%2$s".formatted(artifactId, version);
        file(name + ".pom", """
                <project>
                  <modelVersion>4.0.0</modelVersion>
                  <groupId>com.example</groupId><artifactId>%s</artifactId><version>%s</version>%s
                </project>
                """.formatted(artifactId, version, more));
        return name;
    }

    private void publishJar(String artifactId, String version) throws IOException {
        try (JarOutputStream jar =
                new JarOutputStream(Files.newOutputStream(outside(publishPom(artifactId, version, "") + ".jar")))) {
            jar.putNextEntry(new ZipEntry(artifactId + "-" + version));
            jar.write("The content of a member, which has a CRC of its own.".getBytes(UTF_8));
        }
    }
}
