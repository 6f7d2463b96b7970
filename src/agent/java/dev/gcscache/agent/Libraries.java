package dev.gcscache.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What libraries are known to do: where they ask for a setting in their own copy, where they only pass through, and how they read files. */
public final class Libraries {

    /** The file in the agent's folder. Each item of the rule has one of the following letters in front, and a NUL after it. */
    public static final String FILE = "libraries";

    public static final char READS = 'r';
    public static final char BINDS = 'b';
    public static final char LISTS = 'l';
    public static final char PASSES = 'p';
    public static final char READS_AFRESH = 'a';
    public static final char SCANS = 's';

    /** In the place of a name, going through all settings. */
    static final String ALL = "";

    /** In the place of a name, asking for one that is set. */
    static final String ANY = "*";

    /** In the place of a name, asking whether there is any setting at all. */
    static final String ROOT = ".";

    static final Libraries NONE = new Libraries();

    private static final String INITIALISER = ".<clinit>";

    /** By the name of a setting, the methods that pass through it. */
    private final Map<String, List<String>> passing = new HashMap<>();

    private final List<String> readers = new ArrayList<>();
    private final List<String> scanners = new ArrayList<>();

    private Libraries() {}

    /** Adds the hooks too. */
    static Libraries read(Path file) throws IOException {
        Libraries libraries = new Libraries();
        if (Files.exists(file)) {
            for (String item : new String(Files.readAllBytes(file), UTF_8).split("\0", -1)) {
                if (!item.isEmpty()) {
                    libraries.add(item.charAt(0), item.substring(1).split(" ", -1));
                }
            }
        }
        return libraries;
    }

    private void add(char kind, String[] words) {
        String method = words[0];
        if (kind == READS_AFRESH || kind == SCANS) {
            (kind == SCANS ? scanners : readers).add(method);
            return;
        } else if (kind == PASSES) {
            for (String name : words) {
                String key = name.equals(method) ? ALL : name;
                passing.putIfAbsent(key, new ArrayList<>());
                passing.get(key).add(method);
            }
            return;
        }
        int dot = method.lastIndexOf('.');
        Hook.add(
                method.substring(0, dot).replace('.', '/'),
                method.substring(dot + 1).replace('|', ' '),
                kind == LISTS ? "(" : "(L",
                kind == LISTS
                        ? Probe.Act.LIBRARY_LISTING
                        : kind == READS ? Probe.Act.LIBRARY_SETTING : Probe.Act.LIBRARY_PREFIX,
                kind == LISTS ? Hook.NOTHING : 0,
                Hook.NOTHING);
    }

    static boolean isHook(Hook hook) {
        return hook.act == Probe.Act.LIBRARY_SETTING
                || hook.act == Probe.Act.LIBRARY_PREFIX
                || hook.act == Probe.Act.LIBRARY_LISTING;
    }

    /** A name without its case and its separators, which is all that the spellings of a setting have in common. */
    public static String plain(String name) {
        StringBuilder plain = new StringBuilder(name.length());
        for (int at = 0; at < name.length(); at++) {
            if (Character.isLetterOrDigit(name.charAt(at))) {
                plain.append(Character.toLowerCase(name.charAt(at)));
            }
        }
        return plain.toString();
    }

    /** A library may keep a setting that it passes through in a static field, such as USER_NAME. It counts where a class names both. */
    void noteConstants(String classFile, EventLog log) {
        for (Map.Entry<String, List<String>> setting : passing.entrySet()) {
            String name = setting.getKey();
            for (String method : setting.getValue()) {
                if (!plain(name).isEmpty()
                        && method.endsWith(INITIALISER)
                        && classFile.contains(method.replace(INITIALISER, "").replace('.', '/'))
                        && plain(classFile).contains(plain(name))) {
                    log.note(Event.SETTING, plain(name));
                }
            }
        }
    }

    boolean readsAfresh(String type) {
        return isAmong(type, readers);
    }

    boolean scansClasses(String type) {
        return isAmong(type, scanners);
    }

    private static boolean isAmong(String name, List<String> patterns) {
        for (String pattern : patterns) {
            if (pattern.endsWith("*")
                    ? name.regionMatches(0, pattern, 0, pattern.length() - 1)
                    : name.equals(pattern)) {
                return true;
            }
        }
        return false;
    }

    boolean mayPass(String setting) {
        return passing.containsKey(setting);
    }

    /**
     * Whether one of the callers passes through the setting, and none between is the project's. Where any name may be meant, the
     * nearest must be of the same maker, or it could be another library that the first has called.
     */
    boolean passes(String setting, List<StackTraceElement> callers, WatchedPaths watched) {
        List<String> methods = passing.get(setting);
        for (int at = 0; methods != null && at < callers.size(); at++) {
            String type = callers.get(at).getClassName();
            if (isAmong(type + "." + callers.get(at).getMethodName(), methods)) {
                return !plain(setting).isEmpty()
                        || makerOf(callers.get(0).getClassName()).equals(makerOf(type));
            } else if (watched.originOf(type.replace('.', '/')) != null) {
                return false;
            }
        }
        return false;
    }

    /** The first two parts of the name, as {@code org.springframework}. */
    private static String makerOf(String type) {
        int end = type.indexOf('.', type.indexOf('.') + 1);
        return end < 0 ? type : type.substring(0, end);
    }
}
