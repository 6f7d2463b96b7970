package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.LogReporter;
import dev.gcscache.maven.model.MavenBuild;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.maven.model.SessionState;
import dev.gcscache.session.Build;
import dev.gcscache.session.BuildResources;
import dev.gcscache.session.BuildState;
import dev.gcscache.settings.Options;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Model;
import org.apache.maven.model.Parent;
import org.apache.maven.model.Profile;
import org.apache.maven.model.profile.DefaultProfileActivationContext;
import org.apache.maven.model.profile.ProfileSelector;
import org.eclipse.aether.RepositorySystem;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * What can be known of a build before Maven has read its poms.
 *
 * @param artifactId of the top pom; null without one
 */
public record EarlySettings(Path baseDir, @Nullable String artifactId, Map<String, String> properties) {
    private static final int MAX_DEPTH = 5;
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{([^}]+)}");

    /** As for a goal, the command line outranks the profiles of settings.xml, and those the pom, and that its parents. */
    public static EarlySettings of(MavenSession session, MavenServices services) {
        BuildState state = SessionState.of(session);
        EarlySettings read =
                state.findLocal(EarlySettings.class).orElseGet(() -> read(session, services.profiles, services.system));
        return state.local(EarlySettings.class, () -> read);
    }

    /** The folder that holds .mvn, or would. */
    public Path top(MavenSession session) {
        File top = session.getRequest().getMultiModuleProjectDirectory();
        return top != null && new File(top, ".mvn").isDirectory() ? top.toPath() : baseDir;
    }

    /** The build at the top of the project. */
    public Build build(MavenSession session, MavenServices services, BuildResources resources, Class<?> logger) {
        return new MavenBuild(session, services.decrypter)
                .around(baseDir, artifactId, resources, new LogReporter(LoggerFactory.getLogger(logger), session));
    }

    private static EarlySettings read(MavenSession session, ProfileSelector profiles, RepositorySystem system) {
        MavenExecutionRequest request = session.getRequest();
        File top = request.getMultiModuleProjectDirectory();
        File start = top != null && new File(top, "pom.xml").isFile() ? new File(top, "pom.xml") : request.getPom();
        File file = start == null || new File(start.getAbsoluteFile().getParentFile(), ".mvn").isDirectory()
                ? start
                : topmost(start.getAbsoluteFile());
        Path baseDir = file == null
                ? Path.of(request.getBaseDirectory())
                : file.getAbsoluteFile().getParentFile().toPath();
        Map<String, String> all = new HashMap<>();
        BiConsumer<Object, Object> put = (name, value) -> all.put(name.toString(), value.toString());
        DefaultProfileActivationContext context = new DefaultProfileActivationContext()
                .setActiveProfileIds(request.getActiveProfiles())
                .setInactiveProfileIds(request.getInactiveProfiles())
                .setSystemProperties(session.getSystemProperties())
                .setUserProperties(session.getUserProperties())
                .setProjectDirectory(baseDir.toFile());
        Function<List<Profile>, List<Profile>> active =
                some -> profiles.getActiveProfiles(some, context, problem -> {});
        List<Profile> ofSettings = active.apply(request.getProfiles());
        List<Model> lineage = Poms.lineage(file, active, new PublishedParents(session, system, ofSettings)::find);
        Model pom = lineage.get(0);
        lineage.forEach(one ->
                one.getProperties().forEach((name, value) -> all.putIfAbsent(name.toString(), value.toString())));
        ofSettings.forEach(profile -> profile.getProperties().forEach(put));
        session.getSystemProperties().forEach(put);
        session.getUserProperties().forEach(put);
        Parent parent = Objects.requireNonNullElseGet(pom.getParent(), Parent::new);
        all.put("basedir", baseDir.toString());
        all.put("project.basedir", baseDir.toString());
        all.put("project.artifactId", Objects.toString(pom.getArtifactId(), ""));
        all.put("project.groupId", Objects.toString(pom.getGroupId(), parent.getGroupId()));
        all.put("project.version", Objects.toString(pom.getVersion(), parent.getVersion()));
        all.values().removeIf(Objects::isNull);
        Map<String, String> ours = new HashMap<>(all);
        ours.keySet().removeIf(name -> !name.startsWith(Options.PREFIX));
        ours.replaceAll((name, value) -> resolve(value, all));
        Options skip = Options.of(ours).orFrom(MavenBuild.environment(), Set.of("skip"));
        if (!Boolean.parseBoolean(skip.text("skip"))) {
            MavenBuild.checkConfigFile(session);
        }
        return new EarlySettings(baseDir, pom.getArtifactId() == null ? null : resolve(pom.getArtifactId(), all), ours);
    }

    /** Without a .mvn folder, Maven does not know that a module's folder lies in a larger project. */
    private static File topmost(File pom) {
        Parent parent = Poms.read(pom).getParent();
        File folder = pom.toPath().normalize().toFile().getParentFile().getParentFile();
        File above = new File(folder, "pom.xml");
        return parent != null
                        && folder != null
                        && Objects.equals(
                                parent.getArtifactId(), Poms.read(above).getArtifactId())
                ? topmost(above)
                : pom;
    }

    private static String resolve(String text, Map<String, String> properties) {
        String resolved = text;
        for (int depth = 0; depth < MAX_DEPTH; depth++) {
            resolved = EXPRESSION
                    .matcher(resolved)
                    .replaceAll(
                            found -> Matcher.quoteReplacement(properties.getOrDefault(found.group(1), found.group())));
        }
        return resolved;
    }
}
