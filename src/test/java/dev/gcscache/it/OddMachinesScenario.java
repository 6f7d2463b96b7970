package dev.gcscache.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Machines on which plain Maven passes build a project with the settings of init, in a locale that spells no accent. */
public final class OddMachinesScenario extends Scenario {
    /** What Java 17 gives for the home of a user whom the system does not list. */
    private static final String UNLISTED = "-Duser.home=?";

    @Override
    void run() throws Exception {
        shareAHomeWithAnAccent();
        doWithoutAHome();
    }

    private void shareAHomeWithAnAccent() throws Exception {
        String home = folder("jos\u00e9@work");
        Checkout first = gitCheckout();
        Path link = Files.createSymbolicLink(outside("link"), first.root());
        assertStores(onBucket(build(first, "--file", link + "/pom.xml"))
                .jvmOption("-Duser.home=" + home)
                .jvmOption("-Djava.io.tmpdir=" + folder("temp\u00e9")));

        Checkout second = gitCheckout();
        assertHits(onBucket(build(second)).jvmOption(UNLISTED).variable("HOME", home));
        assertThat(second.path("?")).doesNotExist();
        assertThat(FileNames.resolve(outside(""), "jos\u00e9@work/.cache/gcs-cache"))
                .isDirectory();

        // What the test read behind the link counts as this checkout's file.
        assertThat(onBucket(build(second.write("price.txt", "4")))
                        .jvmOption("-Duser.home=" + home)
                        .withOthersStackTraces()
                        .fails()
                        .text())
                .contains("surefire:test: miss, price.txt changed");
    }

    /** Not even root can write below a file. */
    private void doWithoutAHome() throws Exception {
        Path home = file("no-folder", "");
        String temporary = "-Djava.io.tmpdir=" + folder("job@tmp");
        assertStores(
                build(checkout()).jvmOption(UNLISTED).variable("HOME", home).jvmOption(temporary));
        assertHits(build(checkout()).jvmOption(UNLISTED).variable("HOME", home).jvmOption(temporary));
    }

    private static void assertStores(Mvn mvn) throws Exception {
        assertThat(mvn.succeeds().text())
                .contains("notes: miss", "0 hit, 3 missed; kept 3 on this machine")
                .doesNotContain("[WARNING]");
    }

    private static void assertHits(Mvn mvn) throws Exception {
        assertThat(mvn.succeeds().text())
                .contains("notes: hit", "3 hit, 0 missed")
                .doesNotContain("[WARNING]");
    }

    /** The repository cache needs a bucket. */
    private Mvn onBucket(Mvn mvn) {
        return mvn.set("bucketUrl", bucket().url()).set("repository.readOnly", false);
    }

    private Mvn build(Checkout checkout, String... options) {
        String[] arguments =
                Stream.concat(Stream.of(options), Stream.of("test")).toArray(String[]::new);
        return new Mvn(installation(), checkout.root(), server(), out(), arguments).variable("LC_ALL", "C");
    }

    /** Otherwise the plugin's own checkout would hold it, and a link inside a checkout is an input. */
    private Checkout gitCheckout() throws IOException {
        return checkout().write(".git/HEAD", "ref: refs/heads/main\n");
    }

    private String folder(String name) throws IOException {
        return FileNames.toText(Files.createDirectory(FileNames.resolve(outside(""), name)));
    }
}
