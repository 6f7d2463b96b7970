package dev.gcscache.goals.selection;

import static java.util.Objects.requireNonNull;

import dev.gcscache.goals.inputs.RuleItems;
import dev.gcscache.machine.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** The summary by which Failsafe's {@code verify} judges an execution. */
final class FailsafeCounts {

    private static final String OF_NO_TEST = """
            <?xml version="1.0" encoding="UTF-8"?>
            <failsafe-summary result="null" timeout="false">
                <completed>0</completed>
                <errors>0</errors>
                <failures>0</failures>
                <skipped>0</skipped>
                <flakes>0</flakes>
                <failureMessage/>
            </failsafe-summary>
            """;

    private FailsafeCounts() {}

    /** Empty for Surefire. */
    static Optional<Path> fileOf(RuleItems items) {
        return items.parameter("summaryFile").stream()
                .findFirst()
                .map(name -> FileNames.resolve(items.build().baseDir(), name).normalize());
    }

    static void add(Path file, long tests, long skipped) throws IOException {
        String text = Files.exists(file) ? Files.readString(file) : OF_NO_TEST;
        Files.createDirectories(requireNonNull(file.getParent()));
        // That code says that there was no test.
        Files.writeString(
                file,
                plus("skipped", skipped, plus("completed", tests, text))
                        .replaceFirst("result=\"254\"", "result=\"null\""));
    }

    private static String plus(String element, long more, String text) {
        return Pattern.compile("(?<=<" + element + ">)\\d+")
                .matcher(text)
                .replaceFirst(count -> String.valueOf(Long.parseLong(count.group()) + more));
    }
}
