package dev.gcscache.goals.outputs;

import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.machine.Links;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Format;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds what one run of a goal writes, by looking before and after. */
public final class OutputCapture {
    private static final long SMALL = 1 << 20;

    private final OutputSurvey survey;
    private final Witness witness;
    private final EarlierFiles earlier;
    private final SortedMap<String, Stat> before;

    /** The hashes of others' small files among its side outputs. Reports write the same style sheets. */
    private final Map<String, String> shared = new HashMap<>();

    /**
     * What the run left.
     *
     * @param files the stamp of each that it made
     * @param objections why they are not what it would have made in a fresh checkout
     */
    public record Made(SortedMap<String, Long> files, List<Obstacle> objections) {}

    private OutputCapture(OutputSurvey survey, Witness witness, EarlierFiles earlier, SortedMap<String, Stat> before) {
        this.survey = survey;
        this.witness = witness;
        this.earlier = earlier;
        this.before = before;
    }

    /** Removes the goal's earlier files, so that it cannot build on them. */
    public static OutputCapture begin(OutputSurvey survey) throws IOException {
        Witness witness = Witness.placeIn(survey.areas().path(survey.areas().buildDirectory()));
        OutputCapture capture = new OutputCapture(
                survey,
                witness,
                EarlierFiles.remove(survey, witness.folder()),
                survey.areas().scan(true));
        for (Map.Entry<String, Stat> file : capture.before.entrySet()) {
            if (survey.areas().has(Role.SIDE_OUTPUTS, file.getKey())
                    && file.getValue().kind() == TreeItem.Kind.FILE
                    && file.getValue().size() < SMALL
                    && !file.getKey().endsWith(".class")) {
                capture.shared.put(file.getKey(), capture.hash(file.getKey()));
            }
        }
        return capture;
    }

    private String hash(String name) throws IOException {
        return Hashes.hex("SHA-256", survey.areas().path(name));
    }

    /** Call once the files of the run have been judged. Returns the stamps of the earlier ones that stay. */
    public SortedMap<String, Long> putEarlierFilesBack() {
        SortedMap<String, Long> stamps = earlier.putBack();
        witness.remove();
        return stamps;
    }

    public Made end() {
        try {
            return compare();
        } catch (IOException e) {
            return new Made(new TreeMap<>(), List.of(Obstacle.unreadable(e)));
        }
    }

    private Made compare() throws IOException {
        OutputAreas areas = survey.areas();
        SortedMap<String, Stat> after = areas.scan(true);
        SortedMap<String, Long> made = new TreeMap<>();
        List<Obstacle> objections = new ArrayList<>();
        SortedSet<String> names = new TreeSet<>(before.keySet());
        names.addAll(after.keySet());
        for (String name : names) {
            Stat old = before.get(name);
            Stat now = after.get(name);
            boolean wasFile = old != null && !old.isDirectory();
            if (now == null ? !wasFile : wasFile && requireNonNull(old).stamp() == now.stamp()) {
                continue;
            }
            if (now != null && now.isDirectory() && !wasFile) {
                if (areas.holdsResult(name)
                        && !name.equals(areas.buildDirectory())
                        && (old == null
                                || areas.results().stream()
                                        .anyMatch(area -> area.root().equals(name)))) {
                    made.put(name, OutputAreas.EMPTY_FOLDER);
                }
            } else if (!areas.holdsResult(name)) {
                objections.add(new Obstacle(Obstacle.Kind.STRAY_FILE, name));
            } else if (wasFile
                    && !survey.mayOwn(name)
                    && !(now != null && survey.mayRewrite(name))
                    && !(now != null
                            && now.kind() == TreeItem.Kind.FILE
                            && hash(name).equals(shared.get(name)))) {
                objections.add(new Obstacle(Obstacle.Kind.OTHERS_FILE, name));
            } else if (now != null) {
                made.put(name, OutputAreas.stamp(now));
                if (now.kind() == TreeItem.Kind.SYMLINK && !areas.leadsInside(name, Links.target(areas.path(name)))) {
                    objections.add(new Obstacle(
                            Obstacle.Kind.NOT_REPLAYABLE, "made the link " + name + ", which leads out of the module"));
                }
            }
        }
        List<String> untouched = survey.lasting().stream()
                .filter(name -> after.containsKey(name) && !made.containsKey(name))
                .toList();
        if (!untouched.isEmpty()) {
            objections.add(
                    0,
                    new Obstacle(
                            untouched.stream().allMatch(areas::isDisposable)
                                    ? Obstacle.Kind.UNKNOWN_FILES
                                    : Obstacle.Kind.UNKNOWN_PERSONAL_FILES,
                            Format.some(untouched)));
        }
        if (objections.isEmpty()
                && made.entrySet().stream()
                        .allMatch(file ->
                                file.getValue() == OutputAreas.EMPTY_FOLDER || areas.has(Role.STATE, file.getKey()))) {
            objections.add(new Obstacle(Obstacle.Kind.NOTHING_MADE, ""));
        }
        return new Made(
                made,
                witness.isThere()
                        ? objections
                        : List.of(new Obstacle(Obstacle.Kind.DISTURBED, areas.buildDirectory())));
    }
}
