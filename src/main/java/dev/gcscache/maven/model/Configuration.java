package dev.gcscache.maven.model;

import dev.gcscache.goals.inputs.GoalHost;
import dev.gcscache.inputs.ParameterText;
import dev.gcscache.settings.Options;
import dev.gcscache.text.CacheException;
import dev.gcscache.text.ConfigException;
import dev.gcscache.text.Text;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.PluginParameterExpressionEvaluator;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluator;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/** The one reader of a goal's configuration, whether the goal is this plugin's or another's. It evaluates as Maven does. */
public final class Configuration {
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{[^}]*}");

    private final Xpp3Dom elements;
    private final ExpressionEvaluator evaluator;

    private Configuration(@Nullable Object elements, ExpressionEvaluator evaluator) {
        this.elements = elements instanceof Xpp3Dom dom ? dom : new Xpp3Dom("configuration");
        this.evaluator = evaluator;
    }

    /** What Maven gives the goal in the session's current project. */
    public static Configuration of(MojoExecution goal, MavenSession session) {
        return new Configuration(goal.getConfiguration(), new PluginParameterExpressionEvaluator(session, goal));
    }

    /** What a pom has for an execution of this plugin, or for the plugin if there is no such execution. It needs no download. */
    public static Configuration inPom(MavenProject project, String executionId, MavenSession session) {
        Plugin plugin = project.getPlugin(ThisPlugin.KEY);
        PluginExecution execution =
                plugin == null ? null : plugin.getExecutionsAsMap().get(executionId);
        return inPom(project, execution != null ? execution : plugin, session);
    }

    /** What a pom has for any plugin or execution, without the goal's defaults. */
    static Configuration inPom(MavenProject project, @Nullable ConfigurationContainer owner, MavenSession session) {
        MavenSession there = session.clone();
        there.setCurrentProject(project);
        return new Configuration(
                owner == null ? null : owner.getConfiguration(),
                new PluginParameterExpressionEvaluator(there, new MojoExecution(new MojoDescriptor())));
    }

    /** The names of the elements. */
    public List<String> names() {
        return Stream.of(elements.getChildren()).map(Xpp3Dom::getName).toList();
    }

    /** Some of this plugin's parameters, each from its element, else from its property, else from its variable. */
    public Options options(Collection<String> names) {
        Options options = new Options();
        for (String name : names) {
            Xpp3Dom element = element(name);
            Object value = evaluate(element.getValue());
            if (value == null) {
                options.setAll(
                        name,
                        Stream.of(element.getChildren())
                                .map(item -> text(item.getValue()))
                                .toList());
            } else if (value instanceof Collection<?> items) {
                options.setAll(name, items.stream().map(String::valueOf).toList());
            } else {
                options.setText(name, value.toString());
            }
        }
        return options.orFrom(MavenBuild.environment(), names);
    }

    /** An expression in a parameter of this plugin that nothing defines. Alone, Maven takes one for "not set". */
    public Optional<String> undefinedIn(String name) {
        Xpp3Dom element = element(name);
        return Stream.concat(Stream.of(element), Stream.of(element.getChildren()))
                .map(Xpp3Dom::getValue)
                .filter(Objects::nonNull)
                .map(written ->
                        Objects.requireNonNullElse(text(written), written.equals(property(name)) ? "" : written))
                .flatMap(value -> expressionIn(value).stream())
                .findFirst();
    }

    public static Optional<String> expressionIn(String text) {
        return EXPRESSION.matcher(text).results().map(MatchResult::group).findFirst();
    }

    /** The texts in some parameters of any goal. */
    public Map<String, List<ParameterText>> values(Collection<String> names) {
        Map<String, List<ParameterText>> all = new TreeMap<>();
        for (String name : names) {
            try {
                all.put(
                        name,
                        ParameterValues.of(elements.getChild(name), evaluator, false)
                                .values());
            } catch (ExpressionEvaluationException e) {
                throw new CacheException("Cannot evaluate the parameter " + name + ". Check each ${...} in it.", e);
            }
        }
        return all;
    }

    /** A parameter of the goal whose turn has come. */
    public GoalHost.Parameter parameter(String name) {
        try {
            return ParameterValues.of(elements.getChild(name), evaluator, true);
        } catch (ExpressionEvaluationException e) {
            return new GoalHost.Parameter(GoalHost.Kind.OBJECT, List.of());
        }
    }

    /** The texts that an expression gives that goal. */
    public List<String> texts(String expression) {
        return ParameterValues.of(evaluate(expression), evaluator).texts();
    }

    public @Nullable String text(@Nullable String expression) {
        return Objects.toString(evaluate(expression), null);
    }

    private Xpp3Dom element(String name) {
        Xpp3Dom element = elements.getChild(name);
        if (element != null && (element.getChildCount() > 0 || Text.stripToNull(element.getValue()) != null)) {
            return element;
        }
        Xpp3Dom fallback = new Xpp3Dom(name);
        fallback.setValue(property(name));
        return fallback;
    }

    private static String property(String name) {
        return "${" + Options.PREFIX + name + "}";
    }

    private @Nullable Object evaluate(@Nullable String expression) {
        try {
            return expression == null || expression.isEmpty() ? null : evaluator.evaluate(expression);
        } catch (ExpressionEvaluationException e) {
            throw new ConfigException(
                    "An expression in the plugin's configuration cannot be evaluated. Check each ${...} there.", e);
        }
    }
}
