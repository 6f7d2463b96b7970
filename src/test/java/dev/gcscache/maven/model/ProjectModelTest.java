package dev.gcscache.maven.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.inputs.ProjectState;
import dev.gcscache.maven.FakeBuild;
import java.util.List;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.junit.jupiter.api.Test;

class ProjectModelTest {
    @Test
    void whatAnExecutionAddedIsAddedAgainElsewhere() throws Exception {
        FakeBuild build = new FakeBuild();
        MavenProject made = build.module("shop", "");
        made.addCompileSourceRoot("gen");
        made.addTestCompileSourceRoot("gen-tests");
        Resource resource = new Resource();
        resource.setDirectory("web");
        resource.setTargetPath("static");
        resource.setFiltering(true);
        resource.setIncludes(List.of("*.js", "*.css"));
        made.addResource(resource);
        made.getProperties().setProperty("title", "Shop");
        ProjectState state = new ProjectModel(build.session(), made, null).state();

        ProjectModel replayed = new ProjectModel(build.session(), build.module("shop", ""), null);
        state.additions().forEach(replayed::apply);

        assertThat(state.additions()).hasSize(4);
        assertThat(replayed.state()).isEqualTo(state);
    }
}
