package dev.gcscache.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gcscache.maven.model.MavenServices;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.maven.execution.DefaultMavenExecutionRequest;
import org.apache.maven.execution.DefaultMavenExecutionResult;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.DefaultLifecycles;
import org.apache.maven.lifecycle.Lifecycle;
import org.apache.maven.model.Model;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugin.descriptor.PluginDescriptorBuilder;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfigurationException;
import org.codehaus.plexus.logging.console.ConsoleLogger;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.internal.impl.SimpleLocalRepositoryManagerFactory;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.NoLocalRepositoryManagerException;

/** A session with projects that are read from text. It has no remote repository, and no plugin but this one. */
public final class FakeBuild {
    private final MavenSession session;
    private final DefaultRepositorySystemSession repositories = new DefaultRepositorySystemSession();
    private final MavenServices services = new MavenServices();
    private final List<MavenProject> projects = new ArrayList<>();

    @SuppressWarnings("deprecation") // Maven has no other way to make a session.
    public FakeBuild(String... goals) {
        session = new MavenSession(
                null,
                repositories,
                new DefaultMavenExecutionRequest().setGoals(List.of(goals)),
                new DefaultMavenExecutionResult());
        Map<String, Lifecycle> lifecycles = new HashMap<>();
        Map.of(
                        "default",
                        List.of("validate", "initialize", "compile", "package"),
                        "clean",
                        List.of("clean"),
                        "site",
                        List.of("site"))
                .forEach((id, phases) -> lifecycles.put(id, new Lifecycle(id, phases, Map.of())));
        services.lifecycles = new DefaultLifecycles(lifecycles, new ConsoleLogger());
        services.plugins = (BuildPluginManager) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {BuildPluginManager.class},
                (self, method, arguments) -> descriptor());
    }

    public static PluginDescriptor descriptor() throws IOException, PlexusConfigurationException {
        try (Reader in =
                new InputStreamReader(FakeBuild.class.getResourceAsStream("/META-INF/maven/plugin.xml"), UTF_8)) {
            PluginDescriptor descriptor = new PluginDescriptorBuilder().build(in);
            descriptor.setPlugin(new Plugin());
            return descriptor;
        }
    }

    /** This plugin's element, around its executions or configuration. */
    public static String ours(String content) {
        return "<plugin><groupId>dev.gcscache</groupId><artifactId>gcs-cache-maven-plugin</artifactId><version>1</version>"
                + content + "</plugin>";
    }

    public static String execution(String id, String goal, String configuration) {
        return "<execution><id>%s</id><goals><goal>%s</goal></goals><configuration>%s</configuration></execution>"
                .formatted(id, goal, configuration);
    }

    /** Adds a module with these plugins, and makes it the current one. */
    public MavenProject module(String name, String plugins) throws IOException, XmlPullParserException {
        Model model = new MavenXpp3Reader()
                .read(new StringReader(
                        "<project><groupId>g</groupId><artifactId>%s</artifactId><version>1</version><build><plugins>%s</plugins></build></project>"
                                .formatted(name, plugins)));
        MavenProject project = new MavenProject(model);
        project.setOriginalModel(model.clone());
        project.setFile(new File(name, "pom.xml").getAbsoluteFile());
        project.setExecutionRoot(projects.isEmpty());
        project.getBuild().setOutputDirectory("target/classes");
        project.getBuild().setTestOutputDirectory("target/test-classes");
        projects.add(project);
        session.setProjects(projects);
        session.setAllProjects(projects);
        session.setCurrentProject(project);
        return project;
    }

    public FakeBuild typing(String property, String value) {
        session.getUserProperties().setProperty(property, value);
        return this;
    }

    public FakeBuild withRepository(Path folder) throws NoLocalRepositoryManagerException {
        repositories.setLocalRepositoryManager(new SimpleLocalRepositoryManagerFactory()
                .newInstance(repositories, new LocalRepository(folder.toFile())));
        return this;
    }

    public MavenSession session() {
        return session;
    }

    public MavenServices services() {
        return services;
    }

    /** A goal of another plugin, with the class path that it asks for. */
    public static MojoExecution goal(String artifactId, String goal, String phase, String classPath) {
        Plugin plugin = new Plugin();
        plugin.setArtifactId(artifactId);
        PluginDescriptor descriptor = new PluginDescriptor();
        descriptor.setArtifactId(artifactId);
        descriptor.setPlugin(plugin);
        MojoDescriptor mojo = new MojoDescriptor();
        mojo.setPluginDescriptor(descriptor);
        mojo.setGoal(goal);
        mojo.setDependencyResolutionRequired(classPath);
        MojoExecution execution = new MojoExecution(mojo, "default");
        execution.setLifecyclePhase(phase);
        return execution;
    }
}
