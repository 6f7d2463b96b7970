package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.testing.Mirror;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;

/** Each built-in rule, with the real plugin. */
public final class GoalPluginsScenario extends GoalCacheScenario {
    /** The scratch files of the rules, and what holds times or the order of a run. */
    private static final String UNCOMPARED =
            "toolchains.xml|.*/(protoc-dependencies|protoc-plugins|protobuf-maven-plugin|maven-status/antlr4|spotbugs)/.*"
                    + "|.*/(checkstyle-cachefile|.*-stale-data.txt|spotbugsXml.xml|\\.modules.yaml|\\.pnpm-workspace-state.*)";

    /** A goal, and an edit that must make it miss. */
    private record Change(String goal, String file, String old, String text) {}

    private static final List<Change> CHANGES = List.of(
            new Change(
                    "old-compiler compiler:compile",
                    "old-compiler/src/main/java/demo/Old.java",
                    "return 1",
                    "return 2"),
            new Change("lombok compiler:compile", "lombok.config", "false", "true"),
            new Change("error-prone compiler:compile", "error-prone/src/main/java/demo/Careless.java", "1", "2"),
            new Change(
                    "modular compiler:compile",
                    "modular/src/main/java/module-info.java",
                    "exports base;",
                    "exports base; opens base;"),
            new Change("kotlin kotlin:compile", "kotlin/src/main/kotlin/demo/Words.kt", "one", "two"),
            new Change("groovy compiler:compile", "groovy/src/main/groovy/demo/Words.groovy", "one", "two"),
            new Change("javadoc javadoc:jar", "javadoc/src/main/java/demo/Documented.java", "Counts", "Adds"),
            new Change("checkstyle checkstyle:check", "checks.xml", "JavadocPackage", "NewlineAtEndOfFile"),
            new Change("google-checks checkstyle:check", "checkstyle-suppressions.xml", "Indentation", "LineLength"),
            new Change("pmd pmd:pmd", "pmd/src/main/java/demo/Wasteful.java", "unused", "idle"),
            new Change("spotbugs spotbugs:spotbugs", "spotbugs/src/main/java/demo/Buggy.java", "null", "\"\""),
            new Change("antlr antlr4:antlr4", "antlr/src/main/antlr4/imports/Words.g4", "one", "two"),
            new Change("openapi openapi-generator:generate", "openapi/item.yaml", "one", "two"),
            new Change("xolstice protobuf:compile", "xolstice/src/main/proto/item.proto", "one", "two"),
            new Change("ascopes protobuf:generate", "ascopes/src/main/protobuf/item.proto", "one", "two"),
            new Change("jaxb jaxb:generate", "jaxb/src/main/resources/item.xsd", "one", "two"),
            new Change("jaxb2 jaxb2:xjc", "jaxb2/src/main/xsd/item.xsd", "one", "two"),
            new Change("npm frontend:npm@build", "npm/web/page.txt", "one", "two"),
            new Change("avro avro:schema", "avro/src/main/avro/item.avsc", "one", "two"));

    private final List<String> arguments = new ArrayList<>(List.of("verify", "-t", "toolchains.xml"));
    private NodeDownloads downloads;

    @Override
    void run() throws Exception {
        Path served = Files.createDirectories(outside("served"));
        try (Mirror mirror = new Mirror(List.of(served))) {
            downloads = new NodeDownloads(served, mirror.url());
            arguments.addAll(downloads.publish());
            compare(arguments.toArray(String[]::new));
            installScripts();
        }
    }

    private void compare(String[] verify) throws Exception {
        BuildLog first = cached(fresh(), verify).succeeds();
        Checkout used = fresh();
        BuildLog second = cached(used, verify).succeeds();
        assertThat(outcomes(first))
                .containsKeys(CHANGES.stream().map(Change::goal).toArray(String[]::new))
                .containsKeys(
                        "npm frontend:npm",
                        "pnpm frontend:pnpm",
                        "yarn frontend:yarn",
                        "npm frontend:install-node-and-npm",
                        "pmd pmd:cpd");
        assertThat(outcomes(first).values()).containsOnly("miss, no earlier result");

        assertThat(otherThanHits(second)).isEmpty();
        Checkout reference = fresh();
        plain(reference, verify).succeeds();
        BuildProducts.assertSame(used, reference, UNCOMPARED);
        assertThat(second.of("error-prone").warnings())
                .anyMatch(line -> line.contains("[UnusedVariable]")
                        && line.contains(used.root().toString()));
        assertThat(second.of("checkstyle").warnings()).anyMatch(line -> line.contains("JavadocPackage"));
        assertThat(second.text()).contains("UnusedPrivateField", "NP_ALWAYS_NULL");

        SortedMap<String, String> again = outcomes(cached(used, verify).succeeds());
        // The last build has put Node into the module, so this one starts without the module's earlier files.
        assertThat(again.remove("npm frontend:npm@build")).startsWith("hit, restored 1 file");
        assertThat(again.values()).allMatch(outcome -> outcome.startsWith("hit, up to date"));
        assertThat(otherThanHits(cached(fresh(), "compile", "-pl", "lombok", "-Dbuild.number=2")
                        .succeeds()))
                .isEmpty();
        assertThat(outcomes(cached(fresh(), verify).set("goals", "verify").succeeds())
                        .values())
                .containsOnly("verified, a hit would have given the same");

        Checkout leavesTheCache = fresh();
        cached(leavesTheCache, verify).succeeds();
        Checkout changed = change(fresh());
        plain(changed, verify).succeeds();

        SortedMap<String, String> misses =
                otherThanHits(cached(change(used), verify).succeeds());
        CHANGES.forEach(change -> assertThat(misses.get(change.goal))
                .as(change.goal)
                .startsWith("miss, ")
                .contains(Path.of(change.file).getFileName() + " changed")
                .doesNotContain("not stored"));
        assertThat(misses)
                .containsKeys(
                        "npm frontend:npm",
                        "pnpm frontend:pnpm",
                        "yarn frontend:yarn",
                        "kotlin kotlin:test-compile",
                        "mapstruct compiler:compile",
                        "modular-user compiler:compile",
                        "toolchain compiler:compile")
                .doesNotContainKeys("old-compiler compiler:testCompile", "npm frontend:install-node-and-npm");
        BuildProducts.assertSame(used, changed, UNCOMPARED);

        // Some plugins never notice such an edit by themselves, so the reference is a used checkout too.
        plain(change(reference), verify).succeeds();
        plain(change(leavesTheCache), verify).succeeds();
        BuildProducts.assertSame(leavesTheCache, reference, UNCOMPARED);
    }

    private void installScripts() throws Exception {
        Checkout checkout = project();
        downloads.lock(checkout, NodeDownloads.SCRIPTED);
        toolchain(checkout, installation().javaHome().toString());
        arguments.addAll(List.of("-pl", "npm,pnpm,yarn"));
        SortedMap<String, String> outcomes = outcomes(cached(checkout, arguments.toArray(String[]::new))
                .variable("pnpm_config_strict_dep_builds", false)
                .succeeds());
        assertThat(outcomes.get("npm frontend:npm")).contains("not cached, because the install scripts of pad");
        assertThat(outcomes.get("pnpm frontend:pnpm")).contains("not stored, because the install scripts of pad");
        assertThat(outcomes.get("yarn frontend:yarn")).contains("not stored, because the install scripts of pad");
    }

    private Checkout fresh() throws Exception {
        Checkout checkout = project();
        downloads.lock(checkout, "1.0.0");
        return toolchain(checkout, installation().javaHome().toString());
    }

    private Checkout change(Checkout checkout) throws Exception {
        for (Change change : CHANGES) {
            checkout.edit(change.file, change.old, change.text);
        }
        downloads.lock(checkout, "2.0.0");
        return toolchain(checkout, System.getProperty("goals.plugins"));
    }

    private static Checkout toolchain(Checkout checkout, String home) throws IOException {
        return checkout.write("toolchains.xml", """
                <toolchains><toolchain>
                  <type>jdk</type><provides><version>chosen</version></provides><configuration><jdkHome>%s</jdkHome></configuration>
                </toolchain></toolchains>
                """.formatted(home));
    }
}
