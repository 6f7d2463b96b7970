package dev.gcscache.goals.outputs;

import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.machine.FileNames;
import dev.gcscache.text.Hashes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * What a module is built from, as far as that can be told without reading a file. It only decides whether goals that have no rule
 * may keep their earlier files, and judge them as they do without the cache.
 *
 * @param oldest the time of its oldest file, in milliseconds
 */
public record ModuleState(String digest, String profiles, long oldest) {
    /** These choose what runs, and change nothing that a goal makes. */
    private static final Pattern CHOICE =
            Pattern.compile("(?i)gcs-cache\\..*|(it\\.)?test|(excluded)?groups|.*skip.*|style\\.color");

    /** Tools keep such files beside the pom, and some write them in each build. */
    private static final Pattern NO_SOURCE = Pattern.compile("\\..*|dependency-reduced-pom\\.xml|[^/]*\\.log");

    /** {@code upstream} are the states of the modules on which it depends. */
    public static ModuleState of(
            Path module,
            ModuleLayout layout,
            List<Path> poms,
            SortedSet<String> profiles,
            Map<String, String> properties,
            List<ModuleState> upstream) {
        SortedMap<String, Object> parts = new TreeMap<>();
        LongSummaryStatistics times = new LongSummaryStatistics();
        times.accept(layout.buildStart().toEpochMilli());
        Stamps.Visitor sources = (name, path, attributes, stamp) -> {
            if (stamp == Products.FOLDER) {
                return !path.equals(layout.buildDirectory())
                        && !NO_SOURCE.matcher(name).matches()
                        && (name.startsWith("src/") || !Files.exists(path.resolve("pom.xml")));
            } else if (!NO_SOURCE.matcher(name).matches()) {
                parts.put(name, stamp);
                times.accept(attributes.lastModifiedTime().toMillis());
            }
            return false;
        };
        Stamps.walk(module, "", sources);
        layout.roots().stream()
                .filter(root -> !root.startsWith(module) && !module.startsWith(root))
                .forEach(root -> Stamps.walk(root, FileNames.toText(root), sources));
        properties.forEach((name, value) -> {
            if (!CHOICE.matcher(name).matches()) {
                parts.put("-D" + name, value);
            }
        });
        List<Object> all = List.of(
                parts,
                profiles,
                System.getProperty("java.home"),
                poms.stream().map(Stamps::of).toList(),
                upstream.stream().map(ModuleState::digest).toList());
        return new ModuleState(Hashes.sha256(FileNames.encode(all.toString())), profiles.toString(), times.getMin());
    }
}
