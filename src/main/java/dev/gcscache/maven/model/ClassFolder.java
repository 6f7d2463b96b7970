package dev.gcscache.maven.model;

import dev.gcscache.declared.Step;
import java.nio.file.Path;
import org.apache.maven.project.MavenProject;

/** The two folders of classes that a module has. */
public enum ClassFolder {
    MAIN(Step.ImplicitInputs.CLASSES, "process-resources", "compile"),
    TEST(Step.ImplicitInputs.TEST_CLASSES, "process-test-resources", "test-compile");

    public final String part;
    public final String firstWritten;
    public final String compiled;

    ClassFolder(String part, String firstWritten, String compiled) {
        this.part = part;
        this.firstWritten = firstWritten;
        this.compiled = compiled;
    }

    public Path in(MavenProject project) {
        String folder = this == MAIN
                ? project.getBuild().getOutputDirectory()
                : project.getBuild().getTestOutputDirectory();
        return project.getBasedir().toPath().resolve(folder).normalize();
    }
}
