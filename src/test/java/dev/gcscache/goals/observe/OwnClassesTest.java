package dev.gcscache.goals.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gcscache.inputs.ClassFiles;
import dev.gcscache.inputs.Input;
import dev.gcscache.inputs.MethodCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnClassesTest {
    private static final String PLACE = "classes!A.class";
    private static final String BEFORE = """
            class Base { void inherited() {} }
            class A extends Base {
                static final int N = 1;
                /* more */
                int run(int x) { int y = x; Runnable r = () -> idle(1); return y; }
                void idle(int z) { z++; }
            }
            """;

    @TempDir
    Path root;

    /** The values of the shape of A, its members, and its method {@code run}. */
    private Map<String, String> parts(String source, String debug) throws IOException {
        Path folder = Files.createTempDirectory(root, "classes");
        Path file = Files.writeString(root.resolve("A.java"), source);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, debug, "-proc:none", "-d", folder.toString(), file.toString()))
                .isZero();
        OwnClasses classes = new OwnClasses(Map.of("classes", folder), new ClassFiles(), true);
        MethodCode run = classes.at(PLACE).orElseThrow().methods.get("run(I)I");
        Map<String, String> parts =
                new TreeMap<>(Map.of("shape", Input.Code.SHAPE, "members", Input.Code.MEMBERS, "body", run.id));
        for (Map.Entry<String, String> part : parts.entrySet()) {
            part.setValue(classes.valueOf(new Input.Code(PLACE, List.of(part.getValue()))));
        }
        return parts;
    }

    private String changes(String before, String after, String debug) throws IOException {
        Map<String, String> parts = parts(after, debug);
        parts.entrySet().removeAll(parts(before, debug).entrySet());
        return String.join(" ", parts.keySet());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            y              | other                                       | ''
            z++;           | z--;                                        | ''
            return y       | return x                                    | body
            idle(1)        | idle(2)                                     | body
            int run        | synchronized int run                        | body members
            /* more */     | void added() {}                             | members
            /* more */     | Runnable added() { return () -> {}; }       | members
            /* more */     | class Nested {}                             | members
            void idle      | @Deprecated void idle                       | members shape
            /* more */     | void inherited() {}                         | members shape
            /* more */     | public String toString() { return null; }   | members shape
            /* more */     | static { System.gc(); }                     | members shape
            /* more */     | int field;                                  | shape
            N = 1          | N = 2                                       | shape
            class A        | @Deprecated class A                         | shape
            extends Base   | extends Base implements Cloneable           | shape
            void inherited | void idle(int z) {} void inherited          | shape
            void inherited | void added() {} void inherited              | ''
            """)
    void anEditChangesTheseParts(String old, String text, String parts) throws IOException {
        assertThat(BEFORE).contains(old);
        assertThat(changes(BEFORE, BEFORE.replace(old, text), "-g")).isEqualTo(parts);
    }

    @Test
    void movedLinesChangeNothing() throws IOException {
        assertThat(changes(BEFORE, BEFORE.replace(";", ";\n"), "-g")).isEmpty();
    }

    @Test
    void lambdasThatJavacHasMergedCountAtEachUse() throws IOException {
        String three = BEFORE.replace("return y", "r = () -> idle(2); r = () -> idle(1); return y");
        assertThat(changes(three, three.replace("idle(1); return", "idle(2); return"), "-g:none"))
                .isEqualTo("body");
    }
}
