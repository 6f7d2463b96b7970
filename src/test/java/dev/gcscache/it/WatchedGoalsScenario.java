package dev.gcscache.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.files.restore.Deleter;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.spi.ToolProvider;

/** Real plugins read files that no rule names. Each edit must make just its goals miss, and the log must name the file. */
public final class WatchedGoalsScenario extends GoalCacheScenario {
    private static final String OPENAPI = "openapi openapi-generator:generate";
    private static final String SCHEMA = "type: object\nproperties:\n  one: {type: string}\n";

    /** These are not in src/it, since not every file system and locale has such names. */
    private static final Map<String, String> REFERRED =
            Map.of("items_{id}.yaml", """
            get:
              summary: one
              parameters: [{name: id, in: path, required: true, schema: {type: string}}]
              responses: {'200': {description: found}}
            """, "an item.yaml", SCHEMA, "café.yaml", SCHEMA);

    @Override
    void run() throws Exception {
        SortedMap<String, String> first = outcomes(build(fresh()).succeeds());
        assertBlindSpots(first);
        assertThat(first.values()).hasSize(12).containsOnly("miss, no earlier result");

        Checkout used = fresh().write("README.md", "A longer text.\n").write("processed-forked/README.md", "");
        assertMisses(used, Map.of());
        assertThat(used.path("joined-b/target/all.txt")).hasContent("one\nb");

        edit(
                used,
                "HEADER",
                "openapi/items_{id}.yaml",
                "javadoc/src/main/resources/extra.css",
                "sourcepath/shared/Shared.java",
                "processed/words.txt",
                "joined-a/parts/first.txt");
        assertMisses(
                used,
                Map.of(
                        "checked-a checkstyle:check",
                        "HEADER changed",
                        "checked-b checkstyle:check",
                        "HEADER changed",
                        OPENAPI,
                        "items_{id}.yaml changed",
                        "javadoc javadoc:jar",
                        "extra.css changed",
                        "sourcepath compiler:compile",
                        "Shared.java changed",
                        "processed compiler:compile",
                        "words.txt changed",
                        "joined-a antrun:run",
                        "first.txt changed"));
        assertThat(used.path("checked-b/target/checkstyle-result.xml"))
                .content()
                .contains("// two");
        assertThat(used.path("sourcepath/target/classes/User.class"))
                .content(ISO_8859_1)
                .contains("two");
        assertThat(used.path("processed/target/classes/copy.txt")).hasContent("two");
        assertThat(used.path("joined-a/target/all.txt")).hasContent("two\na");

        Checkout other = fresh().edit("parent/checks.xml", "NewlineAtEndOfFile", "JavadocPackage")
                .write("joined-b/parts/third.txt", "three\n");
        edit(other, "openapi/an item.yaml", "javadoc/style/site.css", "processed-forked/words.txt");
        assertMisses(
                other,
                Map.of(
                        "checked-a checkstyle:check",
                        "checks.xml changed",
                        "checked-b checkstyle:check",
                        "checks.xml changed",
                        OPENAPI,
                        "an item.yaml changed",
                        "javadoc javadoc:jar",
                        "site.css changed",
                        "processed-forked compiler:compile",
                        "words.txt changed",
                        "joined-b antrun:run",
                        "parts"));
        assertThat(other.path("processed-forked/target/classes/copy.txt")).hasContent("two");
        assertThat(other.path("joined-b/target/all.txt")).hasContent("one\nb\nthree");

        edit(other, "openapi/café.yaml");
        Files.delete(other.path("joined-a/parts/second.txt"));
        assertMisses(
                vendor(other, "two"),
                Map.of(
                        OPENAPI,
                        "café.yaml changed",
                        "vendored compiler:compile",
                        "com.example.vendor:words changed",
                        "joined-a antrun:run",
                        "parts"));
        assertThat(other.path("vendored/target/classes/User.class"))
                .content(ISO_8859_1)
                .contains("two");
        assertThat(other.path("joined-a/target/all.txt")).hasContent("one");
    }

    private void assertMisses(Checkout checkout, Map<String, String> reasons) throws Exception {
        SortedMap<String, String> misses = otherThanHits(build(checkout).succeeds());
        assertBlindSpots(misses);
        assertThat(misses).containsOnlyKeys(reasons.keySet());
        reasons.forEach((goal, reason) -> assertThat(misses.get(goal))
                .as(goal)
                .startsWith("miss, ")
                .contains(reason)
                .doesNotContain("not stored"));
    }

    /** Takes the two goals that are never stored out of the outcomes. */
    private static void assertBlindSpots(Map<String, String> outcomes) {
        assertThat(outcomes.remove("program antrun:run")).contains("not stored, because it started uname");
        assertThat(outcomes.remove("connection antrun:run")).contains("not stored, because it used ");
    }

    private Mvn build(Checkout checkout) {
        return cached(
                        checkout,
                        "compile",
                        "-T2",
                        "-Dport=" + URI.create(server().endpoint()).getPort())
                .variable("LC_ALL", "C.UTF-8");
    }

    private Checkout fresh() throws IOException {
        Checkout checkout = project();
        for (Map.Entry<String, String> file : REFERRED.entrySet()) {
            Files.writeString(FileNames.resolve(checkout.path("openapi"), file.getKey()), file.getValue());
        }
        return vendor(checkout, "one");
    }

    private static void edit(Checkout checkout, String... names) throws IOException {
        for (String name : names) {
            Path file = FileNames.resolve(checkout.root(), name);
            Files.writeString(file, Files.readString(file).replace("one", "two"));
        }
    }

    /** Puts a jar into the project's repository, and takes Maven's copy of it away, as on a new machine. */
    private Checkout vendor(Checkout checkout, String word) throws IOException {
        Path source = file("vendor/Words.java", "public interface Words { String WORD = \"" + word + "\"; }");
        Path jar = checkout.path("vendored/lib/com/example/vendor/words/1.0/words-1.0.jar");
        tool("javac", "--release", "17", source.toString());
        tool("jar", "cfM", jar.toString(), "-C", source.getParent().toString(), "Words.class");
        Deleter.delete(installation().repository().resolve("com/example/vendor"));
        return checkout;
    }

    private void tool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(out(), out(), arguments))
                .isZero();
    }
}
