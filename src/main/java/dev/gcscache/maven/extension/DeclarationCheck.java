package dev.gcscache.maven.extension;

import dev.gcscache.maven.model.PluginCatalog;
import dev.gcscache.maven.model.ProjectModel;
import dev.gcscache.maven.model.ThisPlugin;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.model.BuildBase;
import org.apache.maven.model.Model;
import org.apache.maven.model.Plugin;
import org.apache.maven.project.MavenProject;

/** Finds the mistakes in a build's declarations before the build starts. */
record DeclarationCheck(List<Declaration> all, PluginCatalog catalog, Consumer<String> warnings) {
    /** Checks one module's declarations. Returns, by each covered execution, the id of the execution that caches it. */
    Map<String, String> check(MavenProject project) {
        Map<String, String> owners = new HashMap<>();
        for (Declaration declaration :
                all.stream().filter(one -> one.project().equals(project)).toList()) {
            String id = declaration.execution().getId();
            for (Declaration.Covered covered : declaration.covered(catalog)) {
                String other = owners.put(covered.key(), id);
                if (other != null) {
                    throw new ConfigException(covered + " is in the cacheableExecutions of both " + other + " and " + id
                            + ". Keep it in one.");
                }
            }
            declaration.names().stream()
                    .filter(name -> declaration.covered(name, catalog).isEmpty())
                    .forEach(name -> unmatched(name, declaration));
        }
        return owners;
    }

    private void unmatched(ExecutionName name, Declaration declaration) {
        MavenProject project = declaration.project();
        List<Declaration> heirs =
                all.stream().filter(heir -> descends(heir.project(), project)).toList();
        if (isInherited(declaration)
                || liesDormant(name, project)
                || heirs.stream()
                        .anyMatch(heir -> liesDormant(name, heir.project())
                                || !heir.covered(name, catalog).isEmpty())) {
            return;
        }
        String problem = "cacheableExecutions " + Text.quote(name.toString()) + " of the execution "
                + declaration.execution().getId() + " matches no execution. "
                + (heirs.isEmpty() ? "This module has: " : "This module and its heirs have: ")
                + Stream.concat(Stream.of(declaration), heirs.stream())
                        .flatMap(Declaration::executions)
                        .map(Declaration.Covered::toString)
                        .distinct()
                        .sorted(Comparator.comparing(one -> one.contains("@default-")))
                        .collect(Collectors.joining(", "))
                + ".";
        boolean parentOnItsOwn = project.getPackaging().equals("pom")
                && project.getBuildPlugins().stream().noneMatch(name::means)
                && heirs.isEmpty();
        if (!parentOnItsOwn) {
            throw new ConfigException(problem + " Correct the name.");
        } else if (project.getModules().isEmpty()) {
            warnings.accept(problem + " Correct the name, unless it is meant for projects that inherit from this one.");
        }
    }

    private static boolean descends(MavenProject heir, MavenProject ancestor) {
        return ProjectModel.lineage(heir).skip(1).anyMatch(ancestor::equals);
    }

    private static boolean isInherited(Declaration declaration) {
        return written(declaration.project())
                .filter(plugin -> plugin.getKey().equals(ThisPlugin.KEY))
                .flatMap(plugin -> plugin.getExecutions().stream())
                .noneMatch(execution ->
                        execution.getId().equals(declaration.execution().getId()));
    }

    /** Whether a pom has such an execution in a profile that is not active, or for its heirs to use. */
    private static boolean liesDormant(ExecutionName name, MavenProject project) {
        return ProjectModel.lineage(project)
                .flatMap(DeclarationCheck::written)
                .filter(name::means)
                .flatMap(plugin -> plugin.getExecutions().stream())
                .anyMatch(name::means);
    }

    /** Every plugin in the project's own pom, active or not. */
    private static Stream<Plugin> written(MavenProject project) {
        Model pom = project.getOriginalModel();
        return pom == null
                ? Stream.empty()
                : Stream.concat(
                                Stream.<BuildBase>ofNullable(pom.getBuild()),
                                pom.getProfiles().stream().flatMap(profile -> Stream.ofNullable(profile.getBuild())))
                        .flatMap(build -> Stream.concat(
                                build.getPlugins().stream(),
                                Stream.ofNullable(build.getPluginManagement())
                                        .flatMap(managed -> managed.getPlugins().stream())));
    }
}
