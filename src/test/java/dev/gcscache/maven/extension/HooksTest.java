package dev.gcscache.maven.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gcscache.maven.FakeBuild;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.MavenProject;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both hooks bring the same to an interceptor. */
class HooksTest {
    private final FakeBuild build = new FakeBuild();
    private final List<String> heard = new ArrayList<>();
    private final MojoExecutionException failure = new MojoExecutionException("theirs");
    private final Interceptor interceptor = new Interceptor() {
        @Override
        public boolean covers(MavenProject project, MojoExecution execution) {
            return !execution.getGoal().equals("other");
        }

        @Override
        public void around(Invocation invocation) {
            heard.add("around " + invocation.execution().getGoal());
            invocation.proceed();
        }
    };

    @BeforeEach
    void recordWhatMavenRuns() throws Exception {
        build.module("shop", FakeBuild.ours(""));
        build.services().plugins = (BuildPluginManager) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {BuildPluginManager.class}, (self, method, arguments) -> {
                    if (!method.getName().equals("executeMojo")) {
                        return FakeBuild.descriptor();
                    }
                    String goal = ((MojoExecution) arguments[1]).getGoal();
                    heard.add("ran " + goal);
                    if (goal.equals("broken")) {
                        throw failure;
                    }
                    return null;
                });
    }

    /** As Maven does with either hook in place. */
    private void run(String goal, boolean decorated) throws Exception {
        MavenSession session = build.session();
        MojoExecution execution = FakeBuild.goal("maven-exec-plugin", goal, "compile", null);
        if (decorated) {
            PluginManagerDecorator decorator = new PluginManagerDecorator();
            decorator.managers = List.of(decorator, build.services().plugins);
            decorator.executeMojo(session, execution);
            return;
        }
        session.getRequest().getExecutionListener().mojoStarted((ExecutionEvent) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ExecutionEvent.class},
                (self, method, arguments) ->
                        method.getName().equals("getProject") ? session.getCurrentProject() : execution));
        if (execution.getGoal().equals("cached-fs")) {
            DescriptorSwap.resume(execution, session, build.services())
                    .orElseThrow()
                    .passTo(interceptor);
        } else {
            build.services().plugins.executeMojo(session, execution);
        }
    }

    @Test
    void underTheConcurrentBuilderAGoalWaitsForTheCachedOneOfItsModule() throws Exception {
        build.session().getRequest().setBuilderId("concurrent");
        Thread beside = new Thread(new FutureTask<>(() -> {
            run("other", true);
            return true;
        }));
        PluginManagerDecorator.add(
                new Interceptor() {
                    @Override
                    public boolean covers(MavenProject project, MojoExecution execution) {
                        return interceptor.covers(project, execution);
                    }

                    @Override
                    public void around(Invocation invocation) {
                        beside.start();
                        while (beside.isAlive() && beside.getState() != Thread.State.BLOCKED) {
                            Thread.onSpinWait();
                        }
                        invocation.proceed();
                    }
                },
                build.session());

        run("exec", true);
        beside.join();

        assertThat(heard).containsExactly("ran exec", "ran other");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCoveredExecutionKeepsItsIdentityAndItsFailure(boolean decorated) throws Exception {
        if (decorated) {
            PluginManagerDecorator.add(interceptor, build.session());
        } else {
            Hooks.install(interceptor, build.session(), build.services());
        }

        run("other", decorated);
        run("exec", decorated);
        assertThatThrownBy(() -> run("broken", decorated)).isSameAs(failure);

        assertThat(heard).containsExactly("ran other", "around exec", "ran exec", "around broken", "ran broken");
    }
}
