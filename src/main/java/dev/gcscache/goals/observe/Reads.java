package dev.gcscache.goals.observe;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dev.gcscache.files.Walker;
import dev.gcscache.goals.inputs.JvmSettings;
import dev.gcscache.goals.inputs.KeyParts;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.outputs.OutputSurvey;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.EntryFiles;
import dev.gcscache.inputs.Fingerprints;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.Places;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.Links;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Names what a run can read in a way that is the same on every machine, and hashes it as it is now. */
public final class Reads implements Input.Surroundings {
    private static final String REPOSITORY = "$repository/";
    private static final String HOME = "~/";
    private static final String ABSENT = "absent";

    private final RuleItems items;
    private final OutputAreas areas;
    private final Build build;
    private final Checkout checkout;
    private final Path buildDirectory;
    private final JvmSettings fork;
    private final Map<String, Path> entries;
    final ReleasedJars releases;
    public final OwnClasses classes;
    private final Map<Path, String> entryNames = new HashMap<>();
    private final Map<Path, Optional<NavigableMap<String, String>>> jars = new HashMap<>();
    private final Fingerprints fingerprints;
    private final Predicate<Path> gone;
    private final Instant start;
    private final Map<Path, String> links = new HashMap<>();

    /** {@code gone} tells what will not be there when the tests start. */
    Reads(KeyParts declared, Instant start, Predicate<Path> gone) {
        this.items = declared.items;
        this.areas = declared.outputs.areas();
        this.fingerprints = declared.fingerprints;
        this.start = start;
        this.build = items.build();
        this.buildDirectory = items.goal().layout().buildDirectory();
        this.checkout = items.checkout();
        this.fork = new JvmSettings(items);
        this.entries = declared.classPath.byName();
        this.releases = new ReleasedJars(declared.classPath, fingerprints);
        this.classes = new OwnClasses(
                entries,
                fingerprints.classes,
                entries.isEmpty()
                        || (items.goal().toolchains().isEmpty()
                                && items.parameter("jvm").isEmpty()));
        this.gone = gone;
        // Where these lie is the machine's affair.
        Stream.concat(Stream.of(checkout.top(), build.environment().userHome()), build.repositories().stream())
                .forEach(folder -> links.put(folder, ""));
        entries.forEach(
                (name, path) -> Stream.of(path, Places.real(path)).forEach(spelling -> entryNames.put(spelling, name)));
    }

    /** As they are before the goal runs, when its earlier files will have been deleted. */
    public static Reads before(KeyParts declared) {
        RuleItems items = declared.items;
        OutputSurvey survey = declared.outputs;
        Path module = items.build().baseDir();
        Path buildDirectory = items.goal().layout().buildDirectory();
        Predicate<Path> ignored = items.ignoredFiles();
        return new Reads(
                declared,
                Instant.now(),
                path -> ignored.test(path)
                        || ((path.startsWith(buildDirectory)
                                        || survey.areas().holdsResult(LocalPaths.relative(module, path)))
                                && survey.vanishes(LocalPaths.relative(module, path))));
    }

    Input input(Input.Aspect aspect, Path path) {
        return new Input.OnDisk(aspect, placeOf(path));
    }

    /** The watched entry that holds the path. */
    Optional<Path> entryOf(Path path) {
        return Stream.iterate(path, Objects::nonNull, Path::getParent)
                .filter(entryNames::containsKey)
                .findFirst();
    }

    /** What a path is called on every machine. */
    public String placeOf(Path path) {
        Path entry = entryOf(path).orElse(null);
        Path repository = build.repositoryOf(path).orElse(null);
        if (entry != null) {
            return entryNames.get(entry) + "!" + LocalPaths.relative(entry, path);
        } else if (repository != null) {
            return REPOSITORY + LocalPaths.relative(repository, path);
        } else if (checkout.holds(path)) {
            return "./" + LocalPaths.relative(build.baseDir(), path);
        }
        return fromHome(path);
    }

    /** With a tilde, if it lies in the user's home. */
    String fromHome(Path path) {
        Path home = build.environment().userHome();
        return home.getParent() != null && path.startsWith(home)
                ? HOME + LocalPaths.relative(home, path)
                : path.toString();
    }

    /** Tools look for their settings in each folder above the module, so an absent file there also counts by the way to it. */
    List<Input> inputs(Input.Aspect aspect, Path path) {
        boolean isAbove =
                !checkout.holds(path) && checkout.top().startsWith(Objects.requireNonNullElse(path.getParent(), path));
        return isAbove && !Files.exists(path)
                ? List.of(
                        input(aspect, path),
                        new Input.OnDisk(aspect, "./" + LocalPaths.relative(build.baseDir(), path)))
                : List.of(input(aspect, path));
    }

    /** The hash of each, and of every setting that one of them stands for now. */
    public Map<Input, String> hash(Collection<Input> inputs) throws IOException {
        Set<Input> all = new HashSet<>(inputs);
        all.addAll(fork.meantBy(all));
        Map<Input, String> hashes = releases.values(all);
        for (Input input : all) {
            if (!(input instanceof Input.OfJars)) {
                hashes.put(input, input.valueIn(this));
            }
        }
        hashes.replaceAll((input, value) -> Hashes.sha256(FileNames.encode(input.written(true) + value)));
        return hashes;
    }

    /** One value in a manifest or a properties file of a watched entry. */
    Input value(String name, Path file) {
        return new Input.InFile(name, placeOf(file));
    }

    @Override
    public String of(Input.InFile value) throws IOException {
        String[] place = value.place().split("!", 2);
        Path entry = entries.get(place[0]);
        if (entry == null
                || place.length < 2
                || of(new Input.OnDisk(Input.Aspect.PRESENCE, value.place())).startsWith(ABSENT)) {
            return ABSENT;
        }
        return "there " + EntryFiles.value(entry, place[1], value.name());
    }

    @Override
    public String of(Input.Code code) throws IOException {
        return classes.valueOf(code);
    }

    @Override
    public String of(Input.Setting setting) {
        return checkout.portable(fork.of(setting), build);
    }

    @Override
    public String of(Input.Day day) {
        return zone(day.zone())
                .map(zone -> LocalDate.ofInstant(start, zone).toString())
                .orElse("unknown");
    }

    static Optional<ZoneId> zone(String id) {
        try {
            return Optional.of(ZoneId.of(id, ZoneId.SHORT_IDS).normalized());
        } catch (DateTimeException unknown) {
            return Optional.empty();
        }
    }

    @Override
    public String location() {
        return FileNames.toText(build.baseDir());
    }

    @Override
    public String of(Input.OnDisk file) throws IOException {
        String subject = file.place();
        Input.Aspect kind = file.aspect();
        int mark = subject.indexOf('!');
        Path entry = mark < 0 ? null : entries.get(subject.substring(0, mark));
        String inner = subject.substring(mark + 1);
        if (entry != null && jar(entry).isPresent()) {
            return gone.test(entry) ? ABSENT : inJar(kind, inner, jar(entry).orElseThrow());
        }
        Optional<Path> path = entry != null
                ? LocalPaths.tryResolve(entry, inner)
                : subject.startsWith(REPOSITORY)
                        ? inRepository(subject.substring(REPOSITORY.length()))
                        : subject.startsWith(HOME)
                                ? LocalPaths.tryResolve(
                                        build.environment().userHome(), subject.substring(HOME.length()))
                                : LocalPaths.tryResolve(build.baseDir(), subject);
        return path.isEmpty() ? ABSENT : onDisk(kind, path.get()) + linksTo(path.get());
    }

    private Optional<Path> inRepository(String name) {
        return build.repositories().stream()
                .flatMap(repository -> LocalPaths.tryResolve(repository, name).stream())
                .filter(Files::exists)
                .findFirst();
    }

    /** Where each link on the way leads, since a test can ask for that. Empty if there is none. */
    private String linksTo(Path path) throws IOException {
        String known = links.get(path);
        Path parent = path.getParent();
        if (known != null || parent == null) {
            return known == null ? "" : known;
        }
        String way = linksTo(parent);
        if (isLink(path) && !gone.test(path)) {
            way += "\0" + path.getFileName() + "\0" + checkout.portable(Links.target(path), build);
            way += Files.exists(path) ? "\0" + checkout.portable(FileNames.toText(path.toRealPath()), build) : "";
        }
        links.put(path, way);
        return way;
    }

    private static boolean isLink(Path path) {
        try {
            return Links.isLink(path, Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS));
        } catch (IOException absent) {
            return false;
        }
    }

    /** The files in an entry, if it is a jar. */
    private Optional<NavigableMap<String, String>> jar(Path entry) throws IOException {
        if (!jars.containsKey(entry)) {
            jars.put(entry, Files.isRegularFile(entry) ? Optional.of(fingerprints.inJar(entry)) : Optional.empty());
        }
        return jars.getOrDefault(entry, Optional.empty());
    }

    /** Whether a path, which may lie in a watched jar, is neither a file nor a folder. */
    boolean isAbsent(Path path) throws IOException {
        return input(Input.Aspect.PRESENCE, path).valueIn(this).startsWith(ABSENT);
    }

    private static String inJar(Input.Aspect kind, String name, NavigableMap<String, String> files) {
        if (name.isEmpty()) {
            return kind == Input.Aspect.PRESENCE
                    ? "jar"
                    : (kind == Input.Aspect.LISTING ? files.keySet() : files).toString();
        } else if (name.equals(EntryFiles.MODULE)
                && EntryFiles.versioned(files).keySet().stream().anyMatch(file -> file.endsWith(name))) {
            // Whoever asks for it may get that of a newer Java.
            return kind == Input.Aspect.PRESENCE ? "file" : files.get(name) + EntryFiles.versioned(files);
        } else if (files.containsKey(name)) {
            return kind == Input.Aspect.PRESENCE && (name.endsWith(".class") || name.equals(EntryFiles.MANIFEST))
                    ? "file"
                    : requireNonNull(files.get(name));
        }
        return files.subMap(name + "/", name + "0").isEmpty() ? ABSENT : "folder";
    }

    /** Whoever asks for a file may take its size. Scanners ask for each class, and do not. */
    private String onDisk(Input.Aspect kind, Path path) throws IOException {
        if (path.equals(buildDirectory) && !Files.exists(path)) {
            return kind == Input.Aspect.LISTING ? "[]" : "folder";
        } else if (!Files.exists(path) || (gone.test(path) && !path.equals(buildDirectory))) {
            return ABSENT;
        } else if (Files.isDirectory(path)) {
            return kind == Input.Aspect.LISTING
                    ? Walker.names(path).stream()
                            // A fresh checkout gets its build directory only when the first goal runs.
                            .filter(name -> !gone.test(FileNames.resolve(path, name))
                                    && !FileNames.resolve(path, name).equals(buildDirectory))
                            .sorted()
                            .toList()
                            .toString()
                    : "folder";
        } else if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
            return "closed";
        }
        return kind == Input.Aspect.CONTENT
                ? items.contentOf(path, areas, fingerprints)
                : path.toString().endsWith(".class") ? "file" : Files.size(path) + " " + Files.isExecutable(path);
    }
}
