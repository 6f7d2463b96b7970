package dev.gcscache.maven.extension;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.codehaus.plexus.util.xml.Xpp3DomBuilder;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;

/** Checkstyle prints its findings past the goal's log, so they are read from its report. */
final class CheckstyleReport {
    private CheckstyleReport() {}

    /** None if the report is not in XML. */
    static List<String> findings(Path report) {
        List<String> findings = new ArrayList<>();
        try (InputStream in = Files.newInputStream(report)) {
            for (Xpp3Dom file : Xpp3DomBuilder.build(in, "UTF-8").getChildren("file")) {
                for (Xpp3Dom error : file.getChildren("error")) {
                    findings.add(file.getAttribute("name") + ":" + error.getAttribute("line") + ": "
                            + error.getAttribute("message") + " ["
                            + String.valueOf(error.getAttribute("source")).replaceAll(".*\\.|Check$", "") + "]");
                }
            }
            return findings;
        } catch (IOException | XmlPullParserException otherFormat) {
            return List.of();
        }
    }
}
