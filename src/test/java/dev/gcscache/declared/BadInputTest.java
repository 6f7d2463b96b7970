package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Trees;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input gives one message that names the parameter and the remedy, and changes nothing. */
class BadInputTest {
    @TempDir
    Path temp;

    @ParameterizedTest(name = "{0}: {1}={2}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            all | cacheName | | -Dgcs-cache.cacheName=
            all | cacheName | ../up | Choose another
            all | cacheName | / | Choose another
            all | app | a*b | Choose another
            all | branch | a/./b | Choose another
            all | branch | a\tb | Choose another
            all | branch | fix[1] | Choose another
            all | bucketUrl | s3://cache | Write gs://bucket
            all | bucketUrl | gs:// | Write gs://bucket
            all | bucketUrl | gs://Upper | lower-case
            all | bucketUrl | gs://cache/../x | Choose another
            all | bucketUrl | gs:/cache | Write gs://cache
            all | bucketUrl | cache | Write gs://cache or ./cache
            all | bucketUrl | file://host/share | Write file:///
            all | endpoint | ftp://127.0.0.1 | http
            all | directories | out;out | Give each its own
            all | directories | a:out;a:other | Give each its own
            all | directories | out;out/sub | List the outer directory alone
            all | directories | a:out;b:out/sub | List the outer directory alone
            all | directories | :out | Write name:path
            all | directories | out: | Write name:path
            all | directories | out/[a] | Name it yourself
            all | directories | out/*/../a | Write it like
            all | directories | a:out;b:out/*/a | List the outer directory alone
            cached load store | leftovers | clean | warn, delete, keep
            all | directories | __all__:out | Choose another
            all | directories | ~/.cache/gcs-cache | Cache something else
            all | checksumFile | absent.json | Correct the path
            all | checksumFile | out | use checksumFiles
            all | checksumFiles | **/*.lock | Correct it
            all | keyConfigFile | absent.json | absent.json
            all | keyConfigFile | out/a | key
            all | keyConfigUrl | ftp://127.0.0.1/key.json | https
            all | bucketUrl | ./out/a | folder
            all | failOnError | yes | Use true or false
            all | skip | 1 | Use true or false
            all | threads | 0 | from 1 to 1024
            all | timeout | 10 | Write it like
            all | maxSize | big | Write it like
            cached store | compression | brotli | gzip, zstd, none
            cached store | compressionLevel | 10 | from 1 to 9
            cached store | skipCompress | true | Keep one of them
            cached load | restoreMode | wipe | Use one of
            load exists | onInexistantCache | error | ignore, warn, fail
            store | directories | out;absent | Correct the path
            cached | directories | | -Dgcs-cache.directories=
            cached | cacheableCommand | | -Dgcs-cache.cacheableCommand=
            cached | checksumValue | | Set checksumFile
            cached | rootDir | absent | Correct the path
            """)
    void isRefused(String goals, String parameter, String value, String remedy) throws IOException {
        try (TestStore store = new TestStore(TestStore.Type.BUCKET, temp)) {
            Workspace workspace = store.machine()
                    .write("out/a", "a")
                    .set("directories", "out")
                    .set("checksumValue", "v1")
                    .set("cacheableCommand", "touch ran")
                    .set("compression", "gzip")
                    .set("failOnError", "false")
                    .set(parameter, value == null ? new String[0] : value.split(";"));
            Map<String, Runnable> all = Map.of(
                    "cached",
                    workspace::cached,
                    "load",
                    workspace::load,
                    "exists",
                    workspace::exists,
                    "store",
                    workspace::store);
            Map<String, String> before = Trees.snapshot(temp);
            for (String goal : goals.equals("all") ? all.keySet() : Set.of(goals.split(" "))) {
                assertThatThrownBy(all.get(goal)::run, goal)
                        .isInstanceOf(ConfigException.class)
                        .hasMessageContainingAll(parameter, remedy)
                        .hasMessageNotContainingAny("\n", "Exception");
                assertThat(workspace.log().text()).as(goal).isEmpty();
                assertThat(Trees.snapshot(temp)).as(goal).isEqualTo(before);
                assertThat(store.server().requests()).as(goal).isEmpty();
            }
        }
    }
}
