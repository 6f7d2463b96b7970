package dev.gcscache.benchmark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gcscache.inputs.NamedHashes;
import dev.gcscache.text.Format;
import dev.gcscache.text.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What one build of a real project has left.
 *
 * @param tests the count of test cases in its reports
 * @param artifacts the hash of each file in each jar or war of a build directory, without times
 */
record Built(double seconds, boolean passed, long tests, SortedMap<String, String> artifacts) {

    private static final Pattern ARTIFACT = Pattern.compile("(.*/)?target/[^/]*\\.[jw]ar");
    private static final Pattern REPORT = Pattern.compile("(.*/)?target/[^/]*-reports/TEST-[^/]*\\.xml");
    private static final Pattern CASE = Pattern.compile("<testcase\\b");
    private static final Pattern TIME = Pattern.compile(
            "\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d[\\d:\\\\.]*|(?m)^(Bnd-LastModified: |#\\w{3} \\w{3} \\d\\d ).*|urn:uuid:[\\w-]*");

    static Built in(Path top, double seconds, boolean passed) throws IOException {
        long tests = 0;
        SortedMap<String, String> artifacts = new TreeMap<>();
        try (Stream<Path> files = Files.walk(top)) {
            for (Path file : files.toList()) {
                String name = top.relativize(file).toString();
                if (REPORT.matcher(name).matches()) {
                    tests += CASE.matcher(Files.readString(file, ISO_8859_1))
                            .results()
                            .count();
                } else if (ARTIFACT.matcher(name).matches()) {
                    addFiles(name, file, artifacts);
                }
            }
        }
        return new Built(seconds, passed, tests, artifacts);
    }

    private static void addFiles(String name, Path archive, Map<String, String> hashes) throws IOException {
        try (ZipFile zip = new ZipFile(archive.toFile())) {
            for (ZipEntry item : Collections.list(zip.entries())) {
                String text = new String(zip.getInputStream(item).readAllBytes(), ISO_8859_1);
                hashes.put(
                        name + "!" + item.getName(),
                        Hashes.sha256(TIME.matcher(text).replaceAll("").getBytes(ISO_8859_1)));
            }
        }
    }

    Optional<String> differenceFrom(Built plain) {
        List<String> differences = new ArrayList<>();
        if (passed != plain.passed) {
            differences.add("another verdict");
        }
        if (tests != plain.tests) {
            differences.add("reports of " + tests + " of " + plain.tests + " tests");
        }
        List<String> files = List.copyOf(NamedHashes.differing(plain.artifacts, artifacts));
        if (!files.isEmpty()) {
            differences.add(Format.some(files));
        }
        return differences.isEmpty() ? Optional.empty() : Optional.of(String.join(", ", differences));
    }
}
