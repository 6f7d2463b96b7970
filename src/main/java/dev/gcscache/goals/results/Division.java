package dev.gcscache.goals.results;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gcscache.entry.Gzip;
import dev.gcscache.text.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Which job runs each test class of one execution. It is only a hint, so damage is as good as none. */
public record Division(List<Part> parts) {
    /** The number of the job that gives the verdict. */
    public static final int LAST_JOB = 0;

    /** {@code millis} is how long its classes are expected to take. */
    public record Part(int job, long millis, List<String> classes) {}

    static Optional<Division> read(byte[] bytes) {
        List<Part> parts = Gzip.json(bytes)
                .path("parts")
                .valueStream()
                .map(part -> new Part(
                        part.path("job").asInt(), part.path("millis").asLong(), Json.texts(part.path("classes"))))
                .toList();
        return parts.isEmpty() ? Optional.empty() : Optional.of(new Division(parts));
    }

    public Map<String, Integer> jobsByClass() {
        Map<String, Integer> jobs = new HashMap<>();
        parts.forEach(part -> part.classes.forEach(name -> jobs.put(name, part.job)));
        return jobs;
    }

    byte[] toBytes() {
        ObjectNode json = Json.object();
        for (Part part : parts) {
            ObjectNode item = json.withArrayProperty("parts")
                    .addObject()
                    .put("job", part.job)
                    .put("millis", part.millis);
            part.classes.forEach(item.putArray("classes")::add);
        }
        return Gzip.pack(Json.line(json));
    }
}
