package dev.gcscache.goals.outputs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.restore.Retiming;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.text.Hashes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Compares a stored result with what the goal has just made. Dates in text, and the times in archives, do not count. */
public final class OutputComparison {
    private static final Pattern DATE = Pattern.compile(
            "\\d{4}[-./]\\d\\d[-./]\\d\\d(?:(?:T| at | )\\d\\d:\\d\\d(?::\\d\\d)?[\\d.]*(?: [AP]M)?)?|[A-Z][a-z]{2},? (?:[A-Z][a-z]{2} \\d\\d|\\d\\d? [A-Z][a-z]{2} \\d{4}) \\d\\d:\\d\\d:\\d\\d");

    private OutputComparison() {}

    /** Each difference in words. */
    public static List<String> differences(StagedOutputs stored, Set<String> made, OutputAreas areas)
            throws IOException {
        SortedSet<String> names = new TreeSet<>(made);
        names.addAll(stored.files().keySet());
        List<String> differences = new ArrayList<>();
        for (String name : names) {
            Stat old = stored.files().get(name);
            Stat now = Stat.find(areas.path(name));
            if (areas.has(Role.STATE, name)
                    || areas.has(Role.VARYING, name)
                    || Stream.of(old, now).allMatch(stat -> stat == null || stat.isDirectory())) {
                continue;
            }
            if (old == null || now == null) {
                differences.add(
                        name + (old == null ? " is not in the stored result" : " is only in the stored result"));
            } else if (!Retiming.haveSameContent(stored.path(name), areas.path(name))
                    && !(old.kind() == TreeItem.Kind.FILE
                            && now.kind() == TreeItem.Kind.FILE
                            && essence(Files.readAllBytes(stored.path(name)))
                                    .equals(essence(Files.readAllBytes(areas.path(name)))))) {
                differences.add(name + " differs");
            }
        }
        return differences;
    }

    private static String essence(byte[] bytes) throws IOException {
        String text = new String(bytes, ISO_8859_1);
        if (!text.startsWith("PK\3\4")) {
            return Hashes.sha256((text.indexOf(0) < 0 ? DATE.matcher(text).replaceAll("") : text).getBytes(ISO_8859_1));
        }
        SortedMap<String, String> items = new TreeMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes), ISO_8859_1)) {
            for (ZipEntry item = zip.getNextEntry(); item != null; item = zip.getNextEntry()) {
                items.put(item.getName(), essence(zip.readAllBytes()));
            }
        }
        return items.toString();
    }
}
