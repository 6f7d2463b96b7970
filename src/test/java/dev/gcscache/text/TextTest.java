package dev.gcscache.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void decodesWithAndWithoutAMark(String charset) {
        for (String text : List.of("{}", "{\"\u00e9\ud83d\ude00\"}\r\n")) {
            assertThat(Text.decode(text.getBytes(Charset.forName(charset)))).isEqualTo(text);
            assertThat(Text.decode(("\uFEFF" + text).getBytes(Charset.forName(charset))))
                    .isEqualTo(text);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            see https://h/p?sig=x&y=z for more | see https://h/p?... for more
            HTTP://u:pw@h:1/p                  | HTTP://h:1/p
            https://u:p@ss@h/a@b               | https://h/a@b
            https://u:p?ss@h/p?q               | https://h/p?...
            https://h:1?to=a@b&sig=x           | https://h:1?...
            s3://id:secret@bucket              | s3://bucket
            http://a?x and http://b?y          | http://a?... and http://b?...
            gs://bucket/@scope/what?           | gs://bucket/@scope/what?
            is it ann@example.com?             | is it ann@example.com?
            """)
    void cutsSecretsFromUrls(String text, String expected) {
        assertThat(Text.withoutUrlSecrets(text)).isEqualTo(expected);
    }

    @Test
    void escapesWhatCouldSteerALog() {
        assertThat(Text.printable("a\r\u001b[0m\u2028\udc80 \u00e9\ud83d\ude00"))
                .isEqualTo("a\\u000d\\u001b[0m\\u2028\\udc80 \u00e9\ud83d\ude00");
        assertThat(Text.quote("x".repeat(201))).isEqualTo("'" + "x".repeat(200) + "...'");
    }

    @ParameterizedTest
    @CsvSource({"'', '', 1", "///, '', 4", "/a//b/, a//b, 5", "a, a, 1"})
    void stripsAndSplitsAtSlashes(String text, String stripped, int parts) {
        assertThat(Text.stripSlashes(text)).isEqualTo(stripped);
        assertThat(Text.split(text, '/')).hasSize(parts);
    }
}
