package dev.gcscache.maven.extension;

import dev.gcscache.goals.observe.AgentJar;
import dev.gcscache.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Asks a new JVM for its time zone, locale and encoding. Maven's own do not tell, since an option or a plugin may have set them. */
public final class JvmDefaults {
    private static final String MARK = "defaults:";

    private final Map<Map<String, String>, String> known = new HashMap<>();

    public static void main(String[] none) {
        System.out.println(String.join(
                " ",
                MARK,
                ZoneId.systemDefault().normalized().toString(),
                Locale.getDefault().toString(),
                Locale.getDefault(Locale.Category.FORMAT).toString(),
                System.getProperty("native.encoding")));
    }

    /** With these variables. Those that hold options are left out, since they may start a debugger or an agent. */
    synchronized String with(Map<String, String> variables) throws IOException {
        String defaults = known.get(variables);
        if (defaults == null) {
            Path jar = AgentJar.sourceOf(JvmDefaults.class);
            ProcessBuilder java = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-XX:-UsePerfData",
                            "-Xmx32m",
                            "-cp",
                            String.valueOf(jar.getFileName()),
                            JvmDefaults.class.getName())
                    .directory(jar.toFile().getParentFile())
                    .redirectErrorStream(true);
            java.environment().keySet().removeIf(name -> decides(name) || name.matches(".*JAVA_(TOOL_)?OPTIONS"));
            java.environment().putAll(variables);
            try (InputStream out = java.start().getInputStream()) {
                List<String> lines = Text.decode(out.readAllBytes()).lines().toList();
                defaults = lines.stream()
                        .filter(line -> line.startsWith(MARK))
                        .findFirst()
                        .orElseThrow(() -> new IOException("a new JVM does not tell its time zone: " + lines));
            }
            known.put(variables, defaults);
        }
        return defaults;
    }

    static boolean decides(String variable) {
        return variable.matches("TZ|LANG|LC_.*|LOCPATH");
    }
}
