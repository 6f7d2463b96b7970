package dev.gcscache.maven.model;

import javax.inject.Inject;
import org.apache.maven.execution.scope.internal.MojoExecutionScope;
import org.apache.maven.lifecycle.DefaultLifecycles;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.model.profile.ProfileSelector;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.project.MavenProjectHelper;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.RepositorySystem;

/** The components of Maven that the plugin uses. Maven fills them in wherever this is injected. */
public class MavenServices {
    @Inject
    public BuildPluginManager plugins;

    @Inject
    public DefaultLifecycles lifecycles;

    @Inject
    public SettingsDecrypter decrypter;

    @Inject
    public MavenProjectHelper helper;

    @Inject
    public ProjectDependenciesResolver resolver;

    @Inject
    public ProfileSelector profiles;

    @Inject
    public RepositorySystem system;

    @Inject
    public ToolchainManager toolchains;

    @Inject
    public LifecycleExecutor executor;

    @Inject
    public MojoExecutionScope scope;
}
