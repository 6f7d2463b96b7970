package dev.gcscache.maven.mojo;

import dev.gcscache.maven.FakeBuild;
import dev.gcscache.maven.extension.MojoContext;
import dev.gcscache.settings.Options;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.maven.api.plugin.testing.MojoExtension;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.codehaus.plexus.configuration.PlexusConfigurationException;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Maven's testing harness, for goals that are known only when the test runs. */
final class Harness extends MojoExtension {
    private ExtensionContext context;

    /** Every goal but the generated one. */
    static Stream<String> goals() throws IOException, PlexusConfigurationException {
        return FakeBuild.descriptor().getMojos().stream()
                .map(MojoDescriptor::getGoal)
                .filter(goal -> !goal.equals("help"));
    }

    @Override
    public void beforeEach(ExtensionContext test) throws Exception {
        super.beforeEach(test);
        context = test;
    }

    /** What the core gets from a goal with these elements in its configuration. */
    Options options(String goal, String elements) throws Exception {
        PluginDescriptor plugin = FakeBuild.descriptor();
        String[] coordinates = {plugin.getGroupId(), plugin.getArtifactId(), plugin.getVersion(), goal};
        Xpp3Dom configuration =
                Xpp3DomBuilder.build(new StringReader("<configuration>" + elements + "</configuration>"));
        MojoContext given = ((BaseMojo)
                        lookupMojo(context, coordinates, new Xpp3Dom(configuration), plugin, Path.of(getBasedir())))
                .context();
        // The harness fills the fields, but leaves the execution without a configuration.

        MojoExecution execution = new MojoExecution(plugin.getMojo(goal), configuration);
        return new MojoContext(given.session(), given.project(), execution, given.services()).options();
    }
}
