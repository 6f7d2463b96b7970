package dev.gcscache.maven.mojo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.maven.FakeBuild;
import dev.gcscache.settings.Options;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.apache.maven.plugin.descriptor.MojoDescriptor;
import org.apache.maven.plugin.descriptor.Parameter;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DescriptorTest {
    private static final Map<String, String> PHASES = Map.of(
            "auth",
            "validate",
            "cached-fs",
            "initialize",
            "load-fs",
            "initialize",
            "fs-exists",
            "initialize",
            "store-fs",
            "package");

    @Test
    void everyGoalRunsAnywhereAndHasItsDefaultPhase() throws Exception {
        assertThat(FakeBuild.descriptor().getGoalPrefix()).isEqualTo("gcs-cache");
        List<MojoDescriptor> goals = FakeBuild.descriptor().getMojos();

        assertThat(goals)
                .extracting(MojoDescriptor::getGoal)
                .containsAll(PHASES.keySet())
                .contains("help");
        assertThat(goals).allSatisfy(goal -> {
            assertThat(goal.isThreadSafe()).as("thread-safe").isTrue();
            assertThat(goal.isProjectRequired()).as("needs a project").isFalse();
            assertThat(goal.isOnlineRequired()).as("needs the network").isFalse();
            assertThat(goal.getPhase()).isEqualTo(PHASES.get(goal.getGoal()));
            assertThat(goal.getDescription()).isNotBlank();
        });
    }

    @Test
    void anIdeIgnoresEveryGoal() throws Exception {
        Xpp3Dom mapping;
        try (InputStream in = BaseMojo.class.getResourceAsStream("/META-INF/m2e/lifecycle-mapping-metadata.xml")) {
            mapping = Xpp3DomBuilder.build(in, "UTF-8")
                    .getChild("pluginExecutions")
                    .getChild("pluginExecution");
        }

        assertThat(mapping.getChild("action").getChildren())
                .extracting(Xpp3Dom::getName)
                .containsExactly("ignore");
        assertThat(mapping.getChild("pluginExecutionFilter").getChild("goals").getChildren())
                .extracting(Xpp3Dom::getValue)
                .containsAll(FakeBuild.descriptor().getMojos().stream()
                        .map(MojoDescriptor::getGoal)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.maven.mojo.Harness#goals")
    void everyParameterHasItsPropertyAndADescription(String name) throws Exception {
        MojoDescriptor goal = FakeBuild.descriptor().getMojo(name);

        assertThat(goal.getParameters())
                .filteredOn(Parameter::isEditable)
                .isNotEmpty()
                .allSatisfy(parameter -> {
                    assertThat(goal.getMojoConfiguration()
                                    .getChild(parameter.getName())
                                    .getValue(null))
                            .isEqualTo("${gcs-cache." + parameter.getName() + "}");
                    assertThat(parameter.getDescription())
                            .as(parameter.getName())
                            .isNotBlank();
                });
    }

    @ParameterizedTest
    @MethodSource("dev.gcscache.maven.mojo.Harness#goals")
    void theCoreKnowsWhichParametersAreLists(String name) throws Exception {
        assertThat(FakeBuild.descriptor().getMojo(name).getParameters())
                .allSatisfy(parameter -> assertThat(Options.LISTS.contains(parameter.getName()))
                        .as(parameter.getName())
                        .isEqualTo(parameter.getType().endsWith("List")));
    }
}
