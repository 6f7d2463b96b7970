package dev.gcscache.it;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Many small sources in one file. Each begins with {@code == } and its path below {@code src}, and marks what a change does to it as
 * {@code [[old=>new]]}.
 */
final class Cases {
    private static final String SWAPPED = ", and swapped";
    private static final String IMPORTS = "import java.nio.file.*; import java.util.*; import java.util.function.*;";
    private static final String JUPITER = "import org.junit.jupiter.api.*; import org.junit.jupiter.api.extension.*;"
            + " import static org.junit.jupiter.api.Assertions.*;";

    private Cases() {}

    /** Writes the module's sources, as they are before the change or after it. */
    static void unfold(Checkout checkout, String cases, String module, boolean isChanged) throws IOException {
        String all =
                Files.readString(checkout.path(cases)).replaceAll("(?s)\\[\\[(.*?)=>(.*?)]]", isChanged ? "$2" : "$1");
        for (String source : all.substring("== ".length()).split("(?m)^== ", -1)) {
            String[] parts = source.split("\n", 2);
            String path = parts[0].replace(SWAPPED, "");
            write(checkout, module, path, parts[1]);
            if (parts[0].endsWith(SWAPPED)) {
                write(checkout, module, path.replaceFirst("/[^/]*$", "Swapped$0"), swapped(parts[1]));
            }
        }
    }

    /** A file system lists files by their names or by their age, so the two classes of each pair change both. */
    private static String swapped(String source) {
        List<String> classes = new ArrayList<>(List.of(source.split("\n\n", -1)));
        Collections.reverse(classes);
        return Pattern.compile("OneTest|TwoTest")
                .matcher(String.join("\n\n", classes))
                .replaceAll(name -> name.group().equals("OneTest") ? "TwoTest" : "OneTest");
    }

    private static void write(Checkout checkout, String module, String path, String text) throws IOException {
        String head = "";
        if (path.matches("\\w+/java/\\w+/.*")) {
            boolean isJupiter =
                    path.startsWith("test") && !text.matches("(?s)import org\\.(junit|testng\\.annotations)\\.Test;.*");
            head = "package " + path.split("/", -1)[2] + "; " + IMPORTS + (isJupiter ? JUPITER : "") + "\n";
        }
        checkout.write(module + "/src/" + path, head + text);
    }
}
