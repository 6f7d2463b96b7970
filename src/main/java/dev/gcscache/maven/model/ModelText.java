package dev.gcscache.maven.model;

import dev.gcscache.settings.Options;
import java.io.IOException;
import java.io.StringWriter;
import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.maven.model.Model;
import org.apache.maven.model.io.xpp3.MavenXpp3Writer;

/** What a key takes of a project's model. */
public record ModelText(ProjectModel model) {
    /** Without what only says where artifacts come from and go. The properties follow a NUL. */
    public String whole() throws IOException {
        Model copy = model.project().getModel().clone();
        copy.setRepositories(List.of());
        copy.setPluginRepositories(List.of());
        copy.setDistributionManagement(null);
        copy.setProfiles(List.of());
        copy.setProperties(new Properties());
        StringWriter xml = new StringWriter();
        new MavenXpp3Writer().write(xml, copy);
        // These have the properties, and what earlier goals have added.
        return xml + "\0"
                + model.state().additions().stream()
                        .filter(effect -> !effect.subject().startsWith(Options.PREFIX))
                        .map(effect -> effect.kind() + " " + effect.subject() + " " + new TreeMap<>(effect.details()))
                        .collect(Collectors.joining("\n"));
    }

    /** What Maven fills in for the time of the build. Empty unless that tells the minute. */
    public String buildTime() {
        String pattern =
                model.project().getProperties().getProperty("maven.build.timestamp.format", "yyyy-MM-dd'T'HH:mm:ss'Z'");
        SimpleDateFormat format = new SimpleDateFormat(pattern, Locale.getDefault(Locale.Category.FORMAT));
        format.setTimeZone(TimeZone.getTimeZone("UTC"));
        return pattern.contains("mm") && pattern.contains("dd")
                ? format.format(model.session().getStartTime())
                : "";
    }
}
