package dev.gcscache.maven.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.inputs.ModuleLayout;
import dev.gcscache.maven.FakeBuild;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.descriptor.Parameter;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** People may have files in a root that the project gets only after the look-up. */
class ModuleLayoutsTest {
    private static final Path MODULE = Path.of("shop").toAbsolutePath();

    private final FakeBuild build = new FakeBuild();

    private List<String> roots(String plugins, MojoExecution... work) throws Exception {
        MavenProject project = build.module("shop", plugins);
        project.getBuild().setDirectory("target");
        project.getProperties().setProperty("made", "gen");
        ModuleLayout layout = new ModuleLayouts(build.session())
                .beforeWork(project, MODULE, FakeBuild.goal("first", "run", "initialize", ""), List.of(work));
        return layout.roots().stream()
                .filter(root -> !root.equals(MODULE))
                .map(root -> MODULE.relativize(root).toString())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gen   | <sources><source>${made}</source><source>target/gen</source></sources>
            a b   | <sources>a, b</sources>
            web   | <resources><resource><directory>web</directory><includes><include>x</include></includes></resource></resources>
            """)
    void buildHelperWillAddWhatThePomSays(String expected, String configuration) throws Exception {
        assertThat(roots(
                        "<plugin><groupId>org.codehaus.mojo</groupId><artifactId>build-helper-maven-plugin</artifactId>"
                                + "<executions>" + FakeBuild.execution("add", "add-source", configuration)
                                + "</executions></plugin>"))
                .containsExactly(expected.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "generate-sources, gen, true",
        "generate-test-sources, gen, true",
        "generate-sources, target/gen, false",
        "package, dist, false"
    })
    void aGeneratorOfSourcesWillAddItsOutput(String phase, String output, boolean isRoot) throws Exception {
        MojoExecution generator = FakeBuild.goal("generator", "run", phase, "");
        Parameter parameter = new Parameter();
        parameter.setName("outputDirectory");
        generator.getMojoDescriptor().addParameter(parameter);
        generator.setConfiguration(Xpp3DomBuilder.build(
                new StringReader("<configuration><outputDirectory>" + output + "</outputDirectory></configuration>")));

        assertThat(roots("", generator)).isEqualTo(isRoot ? List.of(output) : List.of());
    }
}
