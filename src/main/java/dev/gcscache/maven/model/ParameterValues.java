package dev.gcscache.maven.model;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.settings.Options;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.model.Dependency;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluator;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** Takes one parameter of a {@link Configuration} apart into texts. */
final class ParameterValues {
    static final String DEFAULT = "default-value";

    /** These describe the run of Maven rather than the work. The key has the dependencies as a part of their own. */
    private static final Pattern NOT_THE_WORK = Pattern.compile(
            "\\$\\{((session(?!\\.(user|system|execution)Properties\\W+\\w)|settings|plugin|mojo|mojoExecution|repositorySystemSession)(\\..*)?|localRepository|reactorProjects|project\\.(\\w*[aA]rtifacts|(compile|runtime|test)Dependencies|artifactMap|\\w*Repositories))}");

    private static final Pattern CLASS_PATH = Pattern.compile("\\$\\{project\\.\\w*ClasspathElements}");

    private final ExpressionEvaluator evaluator;
    private final List<ParameterText> values = new ArrayList<>();

    private final boolean withClassPaths;
    private GoalHost.Kind kind = GoalHost.Kind.VALUE;

    private ParameterValues(ExpressionEvaluator evaluator, boolean withClassPaths) {
        this.evaluator = evaluator;
        this.withClassPaths = withClassPaths;
    }

    /** Class paths are right only when the goal's turn has come, since they depend on what Maven has resolved. */
    static GoalHost.Parameter of(@Nullable Xpp3Dom element, ExpressionEvaluator evaluator, boolean withClassPaths)
            throws ExpressionEvaluationException {
        ParameterValues parameter = new ParameterValues(evaluator, withClassPaths);
        if (element != null) {
            parameter.addElement("", element);
        }
        return new GoalHost.Parameter(parameter.kind, parameter.values);
    }

    static GoalHost.Parameter of(@Nullable Object value, ExpressionEvaluator evaluator) {
        ParameterValues parameter = new ParameterValues(evaluator, true);
        parameter.addValue("", value);
        return new GoalHost.Parameter(parameter.kind, parameter.values);
    }

    private void addElement(String way, Xpp3Dom element) throws ExpressionEvaluationException {
        Object value = evaluate(element.getValue());
        addValue(way, value == null && element.getChildCount() == 0 ? evaluate(element.getAttribute(DEFAULT)) : value);
        for (String name : new TreeSet<>(List.of(element.getAttributeNames()))) {
            // Maven gives each parameter its declared type as the implementation.
            if (!name.equals(DEFAULT)
                    && !name.startsWith("combine.")
                    && !(way.isEmpty() && name.equals("implementation") && element.getChildCount() == 0)) {
                addValue(way + "@" + name, evaluate(element.getAttribute(name)));
            }
        }
        for (Xpp3Dom child : element.getChildren()) {
            // An element may mean something by being there, as <classpath/> does.
            values.add(new ParameterText(way + "/" + child.getName(), ""));
            addElement(way + "/" + child.getName(), child);
        }
    }

    private @Nullable Object evaluate(@Nullable String expression) throws ExpressionEvaluationException {
        if (expression != null && CLASS_PATH.matcher(expression).matches()) {
            kind = GoalHost.Kind.PATH;
            return withClassPaths ? evaluator.evaluate(expression) : null;
        }
        return expression == null
                        || expression.isEmpty()
                        || NOT_THE_WORK.matcher(expression).matches()
                ? null
                : evaluator.evaluate(expression);
    }

    private void addValue(String way, @Nullable Object value) {
        if (value instanceof Collection<?> items) {
            items.forEach(item -> addValue(way, item));
        } else if (value instanceof Object[] items) {
            addValue(way, Arrays.asList(items));
        } else if (value instanceof Map<?, ?> map) {
            Map<String, Object> sorted = new TreeMap<>();
            map.forEach((key, item) -> sorted.put(String.valueOf(key), item));
            // The project's properties hold the caches' results, and this machine's way to the bucket.
            sorted.keySet().removeIf(key -> key.startsWith(Options.PREFIX));
            sorted.forEach((key, item) -> addValue(way + "/" + key, item));
        } else if (value instanceof Resource resource) {
            addValue(way, resource.getDirectory());
            addValue(way, ProjectModel.details(resource));
        } else if (value instanceof Dependency dependency) {
            addValue(way, dependency.getManagementKey() + ":" + dependency.getVersion() + ":" + dependency.getScope());
        } else if (value instanceof Artifact artifact) {
            addValue(way, artifact.getId());
        } else if (value instanceof CharSequence
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof File
                || value instanceof Path
                || value instanceof URI
                || value instanceof Enum<?>) {
            values.add(new ParameterText(way, value.toString()));
        } else if (value != null && !(value instanceof MavenProject)) {
            kind = GoalHost.Kind.OBJECT;
        }
    }
}
