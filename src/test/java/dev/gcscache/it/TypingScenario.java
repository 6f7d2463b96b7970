package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.entry.Coordinates;
import java.util.List;

/** What people type by mistake either works, or is told the right spelling. None of it uses another cache. */
public final class TypingScenario extends Scenario {
    private record Slip(String typed, String advice) {}

    @Override
    void run() throws Exception {
        Checkout checkout = checkout().write("a/file", "a").write("b/file", "b");
        inProperties(checkout);
        inThePom();
        assertThat(bucket().names()).isEmpty();
        assertThat(home().resolve("store")).doesNotExist();

        mvnOnBucket(checkout, goal("store-fs"))
                .set("bucketUrl", bucket().url() + "/")
                .set("app", "shop/")
                .set("branch", "main/")
                .set("cacheName", " npm ")
                .set("directories", "a/ , ./b,")
                .succeeds();
        assertThat(bucket().names())
                .filteredOn(name -> !Coordinates.isWrittenOnce(name))
                .containsExactly(
                        "shop/content/main/npm/a.tar.gz",
                        "shop/content/main/npm/b.tar.gz",
                        "shop/metadata/main/npm.json");
    }

    /** SpellingCheckTest has the others. This one depends on what Maven does with its command line. */
    private void inProperties(Checkout checkout) throws Exception {
        assertThat(mvn(checkout, goal("store-fs"), "-Dgcs-cache.branch=${env.NO_SUCH}")
                        .set("app", "shop")
                        .set("cacheName", "npm")
                        .fails()
                        .text())
                .contains("branch uses ${env.NO_SUCH}, which is not defined");
    }

    private void inThePom() throws Exception {
        List<Slip> slips = List.of(
                new Slip("bucketUrl=caches", "Write gs://caches or ./caches."),
                new Slip(
                        "bucketUrl=https://console.cloud.google.com/storage/browser/caches;tab=objects",
                        "Write gs://caches."),
                new Slip("bucketUrl=https://storage.googleapis.com/caches/team/", "Write gs://caches/team."),
                new Slip("bucketUrl=${cache.bucket}", "bucketUrl uses ${cache.bucket}, which is not defined"),
                new Slip("branch=pr-${env.NO_SUCH}", "branch uses ${env.NO_SUCH}, which is not defined"),
                new Slip("checksumValue=${node.version}", "checksumValue uses ${node.version}, which is not defined"),
                new Slip("checksum-file=pom.xml", "Write <checksumFile>."));
        Reactor reactor = reactor();
        for (Slip slip : slips) {
            reactor.add("slip" + slips.indexOf(slip), List.of("store-fs"), slip.typed());
        }

        BuildLog log = mvn(reactor.checkout(), "--fail-at-end", "validate")
                .withUnknownParameter("checksum-file")
                .set("cacheName", "npm")
                .fails();

        for (Slip slip : slips) {
            assertThat(log.failureOf("slip" + slips.indexOf(slip))).contains(slip.advice());
        }
    }
}
