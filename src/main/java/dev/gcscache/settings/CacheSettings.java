package dev.gcscache.settings;

import dev.gcscache.archive.Compression;
import dev.gcscache.declared.CacheRequest;
import dev.gcscache.declared.CacheSpec;
import dev.gcscache.declared.Command;
import dev.gcscache.declared.LeftoverPolicy;
import dev.gcscache.declared.OnMiss;
import dev.gcscache.entry.Coordinates;
import dev.gcscache.entry.Metadata;
import dev.gcscache.files.Selection;
import dev.gcscache.files.restore.Limits;
import dev.gcscache.files.restore.RestoreMode;
import dev.gcscache.inputs.Checkout;
import dev.gcscache.inputs.ChecksumInputs;
import dev.gcscache.inputs.Directory;
import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.inputs.WorkKey;
import dev.gcscache.session.Build;
import dev.gcscache.session.StoreConfig;
import dev.gcscache.store.ObjectNames;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads the parameters of the cache goals. */
final class CacheSettings {
    private CacheSettings() {}

    /** The last two are the goal's defaults. */
    static CacheRequest read(Options options, Build build, ModuleLayout layout, OnMiss onMiss, boolean failOnError) {
        StoreConfig store = StoreSettings.read(options, build).withOptional(!options.flag("failOnError", failOnError));
        CacheSpec cache = cache(options, build);
        ChecksumInputs inputs = new ChecksumInputs(
                options.text("checksumFile"),
                Names.checksumValue(options, build),
                options.list("checksumFiles"),
                options.list("checksumExcludes"));
        LeftoverPolicy leftovers = options.choice("leftovers", LeftoverPolicy.class)
                .orElse(options.list("cacheableExecutions").isEmpty() ? LeftoverPolicy.WARN : LeftoverPolicy.DELETE);
        RestoreMode mode = options.choice("restoreMode", RestoreMode.class)
                .orElse(inputs.isEmpty() ? RestoreMode.MERGE : RestoreMode.REPLACE);
        // A warm start is nothing but leftovers.
        boolean stale = options.flag("restoreStale", false) && leftovers != LeftoverPolicy.DELETE;
        // Unasked, a miss deletes only what a hit would replace, and nothing that other projects may be using.
        boolean clears = options.text("leftovers") == null
                && mode == RestoreMode.REPLACE
                && !stale
                && cache.directories().stream().map(Directory::path).allMatch(Checkout.around(build.baseDir())::holds);
        return new CacheRequest(
                store,
                cache,
                layout,
                inputs,
                new CacheRequest.Restoring(mode, stale, clears, !options.flag("perPlatform", true)),
                storing(options),
                leftovers,
                options.choice("onInexistantCache", OnMiss.class).orElse(onMiss),
                options.flag("failOnError", failOnError));
    }

    /** For {@code cached-fs}, which cannot do without directories and a checksum. */
    static CacheRequest forWork(Options options, Build build, ModuleLayout layout) {
        if (options.list("directories").isEmpty()) {
            throw ConfigException.missing("directories", "what the work makes, such as node_modules");
        }
        CacheRequest request = read(options, build, layout, OnMiss.IGNORE, false);
        if (request.inputs().isEmpty()) {
            throw new ConfigException(
                    "cached-fs needs a checksum. Set checksumFile, checksumFiles or checksumValue to what the work's result depends on.");
        }
        return request;
    }

    private static CacheSpec cache(Options options, Build build) {
        String cacheName = Names.cacheName(options, build);
        List<String> branches = Names.branches(options, build);
        Coordinates own = new Coordinates(Names.app(options, build), branches.get(0), cacheName);
        if (!ObjectNames.isLegal(own.staging() + "0".repeat(48))) {
            throw new ConfigException(
                    "app, branch and cacheName are too long together for an object's name. Shorten them.");
        }
        return new CacheSpec(
                Names.label(options),
                own,
                branches,
                Directories.parse(options.list("directories"), build),
                Selection.of(options.list("includes"), options.list("excludes")),
                options.flag("readOnly", false),
                options.size("maxSize").orElse(Limits.DEFAULT_MAX_SIZE));
    }

    private static CacheRequest.Storing storing(Options options) {
        Optional<Compression> chosen = options.choice("compression", Compression.class);
        boolean skipCompress = options.flag("skipCompress", false);
        if (skipCompress && chosen.isPresent() && chosen.get() != Compression.NONE) {
            throw new ConfigException("skipCompress means compression=none, but compression is "
                    + Text.lower(chosen.get()) + ". Keep one of them.");
        }
        Compression compression = skipCompress ? Compression.NONE : chosen.orElse(Compression.GZIP);
        return new CacheRequest.Storing(
                compression,
                options.number("compressionLevel", 1, compression.maxLevel(), compression.defaultLevel()),
                options.number("keepVersions", 1, Metadata.MAX_VERSIONS, 10),
                options.flag("storeInBackground", false));
    }

    static Command command(Options options, Build build) {
        String line = options.required(
                "cacheableCommand",
                "the command that makes the directories, such as npm ci (or set cacheableExecutions)");
        String rootDir = options.text("rootDir");
        Path directory = rootDir == null ? build.baseDir() : build.path("rootDir", rootDir);
        if (rootDir != null && !Files.isDirectory(directory)) {
            throw ConfigException.invalid(
                    "rootDir", rootDir, "is not a directory (" + directory + "). Correct the path.");
        }
        return new Command(line, directory, build.environment(), build.reporter());
    }

    static boolean ignoresCommand(Options options) {
        for (String ignored : options.list("checksumIgnores")) {
            if (!ignored.equalsIgnoreCase(WorkKey.COMMAND)) {
                throw ConfigException.invalid(
                        "checksumIgnores",
                        ignored,
                        "is no part of a command's key that can be left out. Write command.");
            }
        }
        return !options.list("checksumIgnores").isEmpty();
    }
}
