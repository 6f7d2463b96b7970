package dev.gcscache.goals.outputs;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Modes;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Stat;
import dev.gcscache.files.TreeItem;
import dev.gcscache.files.restore.Retiming;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.text.DamagedException;
import dev.gcscache.text.Text;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/** The files of a stored result, unpacked beside the goal's outputs. Closing deletes what is left of them. */
public final class StagedOutputs implements Closeable {
    private static final long LONG_AGO = Instant.parse("2000-01-01T00:00:00Z").toEpochMilli();

    private OutputSurvey survey;
    private final Path folder;
    private final boolean madeBuildDirectory;
    private final SortedMap<String, Stat> files = new TreeMap<>();

    private StagedOutputs(OutputSurvey survey, Path folder, boolean madeBuildDirectory) {
        this.survey = survey;
        this.folder = folder;
        this.madeBuildDirectory = madeBuildDirectory;
    }

    public static StagedOutputs open(OutputSurvey survey) throws IOException {
        Path buildDirectory = survey.areas().path(survey.areas().buildDirectory());
        boolean absent = !Files.exists(buildDirectory);
        if (absent) {
            Files.createDirectories(buildDirectory);
        }
        return new StagedOutputs(survey, survey.areas().hiddenFolder(), absent);
    }

    /** Where the result is to be unpacked. It stands for the module. */
    public Path root() {
        return folder;
    }

    /** Call when it is unpacked. Refuses names that the rule does not allow, and puts this checkout's paths into the files. */
    public void check(UnaryOperator<String> relocation) throws IOException {
        OutputAreas.scan(root(), "", Selection.everything(), files);
        // A check leaves no file.
        files.remove("");
        for (Map.Entry<String, Stat> file : files.entrySet()) {
            String name = file.getKey();
            boolean isLink = file.getValue().kind() == TreeItem.Kind.SYMLINK;
            if (!survey.areas().holdsResult(name)
                    || (isLink
                            && survey.areas().results().stream()
                                    .anyMatch(area -> LocalPaths.holds(name, area.root())))) {
                throw new DamagedException("it holds " + Text.quote(name) + ", which is no output of this goal");
            } else if (isLink) {
                relink(name, relocation.apply(Links.target(path(name))));
                file.setValue(Stat.of(path(name)));
            } else if (file.getValue().kind() == TreeItem.Kind.FILE
                    && survey.areas().has(Role.RELOCATE, name)) {
                String text = text(path(name));
                String relocated = relocation.apply(text);
                if (!relocated.equals(text)) {
                    Files.write(path(name), FileNames.encode(relocated));
                    file.setValue(Stat.of(path(name)));
                }
            }
        }
    }

    private void relink(String name, String target) throws IOException {
        if (!survey.areas().leadsInside(name, target)) {
            throw new DamagedException("its link " + Text.quote(name) + " leads out of the module");
        } else if (!target.equals(Links.target(path(name)))) {
            Files.delete(path(name));
            Files.createSymbolicLink(
                    path(name), FileNames.resolve(survey.areas().module(), target));
        }
    }

    private static String text(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return FileNames.decode(bytes, 0, bytes.length);
    }

    Path path(String name) {
        return FileNames.resolve(root(), name);
    }

    SortedMap<String, Stat> files() {
        return files;
    }

    public byte[] read(String name) throws IOException {
        if (!holds(List.of(name)) || requireNonNull(files.get(name)).kind() != TreeItem.Kind.FILE) {
            throw new DamagedException("it lacks " + name);
        }
        return Files.readAllBytes(path(name));
    }

    public boolean holds(Collection<String> names) {
        return names.stream()
                .allMatch(name -> files.containsKey(name) || Files.isDirectory(path(name), NOFOLLOW_LINKS));
    }

    /** Moves those of its files into the module that are not there yet, and returns their names. */
    public List<String> addMissing(Collection<String> names) throws IOException {
        List<String> added = new ArrayList<>();
        long now = System.currentTimeMillis();
        for (String name : names) {
            Path target = survey.areas().path(name);
            if (files.containsKey(name) && !Files.exists(target, NOFOLLOW_LINKS)) {
                Path parent = requireNonNull(target.getParent());
                if (!LocalPaths.real(parent).equals(parent)) {
                    throw new IOException(parent + " lies behind a link");
                }
                Files.createDirectories(parent);
                if (requireNonNull(files.get(name)).kind() == TreeItem.Kind.FILE) {
                    Modes.setModified(path(name), now);
                }
                Files.move(path(name), target);
                added.add(name);
            }
        }
        return added;
    }

    /** The local files that keep the result from being restored, since they may be someone else's. */
    public List<String> inTheWay() throws IOException {
        SortedSet<String> names = survey.lasting();
        names.removeAll(files.keySet());
        for (String name : files.keySet()) {
            Stat there = survey.files().get(name);
            boolean replaceable = there == null
                    || there.isDirectory()
                    || survey.own().contains(name)
                    || survey.mayRewrite(name)
                    || (survey.unknown().contains(name) && survey.areas().isDisposable(name));
            if (!replaceable && !isThere(name)) {
                names.add(name);
            }
            // A link in the place of a folder would lead the restore elsewhere.
            for (int slash = name.indexOf('/'); slash > 0; slash = name.indexOf('/', slash + 1)) {
                String parent = name.substring(0, slash);
                Stat above = survey.files().get(parent);
                if (above != null && !above.isDirectory() && !survey.own().contains(parent)) {
                    names.add(parent);
                }
            }
        }
        return List.copyOf(names);
    }

    private boolean isThere(String name) throws IOException {
        Stat there = survey.files().get(name);
        return there != null
                && there.mode() == requireNonNull(files.get(name)).mode()
                && Retiming.haveSameContent(path(name), survey.areas().path(name));
    }

    /** A file of its own with the same content stays as it is, and any other is new. Returns the stamps of the goal's files.
     * {@code latest} differs from the first survey if the goal has run since the result was unpacked. */
    public SortedMap<String, Long> moveIntoPlace(OutputSurvey latest) throws IOException {
        survey = latest;
        SortedMap<String, Long> stamps = new TreeMap<>();
        survey.accumulated()
                .forEach(name -> stamps.put(
                        name, requireNonNull(survey.files().get(name)).stamp()));
        SortedSet<String> changed = new TreeSet<>(survey.own());
        changed.removeAll(stamps.keySet());
        changed.addAll(files.keySet());
        for (String name : files.keySet()) {
            if (!survey.isUnseen(name) && isThere(name)) {
                changed.remove(name);
            }
        }
        // Deleting comes first, so that a kill leaves files missing, and none that is wrong.
        survey.delete(changed.stream()
                .filter(name -> survey.mayOwn(name) || survey.mayRewrite(name))
                .toList());
        long now = System.currentTimeMillis();
        changed.retainAll(files.keySet());
        for (String name : changed) {
            if (requireNonNull(files.get(name)).kind() == TreeItem.Kind.FILE) {
                Modes.setModified(path(name), now);
            }
        }
        String moved = null;
        for (String name : changed) {
            moved = moved != null && LocalPaths.holds(moved, name) ? moved : move(name, now);
        }
        for (Map.Entry<String, Stat> file : files.entrySet()) {
            if (file.getValue().isDirectory()) {
                Files.createDirectories(survey.areas().path(file.getKey()));
            } else if (file.getValue().kind() == TreeItem.Kind.FILE
                    && survey.areas().has(Role.BACKDATE, file.getKey())) {
                Modes.setModified(survey.areas().path(file.getKey()), LONG_AGO);
            }
            stamps.put(file.getKey(), OutputAreas.stamp(Stat.of(survey.areas().path(file.getKey()))));
        }
        return stamps;
    }

    /** After a failure to move: deletes what has arrived, so that the goal finds nothing that it could take for current. */
    public void withdraw() throws IOException {
        for (Map.Entry<String, Stat> file : files.entrySet()) {
            if (!file.getValue().isDirectory()
                    && (survey.isCleared(file.getKey()) || !Files.exists(path(file.getKey()), NOFOLLOW_LINKS))) {
                Files.deleteIfExists(survey.areas().path(file.getKey()));
            }
        }
    }

    /** Moves the file, or the topmost folder around it that the module lacks. Returns the name of what it has moved. */
    private String move(String name, long now) throws IOException {
        String top = name;
        for (int slash = name.lastIndexOf('/');
                slash > 0 && !Files.exists(survey.areas().path(name.substring(0, slash)), NOFOLLOW_LINKS);
                slash = name.lastIndexOf('/', slash - 1)) {
            top = name.substring(0, slash);
        }
        Path target = survey.areas().path(top);
        Path parent = requireNonNull(target.getParent());
        if (!parent.toRealPath().equals(parent)) {
            throw new IOException(parent + " lies behind a link");
        } else if (Files.isDirectory(path(top), NOFOLLOW_LINKS)) {
            if (Files.isDirectory(target)) {
                return top;
            }
            Modes.setModified(path(top), now);
        }
        Files.move(path(top), target);
        return top;
    }

    @Override
    public void close() {
        OutputAreas.discard(folder);
        if (madeBuildDirectory) {
            try {
                Files.delete(requireNonNull(folder.getParent()));
            } catch (IOException notEmpty) {
                // The result is in it.
            }
        }
    }
}
