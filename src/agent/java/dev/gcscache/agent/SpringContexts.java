package dev.gcscache.agent;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Names the application contexts that Spring's tests share. */
final class SpringContexts {

    private final Map<Object, String> names = new ConcurrentHashMap<>();
    private final long start = System.nanoTime();

    /** The same in each JVM where the configuration's text tells it from others. That of a slice of Spring Boot does not. */
    String nameOf(Object configuration) {
        // The configuration may load classes, which the agent has to see.
        Probe.BUSY.set(false);
        try {
            String name = names.get(configuration);
            if (name == null) {
                String text =
                        configuration.toString().replaceAll("testClass = [^,]*|@\\p{XDigit}+|\\$\\$Lambda[^,\\]]*", "");
                name = "a Spring context\n"
                        + (text.contains("TypeExcludeFiltersContextCustomizer")
                                ? start + names.size()
                                : text.hashCode());
                names.put(configuration, name);
            }
            return name;
        } finally {
            Probe.BUSY.set(true);
        }
    }
}
