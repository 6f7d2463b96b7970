package dev.gcscache.maven.extension;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.maven.execution.MojoExecutionEvent;
import org.apache.maven.execution.MojoExecutionListener;
import org.apache.maven.plugin.logging.Log;

/** Notes the warnings that a goal writes to its log. Maven calls this just before it runs any goal. */
public final class WarningListener implements MojoExecutionListener {
    private static final ThreadLocal<List<String>> NOTED = new ThreadLocal<>();

    /** Runs a goal in this thread, and returns its warnings. */
    static List<String> during(Runnable goal) {
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        NOTED.set(warnings);
        try {
            goal.run();
            return List.copyOf(warnings);
        } finally {
            NOTED.remove();
        }
    }

    @Override
    public void beforeMojoExecution(MojoExecutionEvent event) {
        List<String> warnings = NOTED.get();
        if (warnings != null) {
            Log log = event.getMojo().getLog();
            event.getMojo().setLog((Log) Proxy.newProxyInstance(
                    Log.class.getClassLoader(), new Class<?>[] {Log.class}, (proxy, method, arguments) -> {
                        if (method.getName().matches("warn|error") && arguments[0] instanceof CharSequence text) {
                            warnings.add(text.toString());
                        }
                        return method.invoke(log, arguments);
                    }));
        }
    }

    @Override
    public void afterMojoExecutionSuccess(MojoExecutionEvent event) {}

    @Override
    public void afterExecutionFailure(MojoExecutionEvent event) {}
}
