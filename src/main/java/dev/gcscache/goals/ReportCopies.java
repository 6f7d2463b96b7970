package dev.gcscache.goals;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.gcscache.goals.outputs.OutputAreas;
import dev.gcscache.goals.rules.Role;
import dev.gcscache.goals.tests.TestReports;
import dev.gcscache.machine.FileNames;
import dev.gcscache.machine.TempFiles;
import dev.gcscache.text.SecretSearch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The copies that are stored in the place of the reports of tests. The module's own files stay as they are. */
final class ReportCopies implements AutoCloseable {
    /** Under {@code -X}, Surefire keeps what it and its fork have told each other, with all properties. */
    private static final Pattern DEBUG_LOG = Pattern.compile("-jvmRun\\d+[^/]*\\.bin$");

    private static final Pattern REPORT = Pattern.compile("\\.(xml|txt|html|dumpstream)$");

    final Map<String, Path> byName = new HashMap<>();
    private final OutputAreas areas;
    private @Nullable Path folder;

    ReportCopies(OutputAreas areas) {
        this.areas = areas;
    }

    /** Copies the reports without their properties and with masks for secrets, and takes what cannot be masked out of the names. */
    void clean(Set<String> names, SecretSearch secrets) throws IOException {
        Path copies = TempFiles.folder();
        folder = copies;
        names.removeIf(DEBUG_LOG.asPredicate());
        int count = 0;
        for (String name : names) {
            if (name.endsWith(".xml") && name.contains("TEST-") && Files.isRegularFile(toPack(name), NOFOLLOW_LINKS)) {
                TestReports.copyWithoutProperties(areas, Set.of(name), copies);
                byName.put(name, FileNames.resolve(copies, name));
            }
            if (areas.has(Role.OUTPUTS, name)
                    && REPORT.matcher(name).find()
                    && find(name, secrets).isPresent()) {
                Path masked = Files.copy(
                        toPack(name), copies.resolve(".masked-" + count++), StandardCopyOption.COPY_ATTRIBUTES);
                try (InputStream in = Files.newInputStream(toPack(name));
                        OutputStream out = Files.newOutputStream(masked)) {
                    secrets.mask(in, out);
                }
                byName.put(name, masked);
            }
        }
    }

    private Path toPack(String name) {
        return byName.getOrDefault(name, areas.path(name));
    }

    /** The first secret in what would be stored under the name. */
    Optional<String> find(String name, SecretSearch search) throws IOException {
        if (!Files.isRegularFile(toPack(name), NOFOLLOW_LINKS)) {
            return Optional.empty();
        }
        try (InputStream in = Files.newInputStream(toPack(name))) {
            return search.firstIn(in);
        }
    }

    @Override
    public void close() {
        Optional.ofNullable(folder).ifPresent(OutputAreas::discard);
    }
}
