package dev.gcscache.it;

import dev.gcscache.testing.Jars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The sources, jars and settings of a reactor, which change at random. Some changes break the compiler, and some a test. */
final class RandomReactor {
    private static final List<String> MODULES = List.of("core", "lib", "app");

    /** Each depends on lib, and has a plugin that rewrites its classes or packs others into its artifact. */
    private static final List<String> PRODUCTS =
            List.of("shaded", "boot", "assembled", "web", "woven", "rewoven", "entities");

    private final Random random;
    private final List<Map<String, Integer>> history = new ArrayList<>();

    /** Each knob that has been turned, by its name. */
    private Map<String, Integer> knobs = new TreeMap<>();

    RandomReactor(long seed) {
        random = new Random(seed);
    }

    /** A broken build says little about the next edit. */
    void undo() {
        knobs = new TreeMap<>(history.get(history.size() - 1));
    }

    /** Turns a knob or goes back to an earlier state, and says which. */
    String edit() {
        history.add(new TreeMap<>(knobs));
        if (random.nextInt(5) == 0) {
            int step = random.nextInt(history.size());
            knobs = new TreeMap<>(history.get(step));
            return "back to step " + step;
        }
        List<String> own = List.of(
                "body", "constant", "signature", "extra", "extra", "nested", "resource", "notice", "fixture", "broken");
        List<String> shared = List.of(
                "version",
                "flavour",
                "parameters",
                "release",
                "lean",
                "data",
                "mode",
                "unasked",
                "product",
                "advice",
                "vendor",
                "vendor",
                "added",
                "asked variable",
                "unasked variable");
        String knob = random.nextInt(3) == 0 ? pick(shared) : pick(MODULES) + " " + pick(own);
        return turn(knob);
    }

    String turn(String knob) {
        knobs.merge(knob, 1, (old, one) -> (old + 1) % 4);
        return knob + " " + knobs.get(knob);
    }

    private String pick(List<String> items) {
        return items.get(random.nextInt(items.size()));
    }

    private int knob(String name) {
        return knobs.getOrDefault(name, 0);
    }

    List<String> flags() {
        List<String> flags = new ArrayList<>(List.of(
                "-Drevision=1." + knob("version"),
                "-Dmaven.compiler.parameters=" + (knob("parameters") % 2 == 1),
                "-Dmaven.compiler.release=" + (knob("release") % 2 == 1 ? 11 : 17)));
        flags.add(knob("lean") % 2 == 1 ? "-Plean" : "-Dflavour=" + knob("flavour"));
        flags.add("-Dmode=" + knob("mode"));
        flags.add("-Dunasked=" + knob("unasked"));
        flags.add("-Dvendor=" + knob("vendor"));
        flags.add("-Dadded=" + knob("added"));
        return flags;
    }

    Map<String, Integer> variables() {
        return Map.of("SHOP_MODE", knob("asked variable"), "SHOP_UNASKED", knob("unasked variable"));
    }

    /** Of each jar, version 1 differs only in what no test asks for, and each later one breaks a test in another way. */
    static void publishJars(Path repository) throws IOException {
        List<Map<String, String>> changes = List.of(
                Map.of(),
                Map.of("vendor/Idle.class", "changed"),
                Map.of("vendor/used.txt", "changed"),
                Map.of("vendor/Optional.class", "new"));
        for (int version = 0; version < changes.size(); version++) {
            Map<String, String> files = new HashMap<>(Map.of("vendor/used.txt", "same", "vendor/Idle.class", "same"));
            files.putAll(changes.get(version));
            Jars.publish(repository, "changing", "" + version, files);
            Jars.publish(repository, "added" + version, "1", changes.get(version));
        }
    }

    /** Leaves the files alone that are as they should be, as git does. */
    Checkout writeTo(Checkout checkout) throws IOException {
        Map<Path, String> files = new HashMap<>();
        Stream.concat(MODULES.stream(), PRODUCTS.stream())
                .forEach(module -> (PRODUCTS.contains(module) ? product(module) : sources(module))
                        .forEach((name, text) -> files.put(checkout.path(module + "/src/" + name), text)));
        try (Stream<Path> old = Files.walk(checkout.root())) {
            for (Path file : old.filter(Files::isRegularFile).toList()) {
                if (checkout.root().relativize(file).toString().matches("\\w+/src/.*")
                        && !Files.readString(file).equals(files.get(file))) {
                    Files.delete(file);
                }
            }
        }
        for (Path file : files.keySet()) {
            if (!Files.exists(file)) {
                checkout.write(file.toString(), files.get(file));
            }
        }
        return checkout;
    }

    private Map<String, String> product(String module) {
        Map<String, String> files = new HashMap<>();
        files.put("main/java/" + module + "/Main.java", """
                package %s;
                public class Main {
                    public static int value() { return %d + lib.Main.value(1); }
                }
                """.formatted(module, knob("product")));
        if (knob("product") % 2 == 1) {
            files.put("main/" + (module.equals("web") ? "webapp" : "resources") + "/pages/page.txt", "page");
        }
        if (module.endsWith("woven")) {
            files.put("main/aspect/Advice.aj", """
                public aspect Advice {
                    int around(): execution(int %s.Main.value()) { return proceed() + %d; }
                }
                """.formatted(module, knob("advice")));
        } else if (module.equals("entities")) {
            files.put("main/java/entities/Item.java", """
                package entities;
                @jakarta.persistence.Entity
                public class Item { @jakarta.persistence.Id long id; String name%d; }
                """.formatted(knob("advice")));
        }
        return files;
    }

    private Map<String, String> sources(String module) {
        String below = MODULES.get(Math.max(0, MODULES.indexOf(module) - 1));
        Map<String, String> files = new HashMap<>();
        files.put("main/java/" + module + "/Main.java", """
                package %s;
                public class Main {
                    public static final int CONSTANT = %d;
                    public static int value(%s number) { return %d + %s; }
                    %s
                    %s
                }
                """.formatted(
                        module,
                        knob(module + " constant"),
                        knob(module + " signature") % 2 == 0 ? "int" : "long",
                        knob(module + " body"),
                        below.equals(module)
                                ? "0"
                                : below + ".Main.value(1) + " + below + ".Main.CONSTANT + core.Main.CONSTANT",
                        List.of("", "static class Nested {}", "Object task = new Object() {};", "private int hidden;")
                                .get(knob(module + " nested")),
                        knob(module + " broken") == 0 ? "public static void needed() {}" : ""));
        files.put("test/java/" + module + "/Fixture.java", """
                package %s;
                class Fixture { int number = %d + Main.CONSTANT; { %s.Main.needed(); } }
                """.formatted(module, knob(module + " fixture"), below));
        if (module.equals("app")) {
            files.put("test/data.txt", String.valueOf(knob("data")));
            files.put("test/java/app/MainTest.java", """
                package app;
                import static org.junit.jupiter.api.Assertions.*;
                class MainTest {
                    @org.junit.jupiter.api.Test
                    void passes() throws Exception {
                        assertNotEquals(2, Main.value(1) % 5);
                        assertNotEquals("2", System.getProperty("mode"));
                        assertNotEquals("2", System.getenv("SHOP_MODE"));
                        assertEquals("same", new String(getClass().getResourceAsStream("/vendor/used.txt").readAllBytes()));
                        assertFalse(has("vendor.Optional"));
                        assertNotEquals("2", java.nio.file.Files.readString(java.nio.file.Path.of("src/test/data.txt")));
                        assertFalse(new String(getClass().getResourceAsStream("/lib.properties").readAllBytes()).endsWith("2"));
                        assertFalse(has("core.moved.Extra"));
                    }
                    static boolean has(String name) {
                        try { return Class.forName(name) != null; }
                        catch (ClassNotFoundException absent) { return false; }
                        catch (ClassFormatError there) { return true; }
                    }
                }
                """);
        }
        // A source is added, moved to another package and to none, and deleted.
        String home = List.of("", module, module + ".moved", "").get(knob(module + " extra"));
        if (knob(module + " extra") > 0) {
            files.put(
                    "main/java/" + home.replace('.', '/') + "/Extra.java",
                    (home.isEmpty() ? "" : "package " + home + ";") + "public class Extra {}");
        }
        if (knob(module + " notice") % 2 == 1) {
            files.put("main/resources/notices/" + module + ".txt", "notice");
        }
        files.put(
                "main/resources/" + module + ".properties",
                "text=${project.version} ${flavour} " + knob(module + " resource"));
        return files;
    }
}
