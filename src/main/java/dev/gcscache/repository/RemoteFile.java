package dev.gcscache.repository;

import dev.gcscache.inputs.RepositoryRules;
import dev.gcscache.machine.LocalPaths;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A file that remote repositories give.
 *
 * @param path as in a plain local repository
 * @param origin the repository or mirror that gave it, as {@link Origins} names them
 */
public record RemoteFile(String path, String origin) {
    private static final Pattern UNSAFE = Pattern.compile("[\\p{Cntrl}\\\\:]");
    private static final Pattern ID = Pattern.compile("(?!\\.+$)[^/]+");

    /** The versions of an artifact, or the plugin prefixes of a group. Maven keeps such a file for each repository. */
    public static RemoteFile metadata(String folder, String origin) {
        return new RemoteFile(folder + metadataName(origin), origin);
    }

    /** A file that a plugin has fetched by itself. It lies where Maven installs. */
    static RemoteFile ofPlugin(String path) {
        return new RemoteFile(path, Origins.PLUGIN);
    }

    public boolean isOfPlugin() {
        return origin.equals(Origins.PLUGIN);
    }

    public boolean isMetadata() {
        return path.endsWith(".xml") && path.endsWith(metadataName(origin));
    }

    private static String metadataName(String origin) {
        return "/maven-metadata-" + Origins.idOf(origin) + ".xml";
    }

    public String folder() {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    /** The same file as if another repository had given it. */
    RemoteFile from(String other) {
        return isMetadata() ? metadata(folder(), other) : new RemoteFile(path, other);
    }

    /** Whether it may be stored or restored at all. An entry is untrusted, so both ask. */
    boolean isCacheable() {
        return LocalPaths.isPlain(path)
                && !path.startsWith(".")
                && !path.contains("-SNAPSHOT/")
                && !path.endsWith("_remote.repositories")
                && !RepositoryRules.leavesOut(path, Set.of())
                && ID.matcher(origin).matches()
                && !UNSAFE.matcher(path + origin).find();
    }
}
