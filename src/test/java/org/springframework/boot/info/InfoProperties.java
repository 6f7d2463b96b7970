package org.springframework.boot.info;

/** Stands in for Spring Boot's class, which the agent knows by its name. */
public final class InfoProperties {
    public String get(String key) {
        return key;
    }

    public Object iterator() {
        return this;
    }
}
