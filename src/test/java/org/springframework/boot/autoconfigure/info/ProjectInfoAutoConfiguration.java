package org.springframework.boot.autoconfigure.info;

import java.io.IOException;
import org.springframework.boot.info.InfoProperties;

/** Stands in for Spring Boot's class, which the agent knows by its name. */
public final class ProjectInfoAutoConfiguration {
    private ProjectInfoAutoConfiguration() {}

    public static InfoProperties load(String resource) throws IOException {
        ClassLoader.getSystemResourceAsStream(resource).close();
        return new InfoProperties();
    }
}
