package dev.gcscache.maven.model;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.maven.execution.AbstractExecutionListener;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.ExecutionListener;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.jspecify.annotations.Nullable;

/** Hears the build's events beside Maven's own listener. Unlike an extension's hooks, this is open to a plain goal too. */
public record Listeners(ExecutionListener next, String name, boolean first, Consumer<ExecutionEvent> action)
        implements InvocationHandler {

    /** {@code name} is that of a method of the listener. */
    public static void before(String name, MavenSession session, Consumer<ExecutionEvent> action) {
        add(name, session, true, action);
    }

    public static void after(String name, MavenSession session, Consumer<ExecutionEvent> action) {
        add(name, session, false, action);
    }

    /** A proxy passes on the events that a later Maven adds, too. */
    private static void add(String name, MavenSession session, boolean first, Consumer<ExecutionEvent> action) {
        MavenExecutionRequest request = session.getRequest();
        synchronized (request) {
            ExecutionListener next =
                    Objects.requireNonNullElseGet(request.getExecutionListener(), AbstractExecutionListener::new);
            request.setExecutionListener((ExecutionListener) Proxy.newProxyInstance(
                    ExecutionListener.class.getClassLoader(),
                    new Class<?>[] {ExecutionListener.class},
                    new Listeners(next, name, first, action)));
        }
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        boolean heard = method.getName().equals(name);
        if (heard && first) {
            action.accept((ExecutionEvent) arguments[0]);
        }
        try {
            Object result = method.invoke(next, arguments);
            if (heard && !first) {
                action.accept((ExecutionEvent) arguments[0]);
            }
            return result;
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }
}
