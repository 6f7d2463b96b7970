package dev.gcscache.declared;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What cmd.exe is given. {@code .ci/windows} runs such files. */
class BatchFilesTest {
    @Test
    void eachStatementIsCalledAndCheckedAndNothingIsLeft() throws IOException {
        Path folder;
        try (BatchFiles batch = new BatchFiles()) {
            String line = batch.write("npm ci\r\n\n  if exist a (\n  echo é\n  ) else (\n b\n )\n  npm run^\n  build");
            folder = Path.of(batch.variables().get("GCS_CACHE_LINES"));

            assertThat(line).isEqualTo("\"%GCS_CACHE_LINES%\\3.cmd\"");
            assertThat(folder.resolve("0.cmd")).content().isEqualTo("npm ci\r\n");
            assertThat(folder.resolve("1.cmd")).hasContent("if exist a (\n echo %GCS_CACHE_TEXT_1%\n ) else (\n b\n )");
            assertThat(batch.variables()).containsEntry("GCS_CACHE_TEXT_1", "é");
            assertThat(folder.resolve("2.cmd")).hasContent("npm run^\n build");
            assertThat(folder.resolve("3.cmd")).hasContent("""
                    @echo off
                    call "%GCS_CACHE_LINES%\\0.cmd"
                    if %errorlevel% neq 0 exit %errorlevel%
                    call "%GCS_CACHE_LINES%\\1.cmd"
                    if %errorlevel% neq 0 exit %errorlevel%
                    call "%GCS_CACHE_LINES%\\2.cmd"
                    if %errorlevel% neq 0 exit %errorlevel%
                    """);
        }
        assertThat(folder).doesNotExist();
    }
}
