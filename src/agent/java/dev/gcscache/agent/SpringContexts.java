package dev.gcscache.agent;

import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Names the application contexts that Spring's tests share. */
final class SpringContexts {

    private final Map<Object, String> names = new ConcurrentHashMap<>();

    /** Equal configurations have the same name in each JVM. Others rarely do, and their classes then run together in vain. */
    String nameOf(Object configuration) throws ReflectiveOperationException {
        // The configuration may load classes, which the agent has to see.
        Probe.BUSY.set(false);
        try {
            String name = names.get(configuration);
            if (name == null) {
                name = "a Spring context\n" + wordsOf(configuration).hashCode();
                names.put(configuration, name);
            }
            return name;
        } finally {
            Probe.BUSY.set(true);
        }
    }

    /** Its text lists sets in any order, and does not tell which controllers a slice of Spring Boot has. */
    private static Set<String> wordsOf(Object configuration) throws ReflectiveOperationException {
        StringBuilder text = new StringBuilder(
                configuration.toString().replaceAll("testClass = [^,]*|@\\p{XDigit}+|\\$\\$Lambda[^,\\]]*", ""));
        Class<?> test =
                (Class<?>) configuration.getClass().getMethod("getTestClass").invoke(configuration);
        for (Annotation slice : test.getAnnotations()) {
            if (slice.annotationType().getName().matches("org\\.springframework\\.boot\\..*autoconfigure.*Test")) {
                text.append(' ').append(slice.toString().replaceAll("\\w+=", ""));
            }
        }
        return new HashSet<>(Arrays.asList(text.toString().split("[\\s,\\[\\]{}()]+", -1)));
    }
}
