package dev.gcscache.inputs;

import dev.gcscache.files.Patterns;
import dev.gcscache.files.Selection;
import dev.gcscache.files.Summary;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.files.restore.Target;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.session.Build;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Knows which local places need care: those that are never replaced, never cached, or only added to. */
public final class Places {
    private final List<Directory> directories;
    private final Selection patterns;
    private final Build build;
    private final Path repository;
    private final List<Path> secret;
    private final List<Path> barred;
    private final List<Path> vital;

    /** Refuses directories that overlap, or that are among the plugin's private paths. */
    public Places(List<Directory> directories, Selection patterns, List<Path> privatePaths, Build build) {
        this.directories = directories;
        this.patterns = patterns;
        this.build = build;
        this.repository = real(build.repository());
        this.secret = privatePaths.stream().map(Places::real).toList();
        // Git's folder may hold a token, and an older copy of it would take commits back.
        this.barred = Stream.of(
                        privatePaths,
                        build.settingsFiles(),
                        List.of(build.baseDir().resolve(".git")))
                .flatMap(List::stream)
                .flatMap(Places::fileAndLink)
                .toList();
        this.vital = List.of(
                repository, real(build.baseDir()), real(build.environment().userHome()));
        named(RestoreMode.MERGE);
    }

    /** The path with its links resolved. */
    public static Path real(Path path) {
        try {
            return LocalPaths.real(path);
        } catch (IOException e) {
            throw new ConfigException(
                    "Cannot follow a path of directories or home: " + CacheException.reason(e)
                            + ". Check it and its permissions.",
                    e);
        }
    }

    /** The real path of a file, and that of the link that may stand for it. */
    public static Stream<Path> fileAndLink(Path path) {
        Path parent = path.getParent();
        return parent == null
                ? Stream.of(path)
                : Stream.of(real(path), real(parent).resolve(path.getFileName()));
    }

    public Path module() {
        return build.baseDir();
    }

    /** The goal's own directories. */
    public List<Place> named(RestoreMode mode) {
        return of(directories, mode);
    }

    public List<Target> targets() {
        return named(RestoreMode.MERGE).stream().map(Place::target).toList();
    }

    /** The goal's directories, or the whole module if it names none. */
    public List<Place> toStore() {
        return of(directories.isEmpty() ? List.of(Directory.all(module())) : directories, RestoreMode.MERGE);
    }

    /** Where the directories really are, and what belongs to each. Overlaps are refused. */
    public List<Place> of(List<Directory> items, RestoreMode mode) {
        List<Place> places = new ArrayList<>();
        for (Directory directory : items) {
            Target target = target(directory, mode);
            for (Place other : places) {
                if (other.target().path().startsWith(target.path())
                        || target.path().startsWith(other.target().path())) {
                    throw ConfigException.invalid(
                            "directories",
                            directory.name(),
                            "overlaps " + other.directory().name() + ". List the outer directory alone.");
                }
            }
            places.add(new Place(directory, target));
        }
        return places;
    }

    private Target target(Directory directory, RestoreMode mode) {
        Path path = real(directory.path());
        if (secret.contains(path)) {
            throw ConfigException.invalid(
                    "directories", directory.name(), "is the plugin's own home, store or key. Cache something else.");
        }
        Selection selection = patterns.withoutPaths(path, barred);
        String repositoryBelow = LocalPaths.below(path, repository);
        String belowRepository = LocalPaths.below(repository, path);
        if (belowRepository != null) {
            selection = selection.addingOnlyTo("").without(name -> leavesOut(LocalPaths.child(belowRepository, name)));
        } else if (repositoryBelow != null) {
            String prefix = repositoryBelow + "/";
            selection = selection
                    .addingOnlyTo(repositoryBelow)
                    .without(name -> name.startsWith(prefix) && leavesOut(name.substring(prefix.length())));
        }
        boolean isVital = vital.stream().anyMatch(inner -> inner.startsWith(path));
        if (directory.patterns().isEmpty()) {
            return new Target(path, isVital ? RestoreMode.MERGE : mode, selection, isVital);
        }
        Patterns matches = new Patterns("directories", directory.patterns());
        boolean matchesVital = (isVital && matches.areIndiscriminate())
                || vital.stream()
                        .map(inner -> LocalPaths.below(path, inner))
                        .anyMatch(inner -> inner != null && matches.inside(inner) != null);
        return new Target(path, matchesVital ? RestoreMode.MERGE : mode, selection.within(matches), true);
    }

    private boolean leavesOut(String path) {
        return RepositoryRules.leavesOut(path, build.ownArtifacts());
    }

    /** Whether a path, relative to the module, leads to something that belongs to the goal's directories. */
    public boolean caches(String relative) {
        try {
            return caches(FileNames.resolve(module(), relative));
        } catch (IllegalArgumentException notAPath) {
            return false;
        }
    }

    public boolean caches(Path path) {
        Path real = real(path);
        return targets().stream().anyMatch(target -> {
            String inner = LocalPaths.below(target.path(), real);
            return inner != null
                    && (inner.isEmpty()
                            ? target.selection().matches() == null
                            : Files.isRegularFile(real)
                                    ? target.selection().selects(inner)
                                    : target.selection().enters(inner)
                                            && !target.selection().leadsToMatches(inner));
        });
    }

    /** Tests the real paths of many files. */
    public Predicate<Path> cachedFiles() {
        List<Target> targets = targets();
        return file -> targets.stream().anyMatch(target -> {
            String inner = LocalPaths.below(target.path(), file);
            return inner != null && (inner.isEmpty() || target.selection().selects(inner));
        });
    }

    /** It changes whenever something in the goal's directories does. Those that do not exist have no part in it. */
    public List<Summary> state() {
        List<Summary> state = new ArrayList<>();
        for (Place place : named(RestoreMode.MERGE)) {
            try {
                state.add(place.target().summary(1));
            } catch (IOException absent) {
                // The list is shorter, which tells it from one with the directory.
            }
        }
        return state;
    }

    /** The places that a checksum's patterns do not enter. */
    public NotInputs notInputs() {
        List<Path> paths = new ArrayList<>(secret);
        paths.add(repository);
        List<Target> parts = new ArrayList<>();
        for (Target target : targets()) {
            if (target.selection().isNarrowed()) {
                parts.add(target);
            } else if (!target.vital()) {
                paths.add(target.path());
            }
        }
        return new NotInputs(real(build.baseDir()), paths, parts);
    }
}
