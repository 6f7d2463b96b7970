package dev.gcscache.maven.extension;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.maven.model.Model;
import org.apache.maven.model.Parent;
import org.apache.maven.model.Profile;
import org.apache.maven.model.Repository;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.jspecify.annotations.Nullable;

/** Reads poms as they are written. Maven's own model would download every imported BOM before the cache could restore it. */
final class Poms {
    /** Ends a cycle of parents, which Maven will report. */
    private static final int MAX_PARENTS = 30;

    private Poms() {}

    /**
     * The pom and then its ancestors, each with the properties of its active profiles.
     *
     * @param published finds a parent that is not in the checkout, given the repositories that its heirs name
     */
    static List<Model> lineage(
            @Nullable File file,
            Function<List<Profile>, List<Profile>> active,
            BiFunction<Parent, List<Repository>, Optional<File>> published) {
        List<Model> lineage = new ArrayList<>();
        List<Repository> repositories = new ArrayList<>();
        File next = file;
        boolean inCheckout = true;
        do {
            Model pom = read(next);
            lineage.add(pom);
            for (Profile profile : active.apply(pom.getProfiles())) {
                pom.getProperties().putAll(profile.getProperties());
                repositories.addAll(profile.getRepositories());
            }
            repositories.addAll(pom.getRepositories());
            Parent parent = pom.getParent();
            if (next == null || parent == null) {
                break;
            }
            Optional<File> near = inCheckout ? near(next, parent) : Optional.empty();
            inCheckout = near.isPresent();
            next = near.or(() -> published.apply(parent, repositories)).orElse(null);
        } while (next != null && lineage.size() <= MAX_PARENTS);
        return lineage;
    }

    /** The pom at {@code relativePath}, if it is the parent. Maven 4 lets a pom leave the coordinates out. */
    private static Optional<File> near(File heir, Parent parent) {
        File path = new File(
                heir.getAbsoluteFile().getParentFile(), parent.getRelativePath().replace('\\', '/'));
        File file = path.isDirectory() ? new File(path, "pom.xml") : path;
        Model pom = read(file);
        Parent above = Objects.requireNonNullElseGet(pom.getParent(), Parent::new);
        boolean fits = !parent.getRelativePath().isEmpty()
                && pom.getArtifactId() != null
                && mayEqual(parent.getArtifactId(), pom.getArtifactId())
                && mayEqual(parent.getGroupId(), Objects.toString(pom.getGroupId(), above.getGroupId()))
                && mayEqual(parent.getVersion(), Objects.toString(pom.getVersion(), above.getVersion()));
        return fits ? Optional.of(file) : Optional.empty();
    }

    /** An expression or a range may stand for anything. */
    private static boolean mayEqual(@Nullable String wanted, @Nullable String found) {
        return wanted == null || found == null || wanted.equals(found) || (wanted + found).matches(".*[$\\[(].*");
    }

    static Model read(@Nullable File pom) {
        if (pom == null) {
            return new Model();
        }
        try (InputStream in = Files.newInputStream(pom.toPath())) {
            return new MavenXpp3Reader().read(in, false);
        } catch (IOException | XmlPullParserException e) {
            // Maven will say what is wrong with it.
            return new Model();
        }
    }
}
