package demo;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;

/** Hides Testcontainers' list of other places to look for Docker, so that it tries nothing but DOCKER_HOST. */
public final class OnlyDockerHost extends ClassLoader {
    public static void install() {
        Thread.currentThread().setContextClassLoader(new OnlyDockerHost());
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        return name.endsWith("DockerClientProviderStrategy")
                ? Collections.emptyEnumeration()
                : super.getResources(name);
    }
}
