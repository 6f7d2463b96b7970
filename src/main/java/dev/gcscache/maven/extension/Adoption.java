package dev.gcscache.maven.extension;

import dev.gcscache.admin.MavenFiles;
import dev.gcscache.goals.GoalCache;
import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.goals.rules.Rule;
import dev.gcscache.goals.rules.Rules;
import dev.gcscache.machine.LocalPaths;
import dev.gcscache.machine.Reporter;
import dev.gcscache.maven.model.MavenServices;
import dev.gcscache.report.Allowance;
import dev.gcscache.report.Obstacle;
import dev.gcscache.session.Build;
import dev.gcscache.settings.Options;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Format;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Resource;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** The goal {@code init}: sets the project up, and says what the cache will do with {@code mvn verify}. */
public record Adoption(MavenSession session, MavenServices services, Build build) {
    private static final Pattern STAMP =
            Pattern.compile("(?i)(\\$\\{|@)[\\w.-]*(timestamp|build[.-]?(time|date|number))[\\w.-]*[}@]");

    /** {@code version} is the plugin's own. */
    public void init(String version) {
        Reporter log = build.reporter();
        if (session.getTopLevelProject() == null || session.getTopLevelProject().getFile() == null) {
            throw new ConfigException("There is no pom here. Run init in the top folder of your project.");
        }
        Path top = EarlySettings.of(session, services).top(session);
        MavenFiles files = new MavenFiles(top, log);
        String bucketUrl = Text.stripToNull(session.getUserProperties().getProperty(Options.PREFIX + "bucketUrl"));
        files.setUp(version, bucketUrl);
        forecast(Rules.read(top));
        warn(files);
        log.info(
                bucketUrl == null
                        ? "Next, run mvn verify twice. The results stay on this machine. To share them with CI, run init again with -Dgcs-cache.bucketUrl=gs://your-bucket."
                        : "Next, commit .mvn, let your CI machines download this plugin and "
                                + (bucketUrl.startsWith("gs:") ? "sign in to the bucket" : "reach that folder")
                                + ", and check that there with mvn gcs-cache:doctor. Only CI writes to it.");
    }

    private void forecast(Rules rules) {

        SortedMap<String, SortedSet<String>> goals = new TreeMap<>();
        Set<String> offers = new TreeSet<>();
        for (MavenProject project : session.getProjects()) {
            MavenSession there = session.clone();
            there.setCurrentProject(project);
            try {
                new Plans(session, services)
                        .of(project, List.of("verify"))
                        .forEach(goal -> goals.computeIfAbsent(
                                        obstacle(rules, new Invocation(there, project, goal, services.plugins), offers),
                                        reason -> new TreeSet<>())
                                .add(MavenGoal.nameOf(goal)));
            } catch (CacheException e) {
                build.reporter().warn(String.valueOf(e.getMessage()));
            }
        }
        goals.forEach((reason, names) -> build.reporter()
                .info(
                        reason.isEmpty()
                                ? "These goals will be cached: " + String.join(", ", names) + "."
                                : names.size() == 1
                                        ? names.first() + " will run, because " + reason + "."
                                        : "Each of " + String.join(", ", names) + " will run, because " + reason
                                                + "."));
        if (!offers.isEmpty()) {
            build.reporter()
                    .info("If a goal without a rule is slow and only makes files, its line below is all that "
                            + Rules.FILE + " needs.");
            offers.forEach(build.reporter()::info);
        }
    }

    /** Empty if none can be seen before the build. A goal without a rule adds one to the offers. */
    private String obstacle(Rules rules, Invocation invocation, Set<String> offers) {
        MojoExecution goal = invocation.execution();
        Rule rule = rules.find(
                        goal.getGroupId() + ":" + goal.getArtifactId(),
                        goal.getGoal(),
                        String.valueOf(goal.getExecutionId()))
                .orElse(null);
        if (rule == null) {
            if (Rules.mayHaveOne(goal.getArtifactId(), goal.getGoal())) {
                offers.add(Allowance.ofGoal(goal.getPlugin().getKey(), goal.getGoal())
                        .json());
            }
            return Rules.whyNone(goal.getArtifactId(), goal.getGoal());
        }
        MavenProject project = invocation.project();
        return Obstacle.words(GoalCache.forecast(new RuleItems(
                rule,
                new MavenGoal(invocation, services),
                build.in(project.getBasedir().toPath(), project.getArtifactId()))));
    }

    private void warn(MavenFiles files) {
        Reporter log = build.reporter();
        List<String> unencoded = session.getProjects().stream()
                .filter(project -> !project.getPackaging().equals("pom")
                        && project.getProperties().getProperty("project.build.sourceEncoding") == null)
                .map(MavenProject::getArtifactId)
                .toList();
        if (!unencoded.isEmpty()) {
            log.warn(
                    "No source encoding is set for " + Format.some(unencoded)
                            + ", so machines with other locales will not share results. Set the property project.build.sourceEncoding to UTF-8.");
        }
        if (files.namesExtension("maven-build-cache-extension")) {
            log.warn(
                    "Apache's build cache extension is in .mvn/extensions.xml too. It skips whole modules before this plugin sees their goals, by a key without properties or the JDK. Keep one of the two.");
        }
        session.getProjects()
                .forEach(
                        project -> stamped(project)
                                .forEach(
                                        file -> log.warn(
                                                LocalPaths.relative(files.top(), file)
                                                        + " gets a time stamp or a build number, so whatever compiles or reads it will miss in every build. Put that into the jar's manifest instead.")));
    }

    private static List<Path> stamped(MavenProject project) {
        Path module = project.getBasedir().toPath();
        Stream<String> filtered = Stream.concat(project.getResources().stream(), project.getTestResources().stream())
                .filter(Resource::isFiltering)
                .map(Resource::getDirectory);
        List<Path> found = new ArrayList<>();
        for (String folder : Stream.concat(Stream.of("src/main/java-templates", "src/test/java-templates"), filtered)
                .distinct()
                .toList()) {
            try (Stream<Path> files = Files.walk(module.resolve(folder))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    if (Files.size(file) < 1 << 20
                            && STAMP.matcher(Text.decode(Files.readAllBytes(file)))
                                    .find()) {
                        found.add(file);
                    }
                }
            } catch (IOException | UncheckedIOException absent) {
                // Most modules have no such folder.
            }
        }
        return found;
    }
}
