package dev.gcscache.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.gcscache.testing.TestStore;
import dev.gcscache.testing.Workspace;
import dev.gcscache.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A store of either type, and a machine that looks after it. */
abstract class UpkeepFixture {
    @TempDir
    Path temp;

    TestStore store;
    Workspace keeper;

    void open(TestStore.Type chosen) throws IOException {

        store = new TestStore(chosen, temp);
        keeper = store.machine().set("branch").set("cacheName");
    }

    @AfterEach
    void close() {
        store.close();
    }

    /** A machine whose directory {@code out} holds two files. */
    Workspace machine(String branch, String cacheName) throws IOException {
        return store.machine()
                .write("out/a", "a")
                .write("out/sub/b", "bb")
                .set("directories", "out")
                .set("branch", branch)
                .set("cacheName", cacheName);
    }

    boolean loads(String branch, String cacheName) throws IOException {
        return store.machine()
                .set("branch", branch)
                .set("cacheName", cacheName)
                .load()
                .hit();
    }

    void put(String name, String text) throws IOException {
        store.put(name, text.getBytes(UTF_8));
    }

    /** An entry as the npm tool writes it, with objects of one byte. */
    void putForeign(String entry, boolean compressed, String... objects) throws IOException {
        for (String object : objects) {
            put("shop/content/" + entry + "/" + object, "x");
        }
        put("shop/metadata/" + entry + ".json", "{\"compressed\":" + compressed + ",\"all\":false}");
    }

    /** Moves the times of the objects whose names contain the text into the past. */
    void backdate(String text, Duration age) throws IOException {
        store.backdate(text, age);
    }

    List<String> names(String text) throws IOException {
        return store.names().stream().filter(name -> name.contains(text)).toList();
    }

    long size(String text) throws IOException {
        long size = 0;
        for (String name : names(text)) {
            size += store.get(name).length;
        }
        return size;
    }

    List<String> list() {
        keeper.goals().list();
        return lines();
    }

    JsonNode listJson() throws Exception {
        keeper.set("jsonFile", "target/deep/list.json");
        list();
        return Json.parse(Files.readAllBytes(keeper.path("target/deep/list.json")));
    }

    List<String> prune() {
        keeper.goals().prune();
        return lines();
    }

    private List<String> lines() {
        return keeper.log()
                .text()
                .lines()
                .map(line -> line.replace("[INFO] ", ""))
                .toList();
    }
}
