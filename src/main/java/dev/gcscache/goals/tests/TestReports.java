package dev.gcscache.goals.tests;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.outputs.Area;
import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.machine.FileNames;
import dev.gcscache.report.Obstacle;
import dev.gcscache.text.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads the verdict of a run from Surefire's reports. */
public final class TestReports {
    private static final Pattern REPORT = Pattern.compile("(?s)(.*/)?TEST-[^/]*\\.xml");
    private static final String FAILED = "a test failed";
    private static final int MAX_MEBIBYTES = 64;

    public final Set<Obstacle> obstacles = new LinkedHashSet<>();
    private final Set<String> began;
    private final SortedSet<String> unreported;

    /** Reports that go by a display name. Each answers for one class or suite. */
    private int anonymous;

    public long run;
    public long skipped;

    /** Whether a JVM or its provider of tests has failed. */
    boolean hasCrash;

    private boolean hasEmptyReport;

    private TestReports(Set<String> began) {
        this.began = began;
        this.unreported = new TreeSet<>(began);
    }

    /** It has obstacles unless whole reports show that each class which began has passed at once. */
    public static TestReports read(OutputAreas areas, Set<String> made, Set<String> began) throws IOException {
        TestReports reports = new TestReports(began);
        List<String> files = made.stream()
                .filter(name -> areas.has(Role.OUTPUTS, name) && Files.isRegularFile(areas.path(name)))
                .toList();
        long bytes = 0;
        for (String name : files) {
            bytes += Files.size(areas.path(name));
        }
        if (bytes > MAX_MEBIBYTES << 20) {
            reports.refuseIf(true, "its reports take more than " + MAX_MEBIBYTES + " MiB. Have the tests print less");
            return reports;
        }
        List<String> roots = areas.all().stream()
                .filter(area -> area.role() == Role.OUTPUTS)
                .map(Area::root)
                .toList();
        for (String name : files) {
            // TestNG writes reports of its own into folders below Surefire's.
            if (roots.contains(name) || roots.contains(name.replaceFirst("/[^/]*$", ""))) {
                reports.add(name, areas.path(name), roots.contains(name));
            }
        }
        reports.refuseIf(reports.run == 0 && reports.obstacles.isEmpty(), "no XML report shows a test");
        reports.refuseIf(
                reports.unreported.size() > reports.anonymous && reports.obstacles.isEmpty(),
                "it left no report of " + Format.some(List.copyOf(reports.unreported))
                        + ". Check that the disk has room");
        return reports;
    }

    String counts() {
        return "Tests run: " + run + ", Failures: 0, Errors: 0, Skipped: " + skipped;
    }

    /** Some versions of Surefire report a class that was given up before its first test as one without tests. */
    boolean hasSkips() {
        return skipped > 0 || hasEmptyReport;
    }

    private void add(String name, Path file, boolean isSummary) throws IOException {
        hasCrash |= name.endsWith(".dump");
        if (REPORT.matcher(name).matches()) {
            Set<String> names = new HashSet<>();
            long earlier = run;
            read(file, xml -> addElement(xml, names));
            hasEmptyReport |= run == earlier;
            names.retainAll(began);
            unreported.removeAll(names);
            anonymous += names.isEmpty() ? 1 : 0;
        } else if (isSummary) {
            read(file, this::addOfSummary);
        }
        refuseIf(hasCrash, FAILED);
    }

    private void read(Path file, XmlReport.Visitor ofElements) throws IOException {
        boolean whole = XmlReport.read(file, xml -> {
            if (xml.isStartElement()) {
                ofElements.visit(xml);
            }
        });
        refuseIf(!whole, "the report " + file.getFileName() + " is not whole. Check that the disk has room");
    }

    private void addElement(XMLStreamReader xml, Set<String> names) {
        String element = xml.getLocalName();
        refuseIf(element.equals("failure") || element.equals("error"), FAILED);
        refuseIf(
                element.startsWith("flaky") || element.startsWith("rerun"), "a test passed only when it was run again");
        run += element.equals("testcase") ? 1 : 0;
        skipped += element.equals("skipped") ? 1 : 0;
        if (element.equals("testsuite")) {
            // A reportNameSuffix follows in brackets.
            names.add(attribute(xml, "name"));
            names.add(attribute(xml, "name").replaceFirst("\\([^(]*\\)$", ""));
        }
    }

    private void addOfSummary(XMLStreamReader xml) throws XMLStreamException {
        refuseIf(attribute(xml, "result").startsWith("25"), FAILED);
        hasCrash |= attribute(xml, "timeout").equals("true")
                || (xml.getLocalName().equals("failureMessage")
                        && !xml.getElementText().isBlank());
    }

    private static String attribute(XMLStreamReader xml, String name) {
        return Objects.toString(xml.getAttributeValue(null, name), "");
    }

    private void refuseIf(boolean refused, String because) {
        if (refused) {
            obstacles.add(new Obstacle(Obstacle.Kind.CONDITION, because));
        }
    }

    /** Copies the files of a result into an empty folder, and drops the reports' lists of properties, which may hold passwords. */
    public static void copyWithoutProperties(OutputAreas areas, Set<String> names, Path folder) throws IOException {
        for (String name : names) {
            Path copy = FileNames.resolve(folder, name);
            Files.createDirectories(requireNonNull(copy.getParent()));
            if (!REPORT.matcher(name).matches()
                    || !Files.isRegularFile(areas.path(name), NOFOLLOW_LINKS)
                    || !XmlReport.copyWithoutProperties(areas.path(name), copy)) {
                Files.copy(areas.path(name), copy, NOFOLLOW_LINKS, COPY_ATTRIBUTES, REPLACE_EXISTING);
            }
        }
    }

    /** The top-level classes that have a report among the files. */
    public static Stream<String> classesOf(Collection<String> files) {
        return files.stream()
                .map(Pattern.compile(".*/TEST-([^$/-]+)[^/]*\\.xml")::matcher)
                .filter(Matcher::matches)
                .map(report -> report.group(1));
    }
}
